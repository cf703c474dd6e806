/* SPDX-License-Identifier: MIT */
/* A virtual keyboard, through uinput. */

#include "ctl/bind/keyboard.h"

#include <errno.h>
#include <signal.h>

#include "base/alarm.h"
#include "base/error.h"
#include "formats/typed.h"

#ifdef HAVE_LIBEVDEV

#include <libevdev/libevdev-uinput.h>

typedef struct {
    guint code;
    gint64 until_us;
    gconstpointer holder;
} HeldKey;

struct ScKeyboard {
    struct libevdev_uinput *device;
    GArray *held; /* in the order of pressing; each key at most once */
    ScAlarm *alarm;
};

/* Codes without such a name are buttons, which would make the device a mouse or a gamepad. */
static gboolean is_key(int code)
{
    return code > KEY_RESERVED && code < KEY_MAX &&
           g_str_has_prefix(libevdev_event_code_get_name(EV_KEY, code) ?: "", "KEY_");
}

gboolean sc_key_from_name(const char *name, guint *code, GError **error)
{
    static const char *const modifiers[][2] = {
        { "CTRL", "LEFTCTRL" },
        { "ALT", "LEFTALT" },
        { "SHIFT", "LEFTSHIFT" },
        { "SUPER", "LEFTMETA" },
    };
    g_autofree char *upper = g_ascii_strup(name, -1), *full = NULL;
    const char *known = g_str_has_prefix(upper, "KEY_") ? upper + strlen("KEY_") : upper;

    for (guint i = 0; i < G_N_ELEMENTS(modifiers); i++) {
        if (g_str_equal(known, modifiers[i][0]))
            known = modifiers[i][1];
    }
    full = g_strconcat("KEY_", known, NULL);
    *code = libevdev_event_code_from_name(EV_KEY, full);
    return is_key((int) *code) ||
           sc_fail(
               error, SC_ERROR_INVALID_ARGUMENT,
               "unknown key %s; keys have Linux's names, such as A, Esc, Enter, Dot or VolumeUp",
               sc_typed_excerpt(name, -1).text);
}

static void send_key(ScKeyboard *keyboard, guint code, gboolean down)
{
    libevdev_uinput_write_event(keyboard->device, EV_KEY, code, down);
    libevdev_uinput_write_event(keyboard->device, EV_SYN, SYN_REPORT, 0);
}

static void release_due(gpointer data)
{
    ScKeyboard *keyboard = data;
    gint64 now_us = g_get_monotonic_time(), next_us = SC_NEVER;

    for (guint i = keyboard->held->len; i-- > 0;) {
        const HeldKey *key = &g_array_index(keyboard->held, HeldKey, i);

        if (sc_is_due(key->until_us, now_us)) {
            send_key(keyboard, key->code, FALSE);
            g_array_remove_index(keyboard->held, i);
        } else {
            next_us = sc_earliest(next_us, key->until_us);
        }
    }
    sc_alarm_set(keyboard->alarm, next_us);
}

void sc_keyboard_press(ScKeyboard *keyboard, const ScBinding *binding, gconstpointer holder)
{
    HeldKey key = { .until_us = g_get_monotonic_time() + SC_MS(binding->hold_ms),
                    .holder = holder };
    GArray *held = keyboard->held;

    for (guint i = 0; i < binding->n_keys; i++) {
        guint place = 0;

        key.code = binding->keys[i];
        while (place < held->len && g_array_index(held, HeldKey, place).code != key.code)
            place++;
        if (place == held->len) {
            g_array_append_val(held, key);
            send_key(keyboard, key.code, TRUE);
        } else if (g_array_index(held, HeldKey, place).until_us < key.until_us) {
            g_array_index(held, HeldKey, place) = key;
        }
    }
    release_due(keyboard);
}

void sc_keyboard_release(ScKeyboard *keyboard, gconstpointer holder)
{
    for (guint i = 0; i < keyboard->held->len; i++) {
        HeldKey *key = &g_array_index(keyboard->held, HeldKey, i);

        if (!holder || key->holder == holder)
            key->until_us = 0;
    }
    release_due(keyboard);
}

static void fail_to_create(int cause, GError **error)
{
    gboolean may_allow = cause == EACCES || cause == EPERM || cause == ENOENT || cause == ENODEV;

    sc_fail(error, SC_ERROR_NOT_AUTHORIZED, "cannot press keys: /dev/uinput: %s%s",
            g_strerror(cause),
            may_allow ? "\nTo allow it, run:\n  sudo " PKGDATADIR "/allow-keys\n"
                        "The price is that any program of whoever sits at this machine can then "
                        "type into any window."
                      : "");
}

static void stay_running(int signal_number)
{
}

ScKeyboard *sc_keyboard_new(GError **error)
{
    struct libevdev *description = libevdev_new();
    struct libevdev_uinput *device = NULL;
    ScKeyboard *keyboard;
    int result;

    /* With every key, it outlasts any change to the file, and udev takes it for a keyboard. */
    libevdev_set_name(description, "smartcubectl bind");
    libevdev_set_id_bustype(description, BUS_VIRTUAL);
    for (int code = 0; code < KEY_MAX; code++) {
        if (is_key(code))
            libevdev_enable_event_code(description, EV_KEY, code, NULL);
    }
    result = libevdev_uinput_create_from_device(description, LIBEVDEV_UINPUT_OPEN_MANAGED, &device);
    libevdev_free(description);
    if (result < 0) {
        fail_to_create(-result, error);
        return NULL;
    }

    /* Ctrl+Z, maybe our own, would stop us with the keys down. Children would inherit SIG_IGN. */
    sigaction(SIGTSTP, &(struct sigaction){ .sa_handler = stay_running, .sa_flags = SA_RESTART },
              NULL);

    keyboard = g_new(ScKeyboard, 1);
    *keyboard = (ScKeyboard){ device, g_array_new(FALSE, FALSE, sizeof(HeldKey)),
                              sc_alarm_new(release_due, keyboard) };
    return keyboard;
}

void sc_keyboard_free(ScKeyboard *keyboard)
{
    sc_keyboard_release(keyboard, NULL);
    libevdev_uinput_destroy(keyboard->device);
    sc_alarm_free(keyboard->alarm);
    g_array_unref(keyboard->held);
    g_free(keyboard);
}

#else

gboolean sc_key_from_name(const char *name, guint *code, GError **error)
{
    return sc_fail(error, SC_ERROR_NOT_SUPPORTED,
                   "this smartcubectl was built without libevdev, and cannot press keys");
}

#endif

/* SPDX-License-Identifier: MIT */
/* The trace that verify saves. */

#include "ctl/verify/file.h"

#include <errno.h>
#include <gio/gio.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/error.h"

#define MAX_STEPS_SIZE (64 << 20)
#define MAX_HEADER_SIZE 16384 /* what a trace's readers take as a line */
#define MAX_DEFAULT_NAMES 1000
#define ECHO_US SC_MS(25)
#define CALL_TIMEOUT_MS 2000

/* Unless it is configured otherwise, BlueZ ends this with its major and minor version in hex. */
#define BLUEZ_MODALIAS "usb:v1D6Bp0246d"

gboolean sc_verify_file_create(ScVerifyFile *file, const char *path, GError **error)
{
    for (guint number = 1; !file->stream; number++) {
        g_free(file->path);
        file->path = path ? g_strdup(path) : g_strdup_printf("smartcube-verify-%u.jsonl", number);
        file->stream = fopen(file->path, "wxe");
        if (!file->stream && (path || errno != EEXIST || number == MAX_DEFAULT_NAMES))
            return sc_fail(error, SC_ERROR_STORAGE, "cannot create %s: %s", file->path,
                           g_strerror(errno));
    }
    file->steps = g_string_new(NULL);
    file->arrivals_us = g_array_new(FALSE, FALSE, sizeof(gint64));
    return TRUE;
}

static void take_header(ScVerifyFile *file, JsonObject *header, gint64 now_us)
{
    if (!file->header ||
        !json_node_equal(json_object_get_member(header, "characteristics"),
                         json_object_get_member(file->header, "characteristics"))) {
        g_clear_pointer(&file->header, json_object_unref);
        file->header = json_object_ref(header);
        file->origin_us = now_us;
        g_string_truncate(file->steps, 0);
    }
    file->offset_us = now_us - file->origin_us;
}

gboolean sc_verify_file_take(const char *line, void *data, GError **error)
{
    g_autoptr(JsonObject) object = sc_json_parse(line, error);
    gint64 now_us = g_get_monotonic_time(), time_us;
    g_autofree char *moved = NULL;
    ScVerifyFile *file = data;
    GArray *arrivals_us = file->arrivals_us;

    if (!object)
        return FALSE;
    if (json_object_has_member(object, "format")) {
        take_header(file, object, now_us);
        return TRUE;
    }

    /* A line comes after its time, so the quickest shows best when the trace began. */
    time_us = file->offset_us + json_object_get_int_member(object, "t_us");
    file->origin_us = MIN(file->origin_us, now_us - time_us);
    if (g_strcmp0(sc_json_string_at(object, "op"), "notify") == 0)
        g_array_append_val(arrivals_us, time_us);

    /* BlueZ shows a value that was read as a notification first. */
    if (g_strcmp0(sc_json_string_at(object, "op"), "read") == 0 && arrivals_us->len > 0 &&
        g_array_index(arrivals_us, gint64, arrivals_us->len - 1) > time_us - ECHO_US)
        g_array_set_size(arrivals_us, arrivals_us->len - 1);

    json_object_set_int_member(object, "t_us", time_us);
    moved = sc_json_line(object);
    g_string_append_printf(file->steps, "%s\n", moved);
    return file->steps->len < MAX_STEPS_SIZE ||
           sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the trace has reached %d MiB",
                   MAX_STEPS_SIZE >> 20);
}

/* BlueZ has no property for its version. Returns whether the simulator stands in for it. */
static gboolean add_bluez_version(JsonObject *versions)
{
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, NULL);
    g_autoptr(GVariant) reply = NULL;
    g_autoptr(GVariantIter) objects = NULL;
    g_autofree char *version = NULL;
    gboolean is_simulated = FALSE;
    GVariant *interfaces;

    if (bus)
        reply = g_dbus_connection_call_sync(
            bus, "org.bluez", "/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects", NULL,
            G_VARIANT_TYPE("(a{oa{sa{sv}}})"), G_DBUS_CALL_FLAGS_NO_AUTO_START, CALL_TIMEOUT_MS,
            NULL, NULL);
    if (reply)
        g_variant_get(reply, "(a{oa{sa{sv}}})", &objects);

    while (objects && g_variant_iter_loop(objects, "{&o@a{sa{sv}}}", NULL, &interfaces)) {
        g_autoptr(GVariant) adapter =
            g_variant_lookup_value(interfaces, "org.bluez.Adapter1", G_VARIANT_TYPE_VARDICT);
        const char *text;
        guint64 number;

        if (adapter && g_variant_lookup(adapter, "Name", "&s", &text))
            is_simulated |= g_str_equal(text, "smartcube-sim");
        if (adapter && !version && g_variant_lookup(adapter, "Modalias", "&s", &text) &&
            g_str_has_prefix(text, BLUEZ_MODALIAS) &&
            g_ascii_string_to_unsigned(text + strlen(BLUEZ_MODALIAS), 16, 0, 0xffff, &number, NULL))
            version = g_strdup_printf("%u.%u", (guint) number >> 8, (guint) number & 0xff);
    }
    sc_json_set_text(versions, "bluez", is_simulated ? "smartcube-sim" : version);
    return is_simulated;
}

static char *format_header(const ScVerifyFile *file, JsonArray *checks)
{
    char *line = sc_json_line(file->header);

    for (guint i = json_array_get_length(checks); i > 0 && strlen(line) > MAX_HEADER_SIZE; i--) {
        json_object_remove_member(json_array_get_object_element(checks, i - 1), "message");
        g_free(line);
        line = sc_json_line(file->header);
    }
    return line;
}

gboolean sc_verify_file_write(ScVerifyFile *file, const ScVerification *verification,
                              JsonObject *expected, JsonObject *versions, GError **error)
{
    g_autofree char *header = NULL;
    struct utsname system;

    for (guint i = 0; i < json_array_get_length(verification->asks); i++) {
        JsonObject *ask = json_array_get_object_element(verification->asks, i);

        json_object_set_int_member(ask, "t_us",
                                   json_object_get_int_member(ask, "t_us") - file->origin_us);
    }

    sc_json_set_text(versions, "kernel", uname(&system) == 0 ? system.release : NULL);
    json_object_set_boolean_member(expected, "simulated", add_bluez_version(versions));
    json_object_set_boolean_member(expected, "ok", !verification->has_failed);
    json_object_set_array_member(expected, "asks", json_array_ref(verification->asks));
    json_object_set_array_member(expected, "checks", json_array_ref(verification->checks));
    json_object_set_object_member(file->header, "versions", json_object_ref(versions));
    json_object_set_object_member(file->header, "expected", json_object_ref(expected));

    header = format_header(file, verification->checks);
    return (fprintf(file->stream, "%s\n%s", header, file->steps->str) > 0 &&
            fflush(file->stream) == 0) ||
           sc_fail(error, SC_ERROR_STORAGE, "cannot write %s: %s", file->path, g_strerror(errno));
}

void sc_verify_file_clear(ScVerifyFile *file)
{
    if (file->stream) {
        if (ftell(file->stream) == 0)
            unlink(file->path);
        fclose(file->stream);
        g_string_free(file->steps, TRUE);
        g_array_unref(file->arrivals_us);
    }
    g_clear_pointer(&file->header, json_object_unref);
    g_free(file->path);
}

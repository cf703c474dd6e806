/* SPDX-License-Identifier: MIT */
/* Feeds a driver literal packets, and checks what it makes of them. */

#include "drivers/example.h"

#include <math.h>

#include "base/hex.h"
#include "cube/facelets.h"

static void describe_report(const ScReport *report, GString *text)
{
    g_string_append(text, "report");
    for (guint i = 0; i < report->n_turns; i++) {
        g_string_append_printf(text, " %s", sc_move_name(report->turns[i].move));
        if (report->turns[i].timed)
            g_string_append_printf(text, "@%u", report->turns[i].ticks);
    }
    g_string_append_printf(text, " #%u", report->serial);
    if (report->has_state)
        g_string_append_printf(text, " %s", sc_facelets_from_cube(&report->state).text);
}

static void describe(const ScOutput *output, GString *text)
{
    const ScQuat *q = &output->orientation;
    g_autofree char *hex = NULL;

    switch (output->type) {
    case SC_OUTPUT_WRITE:
        hex = sc_hex_encode(output->io.data, output->io.length);
        g_string_append_printf(text, "write %u %s", output->io.channel, hex);
        break;
    case SC_OUTPUT_READ:
        g_string_append_printf(text, "read %u", output->io.channel);
        break;
    case SC_OUTPUT_REPORT:
        describe_report(&output->report, text);
        break;
    case SC_OUTPUT_ORIENTATION:
        g_string_append_printf(text, "orientation %ld %ld %ld %ld", lround(100 * q->w),
                               lround(100 * q->x), lround(100 * q->y), lround(100 * q->z));
        break;
    case SC_OUTPUT_ANGLES:
        g_string_append(text, "angles");
        for (guint face = 0; face < SC_N_FACES; face++)
            g_string_append_printf(text, " %d", output->angles.degrees[face]);
        break;
    case SC_OUTPUT_BATTERY:
        g_string_append_printf(text, "battery %u", output->battery_percent);
        break;
    case SC_OUTPUT_FIRMWARE:
        g_string_append_printf(text, "firmware %s", output->detail);
        break;
    case SC_OUTPUT_TIMER:
        g_string_append_printf(text, "phase %u %u", output->timer.phase, output->timer.result_ms);
        break;
    default:
        return;
    }
    g_string_append_c(text, ';');
}

static guint8 number(const char *word)
{
    return g_ascii_strtoull(word, NULL, 10);
}

static gboolean act(const ScDriver *driver, void *state, const char *action, ScSink *out)
{
    static const char *const requests[] = { "greeting", "state",   "details",
                                            "battery",  "history", "reset" };
    g_auto(GStrv) words = g_strsplit(action, " ", -1);
    guint8 data[SC_VALUE_MAX_SIZE];
    ScRequest request = { 0 };

    if (!g_str_equal(words[0], "ask")) {
        gssize length = sc_hex_decode(words[2], data, sizeof data);

        ck_assert_int_gt(length, 0);
        return driver->feed(
            state, &(ScPacket){ number(words[1]), g_str_equal(words[0], "read"), data, length, 1 },
            out);
    }

    while (!g_str_equal(requests[request.type], words[1]))
        request.type++;
    if (words[2]) {
        request.first = number(words[2]);
        request.last = number(words[3]);
    }
    driver->request(state, &request, out);
    return TRUE;
}

/* One that has all that @driver can use. */
static ScPeer make_peer(const ScDriver *driver, const char *name)
{
    ScPeer peer = { 0 };

    g_strlcpy(peer.advert.name, name, SC_NAME_SIZE);
    for (guint i = 0; i < driver->n_channels; i++)
        sc_peer_add(&peer, driver->channels[i].service, driver->channels[i].uuid, 0);
    return peer;
}

void sc_example_check(const ScExample *example)
{
    const ScDriver *const *driver = sc_drivers;
    g_autofree void *state = NULL;
    ScSink out = { 0 };
    ScAddress key;
    ScPeer peer;

    while (!g_str_equal((*driver)->id, example->driver))
        driver++;
    peer = make_peer(*driver, example->name);
    state = g_malloc0((*driver)->state_size);
    (*driver)->init(state, &peer,
                    example->key && sc_address_parse(example->key, &key) ? &key : NULL, &out);

    for (const ScExampleStep *step = example->steps; step->action; step++) {
        g_autoptr(GString) text = g_string_new(NULL);
        gboolean taken;

        out.n_outputs = 0;
        taken = act(*driver, state, step->action, &out);
        for (guint i = 0; i < out.n_outputs; i++)
            describe(&out.outputs[i], text);
        if (!taken)
            g_string_assign(text, "refused");
        ck_assert_msg(*step->expected ? strstr(text->str, step->expected) != NULL : text->len == 0,
                      "%s: %s gave %s", (*driver)->id, step->action, text->str);
    }
}

gboolean sc_examples_cover(const ScExample *examples, guint count, const ScDriver *driver)
{
    for (guint i = 0; i < count; i++) {
        if (g_str_equal(examples[i].driver, driver->id))
            return TRUE;
    }
    return FALSE;
}

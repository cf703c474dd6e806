/* SPDX-License-Identifier: MIT */
/* Recordings of real cubes, which answer no request, at their own speed and far faster. */

#include <json-glib/json-glib.h>

#include "cube/facelets.h"
#include "session/rig.h"
#include "trace/reader.h"

static const char *const names[] = { "gan-gen2-12ui",  "gan-gen2-icarry",   "gan-gen4-i4",
                                     "giiker-i3se",    "gocube-full-solve", "gocube",
                                     "moyu22-a",       "moyu22-b",          "moyu32-v10",
                                     "qiyi-tornado-v4" };

static char *find_file(guint index, const char *suffix)
{
    g_autofree char *name = g_strconcat("captures/", names[index], suffix, NULL);

    return sc_test_shared_file(name, names[index]);
}

static void replay(Rig *rig, const ScTrace *trace, guint speed)
{
    gint64 start_us;

    rig->peer = trace->peer;
    for (guint i = trace->n_steps; i-- > 0;) {
        const ScTraceStep *step = &trace->steps[i];

        if (step->op == SC_TRACE_READ) {
            g_bytes_unref(rig->values[step->characteristic]);
            rig->values[step->characteristic] = g_bytes_new(step->data, step->length);
        }
    }

    rig_connect(rig);
    rig_run(rig, 100);
    start_us = rig->now_us;
    for (const ScTraceStep *step = trace->steps; step < trace->steps + trace->n_steps; step++) {
        rig_run_until(rig, start_us + step->time_us / speed);
        if (step->op != SC_TRACE_NOTIFY)
            continue;

        g_bytes_unref(rig->values[step->characteristic]);
        rig->values[step->characteristic] = g_bytes_new(step->data, step->length);
        sc_session_notified(rig->session, step->characteristic, step->data, step->length,
                            rig->now_us);
    }
    rig_run(rig, 10000);
}

START_TEST(test_recording)
{
    g_autofree char *trace_path = find_file(_i, ".jsonl");
    g_autofree char *expected_path = find_file(_i, ".expected.json");
    g_autoptr(ScTrace) trace = sc_trace_load(trace_path, NULL);
    g_autoptr(JsonParser) parser = json_parser_new();
    JsonObject *expected;

    ck_assert(trace && json_parser_load_from_file(parser, expected_path, NULL));
    expected = json_node_get_object(json_parser_get_root(parser));

    for (guint speed = 1; speed <= 10000; speed *= 10) {
        g_autoptr(Rig) rig = rig_new(NULL, NULL, 1);
        ScFacelets final;

        replay(rig, trace, speed);
        final = sc_facelets_from_cube(&rig->last.state.cube);
        rig_assert_moves(rig, json_object_get_string_member(expected, "moves"));
        ck_assert_str_eq(final.text, json_object_get_string_member(expected, "final"));
        ck_assert_int_eq(sc_session_info(rig->session)->battery_percent,
                         json_object_get_int_member_with_default(expected, "battery", -1));
        ck_assert_uint_eq(rig->n_events[SC_SESSION_RESYNC] + rig->n_events[SC_SESSION_ENDED], 0);
        ck_assert_uint_eq(rig->statistics.recovered + rig->statistics.inferred, 0);
        ck_assert_uint_eq(rig->statistics.bad_packets, 0);
        ck_assert_int_le(ABS(rig->last.rate_ppm), speed == 1 ? 15000 : 100000);
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    for (int i = 0; i < (int) G_N_ELEMENTS(names); i++) {
        g_autofree char *path = find_file(i, ".jsonl");

        if (path)
            tcase_add_loop_test(tests, test_recording, i, i + 1);
    }
}

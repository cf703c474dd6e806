/* SPDX-License-Identifier: MIT */
/* The streaming modes, on simulated time. */

#include "base/deadline.h"
#include "base/error.h"
#include "lib/test.h"
#include "tracker/stream.h"

/*
 * A script has "MS:DEGREES" for an orientation, "MS:RDEGREES" for R in mid-turn, "MS:turn", and
 * "MS:shown" for another frame.
 * The frames are S, U or P and their time in ms, over ten seconds.
 */
static const struct {
    const char *mode, *script, *frames;
} plays[] = {
    { "moves", "0:90 10:turn 20:180", "" },
    { "efficient", "0:10 100:22 200:-22", "" },
    { "efficient", "0:10 100:23", "S100 P350" },
    { "efficient", "0:20 50:shown 100:40 200:43", "S200 P450" },
    { "efficient", "0:turn", "S0 P250" },
    { "efficient", "0:turn 200:turn", "S0 U200 P450" },
    { "efficient", "0:30 10:31 20:32 30:33", "S0 U10 U110 P250" },
    { "efficient", "0:30 10:30 20:30", "S0 P250" },
    { "efficient", "0:30 200:60 400:70 1000:80 1100:95", "S0 U200 U400 P450 S1100 P1350" },
    { "performance", "0:20", "" },
    { "performance", "0:30 900:41", "S0 U900 P1000" },
    { "performance", "0:30 900:42 905:43", "S0 U900 U916 P1900" },
    { "extreme", "0:0 10:0.1 11:0.2 12:0.3 5000:0.3 6000:0.4", "S10 U11 U19 U6000" },
    { "moves", "0:R40", "" },
    { "efficient", "0:R10 100:R22 200:R-22", "" },
    { "efficient", "0:R10 100:R23 150:R30", "S100 U150 P350" },
    { "performance", "0:R30 900:R42", "S0 U900 P1900" },
    { "extreme", "0:R0 10:R1 20:R1 30:R0", "S10 U30" },
    { "custom 1 1/2 500 2", "0:89 10:91 20:100 30:140", "S10 U20 U520 P530" },
    { "custom 0 0 0 1", "0:1 1:2 2:3", "S0 U1 U1001" },
};

static void note(GString *frames, ScStreamAction action, gint64 now_us)
{
    if (action != SC_STREAM_NOTHING)
        g_string_append_printf(frames, " %c%d", "-SUP"[action], (int) (now_us / 1000));
}

static void run_until(ScStream *stream, GString *frames, gint64 limit_us)
{
    gint64 due_us;

    while (sc_is_due(due_us = sc_stream_deadline(stream), limit_us)) {
        ck_assert_int_eq(sc_stream_wake(stream, due_us - 1), SC_STREAM_NOTHING);
        note(frames, sc_stream_wake(stream, due_us), due_us);
    }
}

START_TEST(test_play)
{
    g_auto(GStrv) words = g_strsplit_set(plays[_i].script, " :", -1);
    g_autoptr(GString) frames = g_string_new(NULL);
    ScPosture posture = { .orientation = SC_QUAT_IDENTITY };
    ScStream stream[1];
    ScMode mode;

    ck_assert(sc_mode_parse(plays[_i].mode, &mode, NULL));
    sc_stream_init(stream, &mode, posture);

    for (char **word = words; *word; word += 2) {
        gint64 now_us = SC_MS(g_ascii_strtoll(word[0], NULL, 10));
        ScQuat held = sc_quat_from_axis(0, 1, 0, g_ascii_strtod(word[1], NULL) * G_PI / 180);

        run_until(stream, frames, now_us);
        if (g_str_equal(word[1], "shown"))
            sc_stream_shown(stream);
        else if (g_str_equal(word[1], "turn"))
            note(frames, sc_stream_turned(stream, posture, now_us), now_us);
        else {
            if (word[1][0] == 'R')
                posture.angles.degrees[SC_FACE_R] = (gint8) g_ascii_strtoll(word[1] + 1, NULL, 10);
            else
                posture.orientation = held;
            note(frames, sc_stream_moved(stream, posture, now_us), now_us);
        }
    }
    run_until(stream, frames, SC_MS(10000));

    ck_assert_str_eq(g_strchug(frames->str), plays[_i].frames);
    ck_assert_int_eq(sc_stream_deadline(stream), SC_NEVER);
}
END_TEST

START_TEST(test_parse)
{
    ScMode mode;

    ck_assert(sc_mode_parse("  PerFormance ", &mode, NULL));
    ck_assert_int_eq(mode.id, SC_MODE_PERFORMANCE);

    ck_assert(sc_mode_parse("Custom .5\t1/8  300 25", &mode, NULL));
    ck_assert(mode.id == SC_MODE_CUSTOM && mode.start == 0.5 && mode.pause == 0.125);
    ck_assert(mode.timeout_ms == 300 && mode.rate_hz == 25);
}
END_TEST

static const struct {
    const char *text;
    ScModeId id;
} coverings[] = {
    { "moves", SC_MODE_MOVES },
    { "performance", SC_MODE_PERFORMANCE },
    { "custom 1 1 100 5", SC_MODE_EFFICIENT },
    { "custom 1 1 100 11", SC_MODE_PERFORMANCE },
    { "custom 1 1 500 5", SC_MODE_PERFORMANCE },
    { "custom 1/8 1 100 5", SC_MODE_EXTREME },
    { "custom 1 1 100 1000", SC_MODE_EXTREME },
};

START_TEST(test_covering)
{
    ScMode mode;

    ck_assert(sc_mode_parse(coverings[_i].text, &mode, NULL));
    ck_assert_int_eq(sc_mode_covering(&mode), coverings[_i].id);
}
END_TEST

START_TEST(test_a_stream_outlasts_the_first_orientation)
{
    ScPosture upright = { .orientation = SC_QUAT_IDENTITY };
    ScPosture held = { .orientation = sc_quat_from_axis(1, 0, 0, G_PI_2) };
    ScStream stream;

    sc_stream_init(&stream, sc_mode_preset(SC_MODE_EFFICIENT), upright);
    ck_assert_int_eq(sc_stream_turned(&stream, upright, 0), SC_STREAM_START);
    sc_stream_orient(&stream, held.orientation);
    ck_assert_int_eq(sc_stream_moved(&stream, held, 1000), SC_STREAM_NOTHING);
    ck_assert_int_eq(sc_stream_wake(&stream, 250000), SC_STREAM_PAUSE);
}
END_TEST

static const struct {
    const char *text, *culprit;
} bad_modes[] = {
    { "", "efficient" },
    { "fast", "efficient" },
    { "moves 1", "efficient" },
    { "custom", "START" },
    { "custom 1 1 1 1 1", "efficient" },
    { "custom nan 1 1 1", "START must" },
    { "custom -1 1 1 1", "START must" },
    { "custom 5 1 1 1", "START must" },
    { "custom 1 1/0 1 1", "PAUSE must" },
    { "custom 1 1/ 1 1", "PAUSE must" },
    { "custom 1 . 1 1", "PAUSE must" },
    { "custom 1 1 99999999999 1", "TIMEOUT_MS must" },
    { "custom 1 1 1 0", "HZ must" },
};

START_TEST(test_bad_mode_changes_nothing)
{
    g_autoptr(GError) error = NULL;
    ScMode mode = { .id = SC_MODE_EXTREME };

    ck_assert(!sc_mode_parse(bad_modes[_i].text, &mode, &error));
    ck_assert(g_error_matches(error, SC_ERROR, SC_ERROR_INVALID_ARGUMENT));
    ck_assert_ptr_nonnull(strstr(error->message, bad_modes[_i].culprit));
    ck_assert_int_eq(mode.id, SC_MODE_EXTREME);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_play, plays);
    tcase_add_test(tests, test_parse);
    tcase_add_test(tests, test_a_stream_outlasts_the_first_orientation);
    sc_test_add_table(tests, test_covering, coverings);
    sc_test_add_table(tests, test_bad_mode_changes_nothing, bad_modes);
}

/* SPDX-License-Identifier: MIT */
/* The tracker on reports that are written out, for cases that a link seldom makes by chance. */

#include "lib/test.h"
#include "tracker/tracker.h"

/*
 * A script's steps are parted by commas and come 10 ms apart:
 *   "7 R U"    the moves R and U, the last with serial 7, or at 7 ticks
 *   "h7 R U"   the same from history      "g0 R"  a move after a gap
 *   "d7 R U"   history that is doubtful
 *   "7 = R U"  the state after R U        "7 U = R U"  both
 *   "+300"     that many ms go by
 * In the log a move is marked ^ if recovered and ? if inferred; ! is a resync, X a corrupt report,
 * and [a-b] a request for history, noted once.
 */
static const struct {
    ScOrder order;
    ScCapabilities capabilities;
    const char *script, *log;
} cases[] = {
    /* A state overtakes its move; the move never comes; old moves are replayed. */
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "1 = R, +90, 1 R, +3000", "R" },
    { SC_ORDER_SERIAL, 0, "1 = R, +200, 1 R", "R?" },
    { SC_ORDER_SERIAL, 0, "255 F, 0 D, 1 R, 1 R, +3000", "R" },

    /* History: in time, padded, refuted by a state, and unanswered. */
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "3 F, h2 R U", "[1-2] R^ U^ F" },
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "1 = R, +150, h2 R D, 2 U", "[1-1] R^ U" },
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "2 U, 2 = R U, h1 D, +1000", "[1-1] R? U" },
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "2 U, +1900", "[1-1] ! U" },

    /* Doubtful history: borne out, refuted, and never checked. */
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "2 U, d1 R, 2 = R U", "[1-1] R^ U" },
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "2 U, d1 F, 2 = R U, +1000", "[1-1] R? U" },
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "2 U, d1 F, +1900", "[1-1] ! U" },

    /* Inference: around known moves, of four, of five, and of what has two answers. */
    { SC_ORDER_SERIAL, 0, "2 U, 4 L, 4 = R U F L", "R? U F? L" },
    { SC_ORDER_SERIAL, 0, "4 = R U F L, +200", "R? U? F? L?" },
    { SC_ORDER_SERIAL, 0, "5 = R U F L D, +1900", "!" },
    { SC_ORDER_SERIAL, 0, "2 = R L, +1900", "!" },
    { SC_ORDER_SERIAL, 0, "2 = R R, +1900", "!" },
    { SC_ORDER_SERIAL, 0, "3 U, 3 = U, +1900", "! U" },

    /* Noise: against a delivered move, ahead of the cube, and far ahead. */
    { SC_ORDER_SERIAL, 0, "1 R, 2 F D, 2 R U", "R X U" },
    { SC_ORDER_SERIAL, 0, "4 D, 3 R U F, 4 U F L", "R^ U^ F L" },
    { SC_ORDER_SERIAL, SC_CAN_HISTORY, "1 R, 90 D, +300, 1 = R, +3000", "R" },

    /* A late state; and one that shows a delivered move to be wrong. */
    { SC_ORDER_SERIAL, 0, "1 R, 2 U, 1 = R, 1 = R, +3000", "R U" },
    { SC_ORDER_SERIAL, 0, "1 R, 1 = U", "R !" },

    { SC_ORDER_STATE, 0, "0 R = R, 0 R = R, 0 U F = R U F", "R U^ F" },
    { SC_ORDER_STATE, 0, "0 R = R, 0 F L = R U F L", "R U? F^ L" },
    { SC_ORDER_STATE, 0, "0 R = R, 0 U U' = R", "R U^ U'" },
    { SC_ORDER_STATE, 0, "0 R = R, 0 U' F = R F", "R U? U'^ F" },
    { SC_ORDER_STATE, 0, "0 U F = R L U F", "!" },

    { SC_ORDER_TIME, 0, "10 R = R, 13 R U U' F = R F", "R U^ U'^ F" },
    { SC_ORDER_TIME, 0, "10 R = R, 11 R U = R U, 10 = R, 10 R = R, +3000", "R U" },
    { SC_ORDER_TIME, 0, "12 = R, 10 R = R, +3000", "R" },
    { SC_ORDER_TIME, 0, "12 = R U, 10 R = R, +1000", "R U?" },
    { SC_ORDER_TIME, 0, "12 = R, +400, 10 R = R, 15 R U = R U", "R? U" },
    { SC_ORDER_TIME, 0, "12 = R L, +1000, 15 R L U = R L U", "R^ L^ U" },
    { SC_ORDER_TIME, 0, "12 = R L, +1900", "!" },

    { SC_ORDER_ARRIVAL, 0, "0 U, g0 R, 0 F, 0 = U R R F", "U R? R F" },
    { SC_ORDER_ARRIVAL, 0, "0 U, 0 = U R F", "U R? F?" },
    { SC_ORDER_ARRIVAL, 0, "0 = R U F L", "R? U? F? L?" },
    { SC_ORDER_ARRIVAL, 0, "0 U, g0 R, 0 = R U R", "U !" },
    { SC_ORDER_ARRIVAL, 0, "g0 R, +1900, 0 U", "! R U" },
};

typedef struct {
    ScTracker *tracker;
    GString *log;
    gint64 now_us;
} Play;

static void on_moved(const ScPendingMove *step, void *data)
{
    g_string_append_printf(data, " %s%s%s", sc_move_name(step->turn.move),
                           step->flags & SC_MOVE_RECOVERED ? "^" : "",
                           step->flags & SC_MOVE_INFERRED ? "?" : "");
}

static void on_resynced(ScResyncReason reason, gint64 arrival_us, void *data)
{
    g_string_append(data, " !");
}

static void take_requests(Play *play)
{
    ScRequest request;

    while (sc_tracker_next_request(play->tracker, &request)) {
        g_autofree char *entry = g_strdup_printf(" [%u-%u]", request.first, request.last);

        if (request.type == SC_REQUEST_HISTORY && !strstr(play->log->str, entry))
            g_string_append(play->log, entry);
    }
}

static void wait_ms(Play *play, guint ms)
{
    gint64 due_us;

    play->now_us += SC_MS(ms);
    while (sc_is_due(due_us = sc_tracker_deadline(play->tracker), play->now_us)) {
        sc_tracker_wake(play->tracker, due_us);
        take_requests(play);
    }
}

static ScReport parse_report(const char *text)
{
    g_auto(GStrv) halves = g_strsplit(text, " = ", 2);
    g_auto(GStrv) words = g_strsplit(halves[0], " ", -1);
    guint number = g_ascii_strtoull(text + g_ascii_isalpha(*text), NULL, 10);
    ScReport report = {
        .n_turns = g_strv_length(words) - 1,
        .serial = number,
        .state_ticks = number,
        .from_history = *text == 'h' || *text == 'd',
        .is_doubtful = *text == 'd',
        .after_gap = *text == 'g',
        .has_state = halves[1] != NULL,
        .state = sc_test_cube(halves[1] ?: ""),
    };

    for (guint i = 0; i < report.n_turns; i++)
        report.turns[i] =
            (ScTurn){ sc_move_from_name(words[i + 1]), TRUE, number + 1 + i - report.n_turns };
    return report;
}

static void assert_log(ScOrder order, ScCapabilities capabilities, guint8 serial,
                       const char *script, const char *expected)
{
    static const ScTrackerHandlers handlers = { .moved = on_moved, .resynced = on_resynced };
    ScDriver driver = { .order = order,
                        .capabilities = capabilities,
                        .clock = { SC_CLOCK_COUNTER, 1000, 32 } };
    ScReport first = { .has_state = TRUE, .state = sc_cube_solved, .serial = serial };
    g_auto(GStrv) steps = g_strsplit(script, ", ", -1);
    g_autoptr(GString) log = g_string_new(NULL);
    ScStatistics statistics = { 0 };
    g_autoptr(ScTracker) tracker =
        sc_tracker_new(&driver, &first, NULL, 0, &statistics, &handlers, log);
    Play play = { tracker, log, 0 };

    for (char **step = steps; *step; step++) {
        ScReport report = parse_report(*step);

        wait_ms(&play, **step == '+' ? report.state_ticks : 10);
        if (**step != '+' && sc_tracker_report(tracker, &report, play.now_us) == SC_VERDICT_CORRUPT)
            g_string_append(log, " X");
        take_requests(&play);
    }
    ck_assert_str_eq(g_strchug(log->str), expected);

    /* Unanswered checks end quietly. */
    wait_ms(&play, 12000);
    ck_assert_str_eq(log->str, expected);
    ck_assert_int_eq(sc_tracker_deadline(tracker), SC_NEVER);
}

START_TEST(test_case)
{
    assert_log(cases[_i].order, cases[_i].capabilities, 0, cases[_i].script, cases[_i].log);
}
END_TEST

START_TEST(test_no_history_on_the_word_of_serial_zero)
{
    assert_log(SC_ORDER_SERIAL, SC_CAN_HISTORY, 255, "0 = R, +200", "R?");
    assert_log(SC_ORDER_SERIAL, SC_CAN_HISTORY, 254, "1 F, h0 R U", "[255-0] R^ U^ F");
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_case, cases);
    tcase_add_test(tests, test_no_history_on_the_word_of_serial_zero);
}

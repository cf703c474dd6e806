/* SPDX-License-Identifier: MIT */
/* Which bindings fire, and when, on simulated time. */

#include "ctl/bind/matcher.h"
#include "ctl/bind/parser.h"
#include "lib/test.h"

#define TURN_MS 100

/*
 * In @events a turn takes 100 ms, a number is a rest in milliseconds, and ^U puts that face on top.
 * @fired has each binding's command and the time at which it fired; a pause is "pause".
 */
static const struct {
    const char *file, *events, *fired;
} cases[] = {
    { "R=run a", "R R' U R", "a@100 a@400" },
    { "R U=run a", "R R U U R U", "a@300 a@600" },
    { "R R U=run a", "R R R U", "a@400" },

    /* Half turns go either way; nothing else is merged or cancelled. */
    { "R2=run a", "R R R' R' R R' U R2", "a@200 a@400 a@800" },
    { "R R=run a", "R' R' R R", "a@400" },
    { "U=run a", "U' U' U'", "" },
    { "R U=run a", "R F F' U", "" },
    { "R R'=run a", "R R'", "a@200" },
    { "R U=run a\nU F=run b", "R U F", "a@200" },
    { "B B=run a", "B B B B B", "a@200 a@400" },

    /* A slice is two faces in either order, and its neighbours are named from the new hold. */
    { "M=run a", "L' R R L'", "a@200 a@400" },
    { "M2=run a", "L' R R L' L R' L R'", "a@400 a@800" },
    { "L' R=run a", "R L' U L' R", "a@500" },
    { "r U=run a\ny R=run b", "L F B", "a@200 b@300" },
    { "[R, U]=run a", "R U R' U'", "a@400" },

    /* Three seconds between turns, and no gap. */
    { "R U=run a", "R 2900 U", "a@3100" },
    { "R U=run a", "R 2901 U", "" },
    { "R U=run a", "R lost U R overrun U R reset U R U", "a@800" },
    { "R=run a\nR U=run b", "R lost U", "a@100" },

    /* A shared start. */
    { "R=run a\nR U=run b", "R U", "b@200" },
    { "R=run a\nR U=run b", "R F", "a@200" },
    { "R=run a\nR U=run b", "R 399 U", "b@599" },
    { "R=run a\nR U=run b", "R 1000 U", "a@600" },
    { "R=run a\nR U=run b\nF=run c", "R F", "a@200 c@200" },
    { "F=run a\nF2=run b", "F F F", "b@200 a@800" },
    { "B=run a\nB B B B=run b", "B 300 B 300 B 300 B", "b@1300" },
    { "B=run a\nB B B B=run b", "B B B", "a@800 a@800 a@800" },
    { "R U R' U'=run a\nU=run b", "R U R' U' U", "a@400 b@500" },
    { "R U R' U'=run a\nU=run b", "R U F", "b@300" },
    { "R U R' U'=run a\nU=run b\nR' F=run c", "R U R' 1000 F", "b@800 c@1400" },
    { "R U=run a\nU=run b", "R U", "a@200" },

    { "R=run a\nR=run b", "R", "a@100 b@100" },
    { "R=run a\nU=run b\n[GAN]\nR=run c", "R U", "c@100 b@200" },
    { "B B=pause\nU B=run a\nsolved=run b", "B B U solve B B U B", "pause@200 pause@500 a@700" },

    { "connected=run a\ndisconnected=run b", "R overrun U leave", "a@0 b@200" },
    { "solved=run a", "R solve solve R reset R solve", "a@100 a@300" },
    { "low-battery=run a", "R low low R low", "a@100" },
    { "top yellow=run a", "^D 499 ^U 100 ^D 2000", "a@1099" },
    { "top yellow=run a", "^D 600 ^F 400 ^D 600 ^F 600 ^D", "a@500 a@2700" },
    { "top white=run a", "^U 400 leave", "" },
};

static GString *fired;
static gboolean paused;
static gint64 now_us;

static void on_fire(const ScBinding *binding, ScMove move, gpointer data)
{
    paused ^= binding->action == SC_ACTION_PAUSE;
    g_string_append_printf(fired, " %s@%d", binding->command ?: "pause", (int) (now_us / 1000));
}

static void rest(ScMatcher *matcher, gint64 ms)
{
    gint64 end_us = now_us + SC_MS(ms);

    while (sc_is_due(sc_matcher_deadline(matcher), end_us)) {
        now_us = sc_matcher_deadline(matcher);
        sc_matcher_tick(matcher, now_us);
    }
    now_us = end_us;
}

static void play(ScMatcher *matcher, const char *word, ScState *state)
{
    static const struct {
        const char *word;
        ScFrame frame;
    } named[] = {
        { "connect", { .type = SC_FRAME_CONNECTED, .flags = SC_FLAG_SOLVED } },
        { "leave", { .type = SC_FRAME_DISCONNECTED } },
        { "overrun", { .type = SC_FRAME_OVERRUN } },
        { "lost", { .type = SC_FRAME_RESYNC, .value = SC_RESYNC_LOST } },
        { "reset", { .type = SC_FRAME_RESYNC, .value = SC_RESYNC_RESET, .flags = SC_FLAG_SOLVED } },
        { "solve", { .type = SC_FRAME_STREAM_UPDATE, .flags = SC_FLAG_SOLVED } },
        { "low", { .type = SC_FRAME_BATTERY, .flags = SC_FLAG_BATTERY_LOW } },
    };
    ScFrame frame = { .type = SC_FRAME_STREAM_UPDATE };

    if (g_ascii_isdigit(*word)) {
        rest(matcher, g_ascii_strtoll(word, NULL, 10));
        return;
    }
    for (guint i = 0; i < G_N_ELEMENTS(named); i++) {
        if (g_str_equal(word, named[i].word))
            frame = named[i].frame;
    }
    if (*word == '^') {
        *state = (ScState){ .has_pose = TRUE, .pose.up = sc_face_from_letter(word[1]) };
    } else if (g_ascii_isupper(*word)) {
        rest(matcher, TURN_MS);
        frame = (ScFrame){ .type = SC_FRAME_MOVE, .move = sc_move_from_name(word) };
    }
    frame.time_us = now_us;
    sc_matcher_take(matcher, &frame, state, now_us);
}

START_TEST(test_case)
{
    g_autoptr(GPtrArray) bindings = sc_bindings_parse(cases[_i].file, NULL);
    g_autoptr(ScMatcher) matcher = sc_matcher_new(&paused, on_fire, NULL);
    g_autoptr(GString) log = fired = g_string_new(NULL);
    g_auto(GStrv) words = g_strsplit(cases[_i].events, " ", -1);
    ScState state = { 0 };

    paused = FALSE;
    now_us = 0;
    ck_assert_ptr_nonnull(bindings);
    for (guint i = 0; i < bindings->len; i++)
        sc_matcher_add(matcher, bindings->pdata[i]);
    play(matcher, "connect", &state);
    for (char **word = words; *word; word++)
        play(matcher, *word, &state);
    rest(matcher, 500);
    ck_assert_int_eq(sc_matcher_deadline(matcher), SC_NEVER);
    ck_assert_str_eq(g_strchug(log->str), cases[_i].fired);
}
END_TEST

static const struct {
    const char *binding, *longer;
    gboolean waits;
} pairs[] = {
    { "R", "R U", TRUE },       { "U", "R U R'", TRUE },   { "U", "R U", FALSE },
    { "R'", "R2", TRUE },       { "R2", "R R' U", FALSE }, { "R2", "R' R' U", TRUE },
    { "R", "M", TRUE },         { "L'", "M", TRUE },       { "R", "R", FALSE },
    { "solved", "R U", FALSE },
};

START_TEST(test_waiting_is_foreseen)
{
    g_autofree char *file =
        g_strdup_printf("%s=pause\n%s=pause", pairs[_i].binding, pairs[_i].longer);
    g_autoptr(GPtrArray) bindings = sc_bindings_parse(file, NULL);

    ck_assert_int_eq(sc_binding_waits_for(bindings->pdata[0], bindings->pdata[1]), pairs[_i].waits);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_case, cases);
    sc_test_add_table(tests, test_waiting_is_foreseen, pairs);
}

/* SPDX-License-Identifier: MIT */
/* The script of verify, with a made-up owner and device, on simulated time. */

#include <string.h>

#include "ctl/verify/verification.h"
#include "cube/pose.h"
#include "lib/test.h"

#define START_US SC_MS(1000000)

/* What comes in place of the answer to an ask: moves, "-" for nothing, or a colour's first letter.
 */
typedef struct {
    guint index;
    const char *instead;
} Mishap;

typedef struct {
    /* A test may set these. */
    Mishap mishaps[4];
    const char *faces; /* what the driver makes of SC_FACE_LETTERS */
    gboolean has_gyroscope, is_absent;
    guint reversed_axes;
    ScQuat world; /* the gyroscope's own frame */
    double clock_rate;
    gint64 interval_us;
    guint16 flags;
    const char *phases;
    guint32 result_ms;

    ScVerification verification;
    GRand *random;
    GArray *pending, *arrivals_us;
    ScFrame frame;
    ScCube cube; /* as it really is */
    guint n_asks;
    GString *failures, *others;
} Owner;

static void send_frame(Owner *owner, ScFrameType type, guint8 move, gint64 pause_us)
{
    ScFrame *frame = &owner->frame;
    gint64 time_us = MAX(frame->time_us, owner->verification.now_us) + pause_us;

    frame->type = type;
    frame->move = move;
    frame->flags = owner->flags;
    frame->cube_time_us = (gint64) ((double) time_us * owner->clock_rate);
    frame->time_us = time_us + owner->interval_us - time_us % owner->interval_us;
    g_array_append_val(owner->pending, *frame);
    g_array_append_val(owner->arrivals_us, frame->time_us);
}

static gint64 reading_time_us(Owner *owner)
{
    return g_rand_int_range(owner->random, SC_MS(800), SC_MS(3000));
}

/* A "." is a pause for thought. */
static void turn(Owner *owner, const char *moves)
{
    g_auto(GStrv) names = g_strsplit(moves, " ", -1);

    for (char **name = names; *name; name++) {
        gboolean thinks = **name == '.';
        ScMove move = sc_move_from_name(*name + thinks);
        ScFace told = sc_face_from_letter(owner->faces[sc_move_face(move)]);

        sc_cube_turn(&owner->cube, move);
        send_frame(owner, SC_FRAME_MOVE, sc_move_new(told, sc_move_turns(move)),
                   thinks          ? SC_MS(5000)
                   : name == names ? reading_time_us(owner)
                                   : g_rand_int_range(owner->random, SC_MS(80), SC_MS(300)));
    }
}

/* With the front that is asked for, and some 10° askew. */
static void hold(Owner *owner, char color)
{
    static const char colors[] = "wogrby";
    static const ScFace lefts[] = {
        SC_FACE_L, SC_FACE_B, SC_FACE_L, SC_FACE_U, SC_FACE_L, SC_FACE_L
    };
    ScFace top = strchr(colors, color) - colors;
    ScQuat askew = sc_quat_from_axis(0.6, 0, 0.8, g_rand_double_range(owner->random, -0.2, 0.2));
    ScQuat q = sc_quat_multiply(sc_quat_multiply(owner->world, askew),
                                sc_pose_to_quat((ScPose){ top, lefts[top] }));
    double parts[] = { q.w, q.x, q.y, q.z };

    for (guint i = 0; i < 4; i++)
        owner->frame.orientation[i] = (gint16) (parts[i] * SC_FRAME_QUAT_ONE *
                                                (owner->reversed_axes << 1 & 1U << i ? -1 : 1));
    send_frame(owner, SC_FRAME_STREAM_UPDATE, 0, reading_time_us(owner));
}

static void use_timer(Owner *owner)
{
    for (const char *phase = owner->phases; *phase; phase++) {
        gboolean stops = *phase - '0' == SC_PHASE_STOPPED;

        owner->frame.value = stops ? owner->result_ms : 0;
        send_frame(owner, SC_FRAME_TIMER, *phase - '0', SC_MS(stops ? 5000 : 500));
    }
}

static void say(JsonObject *line, void *data)
{
    const char *turns = json_object_get_string_member_with_default(line, "turns", NULL);
    const char *top = json_object_get_string_member_with_default(line, "top", NULL);
    const char *answer = turns ?: top;
    Owner *owner = data;

    if (json_object_has_member(line, "check")) {
        const char *result = json_object_get_string_member(line, "result");

        g_string_append_printf(g_str_equal(result, "failed") ? owner->failures : owner->others,
                               "%s %s: %s\n", json_object_get_string_member(line, "check"), result,
                               json_object_get_string_member(line, "message"));
        return;
    }

    for (guint i = 0; i < G_N_ELEMENTS(owner->mishaps); i++) {
        if (owner->mishaps[i].instead && owner->mishaps[i].index == owner->n_asks)
            answer = owner->mishaps[i].instead;
    }
    owner->n_asks++;
    if (owner->is_absent || g_strcmp0(answer, "-") == 0)
        return;
    if (turns)
        turn(owner, answer);
    else if (top)
        hold(owner, *answer);
    else if (owner->n_asks == 1)
        use_timer(owner);
}

static ScNews wait_for_news(gint64 deadline_us, ScFrame *frame, gint64 *now_us, void *data)
{
    Owner *owner = data;

    ck_assert(*now_us < START_US + 20 * G_TIME_SPAN_MINUTE);
    if (!owner->pending->len || g_array_index(owner->pending, ScFrame, 0).time_us > deadline_us) {
        *now_us = MAX(*now_us, deadline_us);
        return SC_NEWS_NONE;
    }
    *frame = g_array_index(owner->pending, ScFrame, 0);
    g_array_remove_index(owner->pending, 0);
    *now_us = MAX(*now_us, frame->time_us);
    return SC_NEWS_FRAME;
}

static void run(Owner *owner, guint32 seed)
{
    ScVerification *verification = &owner->verification;

    owner->faces = owner->faces ?: SC_FACE_LETTERS;
    owner->world = owner->world.w ? owner->world : SC_QUAT_IDENTITY;
    owner->clock_rate = owner->clock_rate ?: 1;
    owner->interval_us = owner->interval_us ?: SC_MS(30);
    owner->flags |= SC_FLAG_HAS_CLOCK;
    owner->cube = sc_cube_solved;
    owner->random = g_rand_new_with_seed(seed);
    owner->pending = g_array_new(FALSE, FALSE, sizeof(ScFrame));
    owner->arrivals_us = g_array_new(FALSE, FALSE, sizeof(gint64));
    owner->failures = g_string_new(NULL);
    owner->others = g_string_new(NULL);

    *verification = (ScVerification){ .wait = wait_for_news, .say = say, .data = owner };
    sc_verification_init(verification);
    verification->now_us = START_US;
    verification->is_timer = owner->phases != NULL;
    if (owner->has_gyroscope)
        hold(owner, 'g');
    sc_verify_steps(verification);
    if (!verification->is_cut_short)
        sc_verify_whole(verification, &(ScDeviceFacts){ .tells_state = TRUE,
                                                        .n_states = 20,
                                                        .battery_percent = 50,
                                                        .arrivals_us = owner->arrivals_us });
    ck_assert(verification->has_failed == (owner->failures->len > 0));
}

static void clear_owner(Owner *owner)
{
    sc_verification_clear(&owner->verification);
    g_rand_free(owner->random);
    g_array_unref(owner->pending);
    g_array_unref(owner->arrivals_us);
    g_string_free(owner->failures, TRUE);
    g_string_free(owner->others, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Owner, clear_owner)

#define assert_has(text, part) ck_assert_msg(strstr((text)->str, part), "%s", (text)->str)

/* Asks 0 to 11 are for faces, 12 and 13 half turns, 14 and 15 slices, 16 and 17 bursts. */
static const struct {
    Mishap mishaps[4];
    guint n_asks;
} harmless[] = {
    { { { 0 } }, 22 },
    { { { 0, "U'" } }, 24 },
    { { { 1, "R" } }, 24 },
    { { { 0, "R" }, { 1, "R' .U" } }, 23 },
    { { { 0, "U'" }, { 1, "U U" } }, 23 },
    { { { 2, "F D L B U F" } }, 25 },
    { { { 2, "F" }, { 5, "B" } }, 25 },
    { { { 12, "F' .F'" }, { 13, "F F" } }, 22 },
    { { { 14, "L' R" } }, 22 },
    { { { 16, "R U .R' U'" } }, 22 },
    { { { 16, "R U R'" } }, 24 },
    { { { 18, "y" } }, 23 },
    { { { 19, "b" } }, 23 },
};

START_TEST(test_an_owner_is_forgiven_and_the_cube_put_back)
{
    g_auto(Owner) owner = { .has_gyroscope = TRUE };

    memcpy(owner.mishaps, harmless[_i].mishaps, sizeof owner.mishaps);
    run(&owner, _i);
    ck_assert_str_eq(owner.failures->str, "");
    ck_assert(sc_cube_is_solved(&owner.cube));
    ck_assert_uint_eq(owner.n_asks, harmless[_i].n_asks);
    ck_assert(owner.verification.now_us - START_US < 2 * G_TIME_SPAN_MINUTE);
}
END_TEST

START_TEST(test_any_two_swapped_faces_are_named)
{
    for (ScFace a = 0; a < SC_N_FACES; a++) {
        for (ScFace b = a + 1; b < SC_N_FACES; b++) {
            char faces[] = SC_FACE_LETTERS;
            g_auto(Owner) owner = { .faces = faces };
            g_autofree char *words =
                g_strdup_printf("%s (%c) and %s (%c) swapped", sc_face_color(a), faces[a],
                                sc_face_color(b), faces[b]);

            faces[a] = SC_FACE_LETTERS[b];
            faces[b] = SC_FACE_LETTERS[a];
            run(&owner, 1);
            assert_has(owner.failures, words);
            ck_assert(sc_cube_is_solved(&owner.cube));
        }
    }
}
END_TEST

static const struct {
    Owner owner;
    const char *words;
} faulty[] = {
    { { .mishaps = { { 0, "R" }, { 1, "F" } } },
      "Asked for white clockwise (U). First came red clockwise (R), and then green clockwise (F)" },
    { { .mishaps = { { 0, "U'" }, { 1, "U'" } } }, "the directions of white (U) reversed" },
    { { .mishaps = { { 0, "U U" }, { 1, "U U" } } },
      "twice came white clockwise, white clockwise" },
    { { .mishaps = { { 2, "-" } } }, "Asked for red clockwise (R), and nothing came. If you" },
    { { .mishaps = { { 19, "-" } }, .has_gyroscope = TRUE }, "red on top, and nothing came" },
    { { .flags = SC_FLAG_INFERRED }, "twice came a new state without its turn" },
    { { .flags = SC_FLAG_INFERRED }, "state failed" },
    { { .flags = SC_FLAG_RECOVERED }, "only on request" },
    { { .flags = SC_FLAG_TIME_GUESSED }, "no usable time" },
    { { .clock_rate = 1.6 }, "runs 60.0 % fast" },
    { { .clock_rate = 0.95 }, "runs 5.0 % slow" },
    { { .interval_us = SC_MS(200) }, "interval of 200 ms" },
    { { .phases = "1234", .result_ms = 50000 }, "told 50.000 s, and ran for 5.0 s" },
    { { .phases = "2134", .result_ms = 5000 }, "there came ready, hands-on, running, stopped" },
    { { .phases = "123" }, "Asked for stopped, and nothing came" },
};

START_TEST(test_a_failure_says_what_was_asked_and_what_came)
{
    g_auto(Owner) owner = faulty[_i].owner;

    run(&owner, 1);
    assert_has(owner.failures, faulty[_i].words);
}
END_TEST

START_TEST(test_a_reversed_axis_is_named_at_any_heading)
{
    for (guint seed = 0; seed < 40; seed++) {
        g_auto(Owner) owner = { .has_gyroscope = TRUE, .reversed_axes = _i };

        owner.world = sc_quat_from_axis(0, 1, 0, seed);
        run(&owner, seed);
        for (guint axis = 0; axis < 3; axis++) {
            char words[] = { 'e', ' ', (char) ('x' + axis), ' ', 'a', 0 };

            ck_assert_msg(!strstr(owner.failures->str, words) == !(_i & 1 << axis), "seed %u: %s",
                          seed, owner.failures->str);
        }
    }
}
END_TEST

START_TEST(test_a_gyroscope_without_gravity_passes_with_advice)
{
    g_auto(Owner) owner = { .has_gyroscope = TRUE, .world = sc_quat_from_axis(0.6, 0, 0.8, 2) };

    run(&owner, 1);
    ck_assert_str_eq(owner.failures->str, "");
    assert_has(owner.others, "calibrate");
}
END_TEST

START_TEST(test_interval_and_rate_are_measured)
{
    static const char *const intervals[] = { "7.5", "15", "30", "48.75", "60", "100" };

    for (guint seed = 0; seed < 10 * G_N_ELEMENTS(intervals); seed++) {
        const char *interval = intervals[seed % G_N_ELEMENTS(intervals)];
        g_autofree char *words = g_strdup_printf("interval of %s ms", interval);
        g_auto(Owner) owner = { .interval_us = (gint64) (1000 * g_ascii_strtod(interval, NULL)),
                                .clock_rate = 0.99 };

        run(&owner, seed);
        ck_assert_str_eq(owner.failures->str, "");
        assert_has(owner.others, words);
        ck_assert(g_regex_match_simple("runs (0.9|1.0|1.1) % slow", owner.others->str, 0, 0));
    }
}
END_TEST

START_TEST(test_no_interval_is_made_up)
{
    for (guint seed = 0; seed < 20; seed++) {
        g_auto(Owner) owner = { .interval_us = 1 };

        run(&owner, seed);
        assert_has(owner.others, "interval skipped");
    }
}
END_TEST

START_TEST(test_silence_ends_the_script)
{
    g_auto(Owner) owner = { .is_absent = TRUE };

    run(&owner, 1);
    ck_assert(owner.verification.is_cut_short && owner.n_asks == SC_VERIFY_MAX_SILENCES);
    ck_assert(owner.verification.now_us - START_US <= G_TIME_SPAN_MINUTE);
}
END_TEST

START_TEST(test_a_timer_passes_after_a_false_start)
{
    g_auto(Owner) owner = { .phases = "0101234", .result_ms = 5012 };

    run(&owner, 1);
    ck_assert_str_eq(owner.failures->str, "");
    assert_has(owner.others, "result ok: The timer told 5.012 s");
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_an_owner_is_forgiven_and_the_cube_put_back, harmless);
    tcase_add_test(tests, test_any_two_swapped_faces_are_named);
    sc_test_add_table(tests, test_a_failure_says_what_was_asked_and_what_came, faulty);
    tcase_add_loop_test(tests, test_a_reversed_axis_is_named_at_any_heading, 0, 8);
    tcase_add_test(tests, test_a_gyroscope_without_gravity_passes_with_advice);
    tcase_add_test(tests, test_interval_and_rate_are_measured);
    tcase_add_test(tests, test_no_interval_is_made_up);
    tcase_add_test(tests, test_silence_ends_the_script);
    tcase_add_test(tests, test_a_timer_passes_after_a_false_start);
}

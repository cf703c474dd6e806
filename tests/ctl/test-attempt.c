/* SPDX-License-Identifier: MIT */
/* The timer's judgement of an attempt, on simulated time. */

#include "ctl/timer/attempt.h"
#include "formats/moves.h"
#include "lib/test.h"

#define SCRAMBLE "R U2 F'"
#define SOLUTION "F U U R'"
#define FREE_SCRAMBLE "L D B L D B L D"
#define FREE_SOLUTION "D' L' B' D' L' B' D' L'"
#define TURN_MS 100

/* The cube's clock runs 1 % slow, from a zero of its own. */
#define RATE_PPM 10000

static ScSolver *solver;
static ScAttempt attempt;
static ScCube cube;
static gint64 now_us;
static guint16 flags;
static ScAddress address;

static void deliver(ScFrameType type, ScMove move, guint32 value)
{
    ScFrame frame = { .type = type,
                      .move = move,
                      .value = value,
                      .flags = flags,
                      .address = address,
                      .time_us = now_us,
                      .cube_time_us = (now_us - 500000) * 100 / 101,
                      .rate_ppm = RATE_PPM };

    sc_attempt_take(&attempt, &frame, type == SC_FRAME_OVERRUN ? NULL : &cube);
}

static void pass_ms(gint64 length_ms)
{
    now_us += length_ms * 1000;
}

/* The first turn happens now, and the last one ends the call. */
static void turn(const char *text)
{
    g_autoptr(GByteArray) moves = sc_moves_parse(text, NULL, NULL);

    for (guint i = 0; i < moves->len; i++) {
        pass_ms(i ? TURN_MS : 0);
        sc_cube_turn(&cube, moves->data[i]);
        deliver(SC_FRAME_MOVE, moves->data[i], 0);
    }
}

static void timer_says(ScTimerPhase phase, guint32 result_ms)
{
    ScFrame frame = { .type = SC_FRAME_TIMER,
                      .move = phase,
                      .value = result_ms,
                      .time_us = now_us,
                      .address = { { 7 } } };

    sc_attempt_take(&attempt, &frame, NULL);
}

static void begin(const char *scramble)
{
    g_autoptr(GByteArray) moves = sc_moves_parse(scramble, NULL, NULL);

    sc_attempt_begin(&attempt, moves->data, moves->len);
}

/* @state is NULL where there is no cube. */
static void set_up(const char *scramble, const char *state)
{
    attempt = (ScAttempt){ .inspection_limit_ms = 1000 * SC_WCA_INSPECTION_S, .solver = solver };
    flags = 0;
    address = (ScAddress){ 0 };
    now_us = G_USEC_PER_SEC;
    begin(scramble);
    if (state) {
        cube = *state ? sc_test_cube(state) : sc_cube_solved;
        deliver(SC_FRAME_QUERY_RESPONSE, SC_MOVE_NONE, 0);
    }
}

static void set_up_scrambled(void)
{
    set_up(SCRAMBLE, "");
    turn(SCRAMBLE);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_INSPECTING);
    pass_ms(1000);
}

static gint64 result_ms(void)
{
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_DONE);
    return sc_solve_result_ms(&attempt.solve);
}

static char *get_way_back(void)
{
    ScMove back[SC_GUIDE_MAX_DETOUR];

    return sc_moves_to_text(back, sc_guide_way_back(&attempt.guide, back));
}

static const struct {
    const char *turns;
    guint n_done;
    const char *way_back;
} progress[] = {
    { "R", 1, "" },           { "R U", 1, "" },        { "R U' U'", 2, "" },
    { "R'", 0, "R" },         { "R' R' R'", 1, "" },   { "R L", 1, "L'" },
    { "R L L", 1, "L2" },     { "R L D", 1, "D' L'" }, { "R L D D'", 1, "L'" },
    { "R L D D' L'", 1, "" }, { "R F B F'", 1, "B'" }, { "R U U U' U' R'", 0, "" },
    { "R U F", 1, "F' U'" },
};

START_TEST(the_scramble_is_followed_with_the_way_back)
{
    g_autofree char *way_back = NULL;

    set_up(SCRAMBLE, "");
    turn(progress[_i].turns);
    way_back = get_way_back();
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
    ck_assert_uint_eq(attempt.guide.n_done, progress[_i].n_done);
    ck_assert_str_eq(way_back, progress[_i].way_back);
}
END_TEST

static const struct {
    gint64 inspection_ms, result_ms;
} inspections[] = {
    { 1, 300 }, { 14999, 300 }, { 15000, 2300 }, { 16999, 2300 }, { 17000, SC_DNF },
};

START_TEST(inspection_costs_two_seconds_and_then_the_solve)
{
    set_up(SCRAMBLE, "");
    turn(SCRAMBLE);
    pass_ms(inspections[_i].inspection_ms);
    turn(SOLUTION);
    ck_assert_int_eq(result_ms(), inspections[_i].result_ms);
    ck_assert_int_eq(attempt.solve.inspection_ms, inspections[_i].inspection_ms);
    ck_assert_uint_eq(attempt.solve.n_turns, 4);
    ck_assert(!attempt.solve.own_scramble);
}
END_TEST

START_TEST(inspection_can_be_unlimited)
{
    set_up_scrambled();
    attempt.inspection_limit_ms = 0;
    pass_ms(60000);
    turn(SOLUTION);
    ck_assert_int_eq(result_ms(), 300);
}
END_TEST

START_TEST(the_time_is_the_cubes_at_the_last_rate)
{
    ScFrame last = { .type = SC_FRAME_MOVE, .move = sc_move_from_name("R'") };

    set_up_scrambled();
    turn("F U U");
    last.time_us = now_us + 1;
    last.cube_time_us = attempt.first_turn.cube_time_us + 10000000;
    last.rate_ppm = -5000;
    sc_attempt_take(&attempt, &last, &sc_cube_solved);
    ck_assert_int_eq(result_ms(), 9950);
}
END_TEST

START_TEST(a_cube_that_is_already_scrambled_is_timed_without_inspection)
{
    set_up(SCRAMBLE, FREE_SCRAMBLE);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_READY);
    pass_ms(60000);
    turn(FREE_SOLUTION);
    ck_assert_int_eq(result_ms(), 700);
    ck_assert_int_eq(attempt.solve.inspection_ms, -1);
    ck_assert(attempt.solve.own_scramble);
}
END_TEST

START_TEST(one_turn_is_no_solve)
{
    set_up(SCRAMBLE, "L");
    turn("L' " SCRAMBLE " " SOLUTION);
    ck_assert_int_eq(result_ms(), 300);

    set_up("", "L");
    turn("L'");
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
}
END_TEST

#define T_PERM "R U R' U' R' F R R U' R' U' R U R' F'"

/* The last two are 7 turns from solved, with few pieces home. */
static const char *const too_easy[] = {
    "L D", T_PERM, "L D L' D' L D L' D'", "L D B R U F L2", "F2 L2 U2 B2 R2 D' L",
};

static void assert_led_to_the_scramble(void)
{
    g_autofree char *way_back = get_way_back();

    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
    turn(way_back);
    turn(SCRAMBLE);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_INSPECTING);
    turn(SOLUTION);
    ck_assert_int_eq(result_ms(), 300);
    ck_assert(!attempt.solve.own_scramble);
}

START_TEST(an_easy_state_is_not_timed_however_it_came_about)
{
    set_up(SCRAMBLE, too_easy[_i]);
    assert_led_to_the_scramble();

    set_up(SCRAMBLE, "");
    turn(FREE_SCRAMBLE " " FREE_SOLUTION);
    turn(too_easy[_i]);
    pass_ms(2500);
    sc_attempt_wait(&attempt, now_us);
    timer_says(SC_PHASE_INSPECTION, 0);
    timer_says(SC_PHASE_RUNNING, 0);
    assert_led_to_the_scramble();
}
END_TEST

START_TEST(an_algorithm_turned_twice_is_no_solve)
{
    set_up(SCRAMBLE, "");
    attempt.discipline.blind = _i;
    turn(T_PERM);
    pass_ms(2500);
    sc_attempt_press(&attempt, now_us);
    turn(T_PERM);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
    ck_assert_uint_eq(attempt.guide.n_detour, 0);
}
END_TEST

START_TEST(seven_turns_are_never_enough)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (guint i = 0; i < 2000; i++) {
        cube = sc_cube_solved;
        for (guint turns = 0, face = 0; turns < 7; turns++) {
            face = (face + g_rand_int_range(random, 1, SC_N_FACES)) % SC_N_FACES;
            sc_cube_turn(&cube, sc_move_new(face, g_rand_int_range(random, 1, 4)));
        }
        ck_assert(!sc_solver_is_scrambled(solver, &cube));
    }
}
END_TEST

START_TEST(a_pocket_cube_must_be_four_turns_out)
{
    g_autoptr(ScSolver) pocket = sc_solver_new(SC_PUZZLE_2X2X2, NULL);
    static const char *const moves[] = { "R", "U", "F", "R" };

    cube = sc_cube_new(SC_PUZZLE_2X2X2);
    for (guint i = 0; i < G_N_ELEMENTS(moves); i++) {
        sc_cube_turn(&cube, sc_move_from_name(moves[i]));
        ck_assert_int_eq(sc_solver_is_scrambled(pocket, &cube), i == 3);
    }
}
END_TEST

START_TEST(only_a_guess_at_either_end_makes_an_estimate)
{
    static const char *const turns[] = { "F", "U", "U", "R'" };

    set_up_scrambled();
    for (int i = 0; i < 4; i++) {
        flags = i == _i ? SC_FLAG_TIME_GUESSED : 0;
        turn(turns[i]);
    }
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_DONE);
    ck_assert_int_eq(attempt.solve.estimated, _i == 0 || _i == 3);
}
END_TEST

START_TEST(a_smart_timers_time_is_no_estimate)
{
    set_up_scrambled();
    timer_says(SC_PHASE_RUNNING, 0);
    flags = SC_FLAG_TIME_GUESSED;
    turn(SOLUTION);
    timer_says(SC_PHASE_STOPPED, 1234);
    ck_assert_int_eq(result_ms(), 1234);
    ck_assert(!attempt.solve.estimated);
}
END_TEST

START_TEST(giving_up_is_a_dnf_even_before_a_turn)
{
    set_up_scrambled();
    if (_i)
        timer_says(SC_PHASE_RUNNING, 0);
    else
        turn("F");
    pass_ms(4000);
    sc_attempt_give_up(&attempt, now_us);
    ck_assert_int_eq(result_ms(), SC_DNF);
    ck_assert_int_eq(attempt.solve.time_ms, 4000);
}
END_TEST

START_TEST(another_cube_does_not_finish_the_solve)
{
    set_up_scrambled();
    turn("F");
    deliver(SC_FRAME_DISCONNECTED, SC_MOVE_NONE, SC_LEAVE_LINK_LOST);
    address.bytes[0] = 2;
    cube = sc_cube_solved;
    turn(SCRAMBLE " " SOLUTION);
    ck_assert_int_eq(result_ms(), 300);
    ck_assert(!attempt.solve.interrupted && sc_address_equal(&attempt.solve.address, &address));
}
END_TEST

START_TEST(a_rest_ends_a_free_scramble)
{
    set_up(_i ? SCRAMBLE : "", "");
    turn(FREE_SCRAMBLE);
    pass_ms(1999);
    turn("F F'");
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
    pass_ms(5000);
    turn(FREE_SOLUTION);
    ck_assert_int_eq(result_ms(), 700);
    ck_assert_int_eq(attempt.solve.inspection_ms, 5000);
    ck_assert(attempt.solve.own_scramble);
}
END_TEST

START_TEST(a_rest_does_not_end_a_slip)
{
    set_up(SCRAMBLE, "");
    turn("L D");
    pass_ms(10000);
    turn("D' L'");
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
}
END_TEST

static const struct {
    ScFrameType first, then;
    const char *why;
} gaps[] = {
    { SC_FRAME_BATTERY, SC_FRAME_RESYNC, "resync" },
    { SC_FRAME_DISCONNECTED, SC_FRAME_CONNECTED, "disconnect" },
    { SC_FRAME_OVERRUN, SC_FRAME_QUERY_RESPONSE, "overrun" },
};

START_TEST(a_gap_marks_the_solve)
{
    set_up_scrambled();
    turn("F");
    deliver(gaps[_i].first, SC_MOVE_NONE, 1);
    pass_ms(3000);
    cube = sc_cube_solved;
    deliver(gaps[_i].then, SC_MOVE_NONE, 1);
    ck_assert_int_eq(result_ms(), 3000);
    ck_assert_str_eq(attempt.solve.interrupted, gaps[_i].why);

    begin(SCRAMBLE);
    turn(SCRAMBLE " " SOLUTION);
    ck_assert_int_eq(result_ms(), 300);
    ck_assert_ptr_null(attempt.solve.interrupted);
}
END_TEST

START_TEST(losing_the_first_turns_marks_the_solve)
{
    set_up_scrambled();
    cube = sc_test_cube("R");
    deliver(SC_FRAME_RESYNC, SC_MOVE_NONE, 1);
    turn("R'");
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_DONE);
    ck_assert_str_eq(attempt.solve.interrupted, "resync");
}
END_TEST

START_TEST(marking_solved_in_inspection_is_no_solve)
{
    set_up_scrambled();
    cube = sc_cube_solved;
    deliver(SC_FRAME_RESYNC, SC_MOVE_NONE, 2);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SCRAMBLING);
    ck_assert_uint_eq(attempt.guide.n_done, 0);
}
END_TEST

START_TEST(an_endless_solve_is_marked)
{
    set_up_scrambled();
    turn("(L L')1000 " SOLUTION);
    ck_assert_int_eq(result_ms(), 200300);
    ck_assert_str_eq(attempt.solve.interrupted, "too-long");
}
END_TEST

static const struct {
    const char *before, *after; /* the stop */
    gint64 result_ms;
} stops[] = {
    { SOLUTION, "", 5000 },
    { "F U U", "R'", 5000 },
    { "F U U", "", 7000 },
    { "F U", "", SC_DNF },
};

START_TEST(a_smart_timer_gives_the_time_and_the_cube_the_penalty)
{
    set_up_scrambled();
    timer_says(SC_PHASE_RUNNING, 0);
    pass_ms(250);
    turn(stops[_i].before);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SOLVING);
    timer_says(SC_PHASE_STOPPED, 5000);
    turn(stops[_i].after);
    sc_attempt_wait(&attempt, now_us + G_USEC_PER_SEC);
    ck_assert_int_eq(result_ms(), stops[_i].result_ms);
    ck_assert_int_eq(attempt.solve.times_us[0], 250000);

    /* Finishing a cube that was given up is not the next solve. */
    begin(SCRAMBLE);
    ck_assert_int_eq(attempt.phase,
                     stops[_i].result_ms == 5000 ? SC_ATTEMPT_SCRAMBLING : SC_ATTEMPT_RESTORING);
}
END_TEST

START_TEST(the_first_turn_may_overtake_the_timer)
{
    set_up_scrambled();
    turn("F");
    timer_says(SC_PHASE_RUNNING, 0);
    turn("U U R'");
    timer_says(SC_PHASE_STOPPED, 1234);
    ck_assert_int_eq(result_ms(), 1234);
}
END_TEST

START_TEST(the_cube_takes_over_from_a_timer_that_is_reset_or_gone)
{
    set_up_scrambled();
    timer_says(SC_PHASE_RUNNING, 0);
    pass_ms(250);
    turn(SOLUTION);
    sc_attempt_wait(&attempt, now_us + 9 * G_TIME_SPAN_SECOND);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SOLVING);
    if (_i)
        timer_says(SC_PHASE_IDLE, 0);
    else
        sc_attempt_wait(&attempt, now_us + 10 * G_TIME_SPAN_SECOND);
    ck_assert_int_eq(result_ms(), 300);
    ck_assert(!attempt.solve.by_timer);
}
END_TEST

START_TEST(a_smart_timer_needs_no_cube)
{
    set_up(SCRAMBLE, NULL);
    timer_says(SC_PHASE_INSPECTION, 0);
    pass_ms(16000);
    timer_says(SC_PHASE_RUNNING, 0);
    timer_says(SC_PHASE_STOPPED, 9870);
    ck_assert_int_eq(result_ms(), 11870);
    ck_assert(!attempt.solve.has_cube);
}
END_TEST

static void press(void)
{
    sc_attempt_press(&attempt, now_us);
}

static void set_up_blind(void)
{
    set_up(SCRAMBLE, "");
    attempt.discipline.blind = TRUE;
    press();
    turn(SCRAMBLE);
    pass_ms(60000);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_READY);
}

static const struct {
    const char *turns;
    gint64 result_ms;
} blind_ends[] = {
    { SOLUTION, 50300 }, { "F U U", 52200 },        { SOLUTION " D2", 52400 },
    { "F U", SC_DNF },   { SOLUTION " M", SC_DNF }, { SOLUTION " R R'", 50500 },
    { "", SC_DNF },
};

START_TEST(blindfolded_keys_give_the_time_and_the_cube_the_penalty)
{
    set_up_blind();
    press();
    pass_ms(20000);
    turn(blind_ends[_i].turns);
    pass_ms(30000);
    sc_attempt_wait(&attempt, now_us);
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SOLVING);
    press();
    sc_attempt_wait(&attempt, now_us + G_TIME_SPAN_SECOND);
    ck_assert_int_eq(result_ms(), blind_ends[_i].result_ms);
    ck_assert_int_eq(attempt.solve.inspection_ms, -1);
    ck_assert_int_eq(sc_solve_memo_ms(&attempt.solve), *blind_ends[_i].turns ? 20000 : 50000);
}
END_TEST

START_TEST(blindfolded_a_turn_does_not_start_the_clock_nor_a_held_key_stop_it)
{
    set_up_blind();
    turn("L L'");
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_READY);
    for (guint i = 0; i < 4; i++, pass_ms(500))
        press();
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_SOLVING);
}
END_TEST

START_TEST(a_turn_after_the_key_counts_only_if_it_was_on_its_way)
{
    set_up_blind();
    press();
    pass_ms(800);
    turn("F U U");
    press();
    pass_ms(_i ? 300 : 30);
    turn("R'");
    ck_assert_int_eq(result_ms(), _i ? 3000 : 1000);
}
END_TEST

static void hold(gint16 w)
{
    ScFrame frame = { .type = SC_FRAME_STREAM_UPDATE, .time_us = now_us, .orientation = { w } };

    sc_attempt_take(&attempt, &frame, &cube);
    pass_ms(200);
}

START_TEST(a_solve_has_the_gyroscopes_samples_from_just_before_its_start)
{
    set_up_scrambled();
    for (gint16 w = 1; w <= 30; w++)
        hold(w);
    turn("F");
    hold(31);
    turn("U U R'");
    ck_assert_int_eq(attempt.phase, SC_ATTEMPT_DONE);
    ck_assert_uint_eq(attempt.solve.n_samples, 3);
    ck_assert_int_eq(attempt.solve.samples[0].time_us, -400000);
    ck_assert_int_eq(attempt.solve.samples[2].orientation[0], 31);
}
END_TEST

START_TEST(time_passes_while_a_gyroscope_streams)
{
    set_up_blind();
    press();
    turn("F");
    press();
    for (gint16 w = 1; w <= 6; w++)
        hold(w);
    ck_assert_int_eq(result_ms(), SC_DNF);
}
END_TEST

void sc_test_register(TCase *tests)
{
    solver = sc_solver_new(SC_PUZZLE_3X3X3, NULL);
    sc_test_add_table(tests, the_scramble_is_followed_with_the_way_back, progress);
    sc_test_add_table(tests, inspection_costs_two_seconds_and_then_the_solve, inspections);
    tcase_add_test(tests, inspection_can_be_unlimited);
    tcase_add_test(tests, the_time_is_the_cubes_at_the_last_rate);
    tcase_add_test(tests, a_cube_that_is_already_scrambled_is_timed_without_inspection);
    tcase_add_test(tests, one_turn_is_no_solve);
    sc_test_add_table(tests, an_easy_state_is_not_timed_however_it_came_about, too_easy);
    tcase_add_loop_test(tests, an_algorithm_turned_twice_is_no_solve, 0, 2);
    tcase_add_test(tests, seven_turns_are_never_enough);
    tcase_add_test(tests, a_pocket_cube_must_be_four_turns_out);
    tcase_add_loop_test(tests, only_a_guess_at_either_end_makes_an_estimate, 0, 4);
    tcase_add_test(tests, a_smart_timers_time_is_no_estimate);
    tcase_add_loop_test(tests, giving_up_is_a_dnf_even_before_a_turn, 0, 2);
    tcase_add_test(tests, another_cube_does_not_finish_the_solve);
    tcase_add_loop_test(tests, a_rest_ends_a_free_scramble, 0, 2);
    tcase_add_test(tests, a_rest_does_not_end_a_slip);
    sc_test_add_table(tests, a_gap_marks_the_solve, gaps);
    tcase_add_test(tests, losing_the_first_turns_marks_the_solve);
    tcase_add_test(tests, marking_solved_in_inspection_is_no_solve);
    tcase_add_test(tests, an_endless_solve_is_marked);
    sc_test_add_table(tests, a_smart_timer_gives_the_time_and_the_cube_the_penalty, stops);
    tcase_add_test(tests, the_first_turn_may_overtake_the_timer);
    tcase_add_loop_test(tests, the_cube_takes_over_from_a_timer_that_is_reset_or_gone, 0, 2);
    tcase_add_test(tests, a_smart_timer_needs_no_cube);
    sc_test_add_table(tests, blindfolded_keys_give_the_time_and_the_cube_the_penalty, blind_ends);
    tcase_add_test(tests, blindfolded_a_turn_does_not_start_the_clock_nor_a_held_key_stop_it);
    tcase_add_loop_test(tests, a_turn_after_the_key_counts_only_if_it_was_on_its_way, 0, 2);
    tcase_add_test(tests, a_solve_has_the_gyroscopes_samples_from_just_before_its_start);
    tcase_add_test(tests, time_passes_while_a_gyroscope_streams);
}

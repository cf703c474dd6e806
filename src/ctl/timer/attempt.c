/* SPDX-License-Identifier: MIT */
/* One attempt, from scramble to solved. */

#include "ctl/timer/attempt.h"

#include "analysis/gyro.h"

/* A rest this long ends a scramble that we cannot follow. */
#define SCRAMBLE_REST_US (2 * G_TIME_SPAN_SECOND)

/* A cube and a timer are two links, so their news may be this far out of order. */
#define LINK_SLACK_US G_TIME_SPAN_SECOND

/* No frame says that a timer has left, so a solved cube waits only this long for its result. */
#define TIMER_PATIENCE_US (10 * G_TIME_SPAN_SECOND)

/* A cube without a clock dates a turn by its arrival, which may be this long after the key. */
#define KEY_SLACK_US (100 * G_TIME_SPAN_MILLISECOND)

static void enter(ScAttempt *attempt, ScAttemptPhase phase, gint64 time_us)
{
    if (phase == SC_ATTEMPT_INSPECTING && attempt->discipline.blind)
        phase = SC_ATTEMPT_READY;
    attempt->phase = phase;
    attempt->since_us = time_us;
}

static gboolean is_solved(const ScAttempt *attempt)
{
    return sc_cube_is_solved(&attempt->cube);
}

static gboolean is_running(const ScAttempt *attempt)
{
    return attempt->phase == SC_ATTEMPT_SOLVING || attempt->phase == SC_ATTEMPT_STOPPED;
}

static gboolean is_scrambled(const ScAttempt *attempt)
{
    return attempt->phase == SC_ATTEMPT_READY || attempt->phase == SC_ATTEMPT_INSPECTING;
}

/* Whether a solve may start from here. If a cuber has strayed to too easy a state, leads back. */
static gboolean accept_scramble(ScAttempt *attempt)
{
    ScGuide *guide = &attempt->guide;

    if (!attempt->connected || is_solved(attempt) || guide->n_moves == 0 ||
        sc_guide_is_complete(guide) || sc_solver_is_scrambled(attempt->solver, &attempt->cube))
        return TRUE;
    if (guide->abandoned)
        sc_guide_lead_back(guide, attempt->solver, &attempt->cube);
    return FALSE;
}

void sc_attempt_begin(ScAttempt *attempt, const ScMove *scramble, guint n_moves)
{
    ScCube solved = sc_cube_new(attempt->discipline.puzzle);

    sc_guide_init(&attempt->guide, &solved, scramble, n_moves);
    attempt->scrambled_in = (ScQuat){ 0 };
    attempt->phase =
        attempt->connected && !is_solved(attempt) ? SC_ATTEMPT_RESTORING : SC_ATTEMPT_SCRAMBLING;
}

int sc_attempt_inspection_penalty(const ScAttempt *attempt, gint64 inspection_ms)
{
    gint64 over_ms = inspection_ms - attempt->inspection_limit_ms;

    if (attempt->inspection_limit_ms == 0 || over_ms < 0)
        return 0;
    return over_ms < SC_WCA_PENALTY_MS ? SC_WCA_PENALTY_MS : SC_DNF;
}

/* The first turn may be a wide one, so the solve needs to know the hold from before it. */
static void keep_recent_samples(ScAttempt *attempt, gint64 start_us)
{
    const ScSample *end = attempt->recent + SC_ATTEMPT_RECENT_SAMPLES;

    for (const ScSample *sample = attempt->recent; sample < end; sample++) {
        if (sample + 1 == end || sample[1].time_us > start_us - SC_GYRO_LEAD_US)
            sc_solve_add_sample(&attempt->solve, sample->time_us, sample->orientation);
    }
}

static void note_orientation(ScAttempt *attempt, const ScFrame *frame)
{
    ScSample *newest = &attempt->recent[SC_ATTEMPT_RECENT_SAMPLES - 1];

    if (memcmp(newest->orientation, frame->orientation, sizeof newest->orientation) == 0)
        return;
    memmove(attempt->recent, attempt->recent + 1, sizeof attempt->recent - sizeof *newest);
    memcpy(newest->orientation, frame->orientation, sizeof newest->orientation);
    newest->time_us = frame->time_us;
    if (is_running(attempt))
        sc_solve_add_sample(&attempt->solve, frame->time_us, frame->orientation);
}

/* The scramble that is shown is turned with white up and green in front. */
static void note_scrambling(ScAttempt *attempt, const gint16 orientation[4])
{
    if (attempt->guide.n_done == 0 || attempt->guide.abandoned)
        attempt->scrambled_in = (ScQuat){ 0 };
    else if (attempt->guide.n_detour == 0)
        sc_gyro_add_to_mean(&attempt->scrambled_in, orientation);
}

static void start_solve(ScAttempt *attempt, gint64 time_us)
{
    gboolean has_cube = attempt->connected && !is_solved(attempt);
    ScSolve *solve = &attempt->solve;

    *solve = (ScSolve){
        .discipline = attempt->discipline,
        .has_cube = has_cube,
        .address = has_cube ? attempt->last.address : attempt->timer_address,
        .start = attempt->cube,
        .own_scramble = has_cube && !sc_guide_is_complete(&attempt->guide),
        .scrambled_in = attempt->scrambled_in,
        .inspection_ms = -1,
    };
    if (attempt->phase == SC_ATTEMPT_INSPECTING) {
        int penalty;

        solve->inspection_ms = MAX(time_us - attempt->since_us, 0) / 1000;
        penalty = sc_attempt_inspection_penalty(attempt, solve->inspection_ms);
        solve->dnf = penalty == SC_DNF;
        solve->penalty_ms = MAX(penalty, 0);
    }
    keep_recent_samples(attempt, time_us);
    attempt->start_us = time_us;
    enter(attempt, SC_ATTEMPT_SOLVING, time_us);
}

static void interrupt(ScAttempt *attempt, const char *why)
{
    if (is_running(attempt) && attempt->solve.has_cube && !attempt->solve.interrupted)
        attempt->solve.interrupted = why;
}

static gboolean is_one_turn_from_solved(const ScCube *cube)
{
    for (ScFace face = 0; face < SC_N_FACES; face++) {
        for (guint turns = 1; turns <= 3; turns++) {
            ScCube turned = *cube;

            sc_cube_turn(&turned, sc_move_new(face, turns));
            if (sc_cube_is_solved(&turned))
                return TRUE;
        }
    }
    return FALSE;
}

/* Until now, times_us has held the cube's own clock; its rate is best known at the end. */
static void correct_times(ScAttempt *attempt)
{
    ScSolve *solve = &attempt->solve;
    ScFrame turn = attempt->last;
    gint64 lead_us = MAX(attempt->first_turn.time_us - attempt->start_us, 0);

    for (guint i = 0; i < solve->n_turns; i++) {
        turn.cube_time_us = solve->times_us[i];
        solve->times_us[i] = lead_us + sc_cube_interval_us(attempt->first_turn.cube_time_us, &turn);
    }
    for (guint i = 0; i < solve->n_samples; i++)
        solve->samples[i].time_us -= attempt->start_us;
}

static void finish(ScAttempt *attempt)
{
    ScSolve *solve = &attempt->solve;

    correct_times(attempt);
    if (!solve->by_timer && !solve->by_key) {
        solve->estimated = solve->n_turns > 0 &&
                           (attempt->first_turn.flags | attempt->last.flags) & SC_FLAG_TIME_GUESSED;
        /* A cube's clock may start again with its link, so only the host's spans a gap. */
        gint64 length_us = solve->interrupted ? attempt->last.time_us - attempt->start_us
                                              : solve->times_us[solve->n_turns - 1];

        solve->time_ms = (MAX(length_us, 0) + 500) / 1000;
    } else if (solve->has_cube && !solve->interrupted && !is_solved(attempt)) {
        if (is_one_turn_from_solved(&attempt->cube))
            solve->penalty_ms += SC_WCA_PENALTY_MS;
        else
            solve->dnf = TRUE;
    }
    attempt->phase = SC_ATTEMPT_DONE;
}

static void finish_if_solved(ScAttempt *attempt)
{
    const ScSolve *solve = &attempt->solve;

    if (solve->has_cube && !is_solved(attempt))
        return;
    if (attempt->phase == SC_ATTEMPT_STOPPED) {
        finish(attempt);
    } else if (attempt->phase == SC_ATTEMPT_SOLVING && !solve->by_timer && !solve->by_key) {
        /* A cube that was one turn out has been tidied up, not solved. */
        if (solve->own_scramble && is_one_turn_from_solved(&solve->start)) {
            sc_guide_follow(&attempt->guide, SC_MOVE_NONE, &attempt->cube);
            attempt->phase = SC_ATTEMPT_SCRAMBLING;
        } else {
            finish(attempt);
        }
    }
}

static void note_turn(ScAttempt *attempt, const ScFrame *frame)
{
    ScSolve *solve = &attempt->solve;

    if (solve->n_turns == SC_SOLVE_MAX_TURNS) {
        interrupt(attempt, "too-long");
        return;
    }
    if (solve->n_turns == 0)
        attempt->first_turn = *frame;
    solve->moves[solve->n_turns] = frame->move;
    solve->times_us[solve->n_turns++] = frame->cube_time_us;
}

/* A turn, or a RESYNC for turns that were lost. */
static void take_turn(ScAttempt *attempt, const ScFrame *frame, const ScCube *cube)
{
    ScMove move = frame->type == SC_FRAME_MOVE ? frame->move : SC_MOVE_NONE;

    if (is_scrambled(attempt) && attempt->connected && !is_solved(attempt) &&
        !attempt->discipline.blind)
        start_solve(attempt, frame->time_us);
    if (attempt->phase == SC_ATTEMPT_STOPPED && attempt->solve.by_key &&
        frame->time_us - attempt->since_us > KEY_SLACK_US)
        finish(attempt);
    attempt->last_turn_us = frame->time_us;

    if (attempt->phase == SC_ATTEMPT_SCRAMBLING || is_scrambled(attempt)) {
        sc_guide_follow(&attempt->guide, move, cube);
        note_scrambling(attempt, frame->orientation);
        enter(attempt,
              sc_guide_is_complete(&attempt->guide) ? SC_ATTEMPT_INSPECTING : SC_ATTEMPT_SCRAMBLING,
              frame->time_us);
    } else if (move == SC_MOVE_NONE) {
        interrupt(attempt, "resync");
    } else if (is_running(attempt) && attempt->solve.has_cube) {
        note_turn(attempt, frame);
    }
}

/* The cube is in this state, and was not seen to get there. */
static void take_state(ScAttempt *attempt, const ScFrame *frame, const ScCube *cube)
{
    ScGuide *guide = &attempt->guide;

    if (attempt->phase != SC_ATTEMPT_SCRAMBLING && !is_scrambled(attempt))
        return;
    if (attempt->connected && sc_cube_equal(cube, &attempt->cube))
        return;
    attempt->connected = TRUE;
    attempt->cube = *cube;
    attempt->scrambled_in = (ScQuat){ 0 };
    sc_guide_follow(guide, SC_MOVE_NONE, cube);
    enter(attempt,
          (guide->abandoned || sc_guide_is_complete(guide)) && accept_scramble(attempt)
              ? SC_ATTEMPT_READY
              : SC_ATTEMPT_SCRAMBLING,
          frame->time_us);
}

/* Another cube takes over, with its arrival or a turn. A solve of the last one cannot go on. */
static void change_cube(ScAttempt *attempt, const ScFrame *frame, const ScCube *cube)
{
    ScCube before = *cube;

    if (frame->type == SC_FRAME_MOVE)
        sc_cube_turn(&before, sc_move_inverse(frame->move));
    if (!is_running(attempt) || attempt->solve.has_cube)
        attempt->phase = SC_ATTEMPT_SCRAMBLING;
    attempt->connected = FALSE;
    memset(attempt->recent, 0, sizeof attempt->recent);
    take_state(attempt, frame, &before);
}

static void take_cube_event(ScAttempt *attempt, const ScFrame *frame, const ScCube *cube)
{
    if (!sc_address_equal(&frame->address, &attempt->last.address))
        change_cube(attempt, frame, cube);
    note_orientation(attempt, frame);
    switch (frame->type) {
    case SC_FRAME_MOVE:
        take_turn(attempt, frame, cube);
        break;
    case SC_FRAME_RESYNC:
        if (is_running(attempt) || frame->value == SC_RESYNC_LOST)
            take_turn(attempt, frame, cube);
        else
            take_state(attempt, frame, cube);
        break;
    case SC_FRAME_DISCONNECTED:
        interrupt(attempt, "disconnect");
        attempt->connected = FALSE;
        attempt->scrambled_in = (ScQuat){ 0 }; /* its heading may start anew */
        return;
    case SC_FRAME_STREAM_START:
    case SC_FRAME_STREAM_UPDATE:
        sc_attempt_wait(attempt, frame->time_us); /* a gyroscope leaves no quiet moment for it */
        return;
    case SC_FRAME_QUERY_RESPONSE:
    case SC_FRAME_CONNECTED:
        take_state(attempt, frame, cube);
        break;
    default:
        return;
    }

    attempt->connected = TRUE;
    attempt->last = *frame;
    attempt->cube = *cube;
    if (attempt->phase == SC_ATTEMPT_RESTORING && is_solved(attempt))
        attempt->phase = SC_ATTEMPT_SCRAMBLING;
    finish_if_solved(attempt);
}

static gboolean may_start(ScAttempt *attempt)
{
    return is_scrambled(attempt) ||
           (attempt->phase == SC_ATTEMPT_SCRAMBLING && accept_scramble(attempt));
}

static void take_timer_start(ScAttempt *attempt, gint64 time_us)
{
    if (may_start(attempt))
        start_solve(attempt, time_us);
    else if (attempt->phase != SC_ATTEMPT_SOLVING || attempt->solve.by_key ||
             time_us - attempt->start_us > LINK_SLACK_US)
        return;
    attempt->solve.by_timer = TRUE;
}

/* The timer was reset or has left in mid-solve, so the cube's clock or a key takes over. */
static void lose_timer(ScAttempt *attempt)
{
    ScSolve *solve = &attempt->solve;

    solve->by_timer = FALSE;
    if (!solve->has_cube) {
        attempt->phase = SC_ATTEMPT_SCRAMBLING;
    } else if (attempt->discipline.blind) {
        solve->by_key = TRUE;
    } else if (solve->n_turns == 0 && !solve->interrupted) {
        attempt->phase = SC_ATTEMPT_READY;
    } else {
        if (solve->n_turns > 0)
            attempt->start_us = attempt->first_turn.time_us;
        finish_if_solved(attempt);
    }
}

static void take_timer_event(ScAttempt *attempt, const ScFrame *frame)
{
    guint phase = frame->move;

    if (attempt->phase == SC_ATTEMPT_SOLVING && attempt->solve.by_timer) {
        if (!sc_address_equal(&frame->address, &attempt->timer_address))
            return;
        if (phase == SC_PHASE_STOPPED) {
            attempt->solve.time_ms = frame->value;
            enter(attempt, SC_ATTEMPT_STOPPED, frame->time_us);
            finish_if_solved(attempt);
        } else if (phase == SC_PHASE_IDLE || phase == SC_PHASE_READY) {
            lose_timer(attempt);
        }
        return;
    }

    attempt->timer_seen = TRUE;
    attempt->timer_address = frame->address;
    if (phase == SC_PHASE_RUNNING)
        take_timer_start(attempt, frame->time_us);
    else if (phase == SC_PHASE_INSPECTION && may_start(attempt))
        enter(attempt, SC_ATTEMPT_INSPECTING, frame->time_us);
}

void sc_attempt_take(ScAttempt *attempt, const ScFrame *frame, const ScCube *cube)
{
    if (attempt->phase == SC_ATTEMPT_SCRAMBLING)
        sc_attempt_wait(attempt, frame->time_us);

    if (frame->type == SC_FRAME_OVERRUN)
        interrupt(attempt, "overrun");
    else if (cube)
        take_cube_event(attempt, frame, cube);
    else if (frame->type == SC_FRAME_TIMER)
        take_timer_event(attempt, frame);
}

void sc_attempt_press(ScAttempt *attempt, gint64 time_us)
{
    gboolean repeats = time_us - attempt->last_key_us < SC_KEY_REPEAT_US;
    ScSolve *solve = &attempt->solve;

    attempt->last_key_us = time_us;
    if (attempt->discipline.blind && attempt->connected && !is_solved(attempt) &&
        (is_scrambled(attempt) || attempt->guide.abandoned) && may_start(attempt)) {
        start_solve(attempt, time_us);
        solve->by_key = TRUE;
    } else if (attempt->phase == SC_ATTEMPT_SOLVING && solve->by_key &&
               (solve->n_turns > 0 || !repeats)) {
        solve->time_ms = (time_us - attempt->start_us + 500) / 1000;
        enter(attempt, SC_ATTEMPT_STOPPED, time_us);
        finish_if_solved(attempt);
    }
}

void sc_attempt_give_up(ScAttempt *attempt, gint64 time_us)
{
    correct_times(attempt);
    attempt->solve.time_ms = (MAX(time_us - attempt->start_us, 0) + 500) / 1000;
    attempt->solve.dnf = attempt->solve.given_up = TRUE;
    attempt->phase = SC_ATTEMPT_DONE;
}

void sc_attempt_wait(ScAttempt *attempt, gint64 now_us)
{
    gint64 rest_us = now_us - attempt->last_turn_us;

    if (attempt->phase == SC_ATTEMPT_SCRAMBLING) {
        if (attempt->guide.abandoned && rest_us >= SCRAMBLE_REST_US && accept_scramble(attempt))
            enter(attempt, SC_ATTEMPT_INSPECTING, attempt->last_turn_us);
    } else if (attempt->phase == SC_ATTEMPT_SOLVING) {
        if (attempt->solve.has_cube && is_solved(attempt) && rest_us >= TIMER_PATIENCE_US &&
            !attempt->discipline.blind)
            lose_timer(attempt);
    } else if (attempt->phase == SC_ATTEMPT_STOPPED) {
        if (now_us - attempt->since_us >= LINK_SLACK_US)
            finish(attempt);
    }
}

/* SPDX-License-Identifier: MIT */
/* One attempt, from scramble to solved, judged as the WCA would. Pure: time is an argument. */

#pragma once

#include "analysis/solve.h"
#include "frame/frame.h"
#include "solver/guide.h"

#define SC_WCA_INSPECTION_S 15
#define SC_WCA_PENALTY_MS 2000
#define SC_ATTEMPT_RECENT_SAMPLES 16

/* A key that is held down repeats within this time. */
#define SC_KEY_REPEAT_US (700 * G_TIME_SPAN_MILLISECOND)

typedef enum {
    SC_ATTEMPT_RESTORING, /* the last solve was given up, and the cube is yet to be solved */
    SC_ATTEMPT_SCRAMBLING,
    SC_ATTEMPT_READY, /* scrambled, and no inspection is timed */
    SC_ATTEMPT_INSPECTING,
    SC_ATTEMPT_SOLVING,
    SC_ATTEMPT_STOPPED, /* by a smart timer or a key; the last turns may still be on their way */
    SC_ATTEMPT_DONE,
} ScAttemptPhase;

typedef struct {
    ScDiscipline discipline;
    guint inspection_limit_ms; /* 0: no limit */
    const ScSolver *solver;    /* for that discipline's puzzle */

    ScAttemptPhase phase;
    gint64 since_us; /* when the phase began */
    ScGuide guide;
    ScSolve solve; /* complete once DONE */

    gboolean connected;
    ScFrame last; /* of the cube */
    ScCube cube;
    gboolean timer_seen;
    ScAddress timer_address;
    ScFrame first_turn;
    gint64 last_turn_us, start_us;
    gint64 last_key_us;
    ScQuat scrambled_in;                        /* as in a solve */
    ScSample recent[SC_ATTEMPT_RECENT_SAMPLES]; /* oldest first, on the host's clock */
} ScAttempt;

/* Starts one, on a zeroed struct or after DONE. Without moves, the cuber scrambles freely. */
void sc_attempt_begin(ScAttempt *attempt, const ScMove *scramble, guint n_moves);

/* The frames of one cube, with its state, and those of any smart timer, with NULL. */
void sc_attempt_take(ScAttempt *attempt, const ScFrame *frame, const ScCube *cube);

/* A key was pressed. That starts and stops a blindfold solve. */
void sc_attempt_press(ScAttempt *attempt, gint64 time_us);

/* Ends the solve that is under way, as a DNF. */
void sc_attempt_give_up(ScAttempt *attempt, gint64 time_us);

/* Says that nothing has happened up to @now_us. */
void sc_attempt_wait(ScAttempt *attempt, gint64 now_us);

/* What starting after @inspection_ms costs: 0, SC_WCA_PENALTY_MS or SC_DNF. */
int sc_attempt_inspection_penalty(const ScAttempt *attempt, gint64 inspection_ms);

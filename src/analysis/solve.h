/* SPDX-License-Identifier: MIT */
/* One solve, as it was measured. */

#pragma once

#include "base/address.h"
#include "cube/cube.h"
#include "cube/quat.h"

#define SC_SOLVE_MAX_TURNS 2000
#define SC_SOLVE_MAX_SAMPLES 8192

/* As a result or an average. */
#define SC_DNF (-1)

/* A cube without a clock may deliver the halves of a slice a connection interval or two apart. */
#define SC_SLICE_GAP_US (70 * G_TIME_SPAN_MILLISECOND)

/* Solves of one discipline share a file and their averages. */
typedef struct {
    ScPuzzle puzzle;
    gboolean blind;
} ScDiscipline;

/* What a gyroscope said. */
typedef struct {
    gint64 time_us;        /* since the start, and negative before it */
    gint16 orientation[4]; /* w, x, y and z, to any scale */
} ScSample;

typedef struct {
    ScDiscipline discipline;
    gboolean has_cube; /* FALSE: no cube was followed, so turns are none */
    ScAddress address; /* the cube's, or else the smart timer's */
    ScCube start;
    gboolean own_scramble; /* not the one that was shown */
    ScQuat scrambled_in;   /* the gyroscope's mean while that was turned, to any scale; or zeros */

    gint64 time_ms;
    gint64 inspection_ms; /* -1 if it was not timed */
    guint penalty_ms;
    gboolean dnf, given_up;
    gboolean by_timer, by_key;
    gboolean estimated; /* the time rests on a turn whose own time was guessed */

    /* Why turns are missing: "resync", "disconnect", "overrun" or "too-long". Else NULL. */
    const char *interrupted;

    guint n_turns;
    ScMove moves[SC_SOLVE_MAX_TURNS];
    gint64 times_us[SC_SOLVE_MAX_TURNS]; /* since the start */

    guint n_samples;
    ScSample samples[SC_SOLVE_MAX_SAMPLES];
} ScSolve;

static inline gint64 sc_solve_result_ms(const ScSolve *solve)
{
    return solve->dnf ? SC_DNF : solve->time_ms + solve->penalty_ms;
}

static inline gint64 sc_solve_turn_ms(const ScSolve *solve, guint turn)
{
    return (solve->times_us[turn] + 500) / 1000;
}

/* In a blindfold solve, the first turn ends memorising. */
static inline gint64 sc_solve_memo_ms(const ScSolve *solve)
{
    return solve->n_turns ? MIN(sc_solve_turn_ms(solve, 0), solve->time_ms) : solve->time_ms;
}

/*
 * How many turns from @first on, and before @end, could be one slice: 2, or 4 for R R L' L', or
 * else 0. They must follow each other within @gap_us.
 */
guint sc_solve_slice_length(const ScSolve *solve, guint first, guint end, gint64 gap_us);

/* Keeps a sample that differs from the last. When there is no more room, every other one goes. */
void sc_solve_add_sample(ScSolve *solve, gint64 time_us, const gint16 orientation[4]);

/* The "format" of a discipline's lines, and the name of its file. */
const char *sc_discipline_format(ScDiscipline discipline);
const char *sc_discipline_file_name(ScDiscipline discipline);

#define SC_N_DISCIPLINES (2 * SC_N_PUZZLES)

static inline ScDiscipline sc_discipline_nth(guint index)
{
    return (ScDiscipline){ .puzzle = index / 2, .blind = index % 2 };
}

/* Only the sighted 3×3×3 has methods and stages. */
static inline gboolean sc_discipline_has_stages(ScDiscipline discipline)
{
    return discipline.puzzle == SC_PUZZLE_3X3X3 && !discipline.blind;
}

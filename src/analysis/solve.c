/* SPDX-License-Identifier: MIT */
/* One solve, as it was measured. */

#include "analysis/solve.h"

#include <string.h>

static const struct {
    const char *format, *file_name;
} disciplines[SC_N_PUZZLES][2] = {
    [SC_PUZZLE_3X3X3] = { { "smartcube-solve", "solves.jsonl" },
                          { "smartcube-solve-blind", "solves-blind.jsonl" } },
    [SC_PUZZLE_2X2X2] = { { "smartcube-solve-2x2x2", "solves-2x2x2.jsonl" },
                          { "smartcube-solve-2x2x2-blind", "solves-2x2x2-blind.jsonl" } },
};

const char *sc_discipline_format(ScDiscipline discipline)
{
    return disciplines[discipline.puzzle][!!discipline.blind].format;
}

const char *sc_discipline_file_name(ScDiscipline discipline)
{
    return disciplines[discipline.puzzle][!!discipline.blind].file_name;
}

static gint64 gap_before_us(const ScSolve *solve, guint turn)
{
    return solve->times_us[turn] - solve->times_us[turn - 1];
}

static gboolean is_slice(const ScSolve *solve, guint first, guint length, guint end, gint64 gap_us)
{
    guint near = 0, far = 0;

    if (first + length > end)
        return FALSE;
    for (guint i = first + 1; i < first + length; i++) {
        if (gap_before_us(solve, i) > gap_us)
            return FALSE;
    }
    for (guint i = first; i < first + length; i++) {
        ScFace face = sc_move_face(solve->moves[first]);

        if (length == 4 && sc_move_turns(solve->moves[i]) == 2)
            return FALSE;
        if (sc_move_face(solve->moves[i]) == face)
            near += sc_move_turns(solve->moves[i]);
        else if (sc_move_face(solve->moves[i]) == sc_face_opposite(face))
            far += sc_move_turns(solve->moves[i]);
        else
            return FALSE;
    }
    return (length == 2 ? far > 0 && near > 0 : near % 4 == 2) && (near + far) % 4 == 0;
}

guint sc_solve_slice_length(const ScSolve *solve, guint first, guint end, gint64 gap_us)
{
    if (first + 2 > end || gap_before_us(solve, first + 1) > gap_us)
        return 0;
    if (!is_slice(solve, first, 2, end, gap_us))
        return is_slice(solve, first, 4, end, gap_us) ? 4 : 0;

    /* In R L' R, the middle turn goes with the nearer of the others. */
    if (is_slice(solve, first + 1, 2, end, gap_before_us(solve, first + 1) / 2 - 1) &&
        !is_slice(solve, first + 2, 2, end, gap_us))
        return 0;
    return 2;
}

void sc_solve_add_sample(ScSolve *solve, gint64 time_us, const gint16 orientation[4])
{
    static const gint16 no_gyroscope[4];
    ScSample sample = { .time_us = time_us };
    const gint16 *last =
        solve->n_samples ? solve->samples[solve->n_samples - 1].orientation : no_gyroscope;

    if (memcmp(orientation, last, sizeof no_gyroscope) == 0 ||
        memcmp(orientation, no_gyroscope, sizeof no_gyroscope) == 0)
        return;
    if (solve->n_samples == SC_SOLVE_MAX_SAMPLES) {
        solve->n_samples /= 2;
        for (guint i = 0; i < solve->n_samples; i++)
            solve->samples[i] = solve->samples[2 * i + 1];
    }
    memcpy(sample.orientation, orientation, sizeof sample.orientation);
    solve->samples[solve->n_samples++] = sample;
}

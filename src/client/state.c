/* SPDX-License-Identifier: MIT */
/* A cube's state, as a value. */

#include "base/error.h"
#include "client/private.h"
#include "formats/format.h"
#include "formats/moves.h"
#include "solver/solver.h"

G_DEFINE_BOXED_TYPE(SmartcubeState, smartcube_state, smartcube_state_copy, smartcube_state_free)

const ScState *sc_unwrap_state(const SmartcubeState *state)
{
    return &state->plain;
}

SmartcubeState *smartcube_state_new_solved(const char *puzzle, GError **error)
{
    ScPuzzle size = SC_PUZZLE_3X3X3;

    if (puzzle && !sc_puzzle_from_name(puzzle, &size, error))
        return sc_error_publish(error);
    return smartcube_state_copy(&(SmartcubeState){ { .cube = sc_cube_new(size) } });
}

static gboolean read_state(const char *format, const char *text, ScState *state, GError **error)
{
    ScPuzzle puzzle = state->cube.puzzle;

    if (!format)
        format = sc_format_guess_as(puzzle, text, error);
    return format && sc_format_read_as(puzzle, format, text, state, error) &&
           sc_cube_check(&state->cube, error);
}

SmartcubeState *smartcube_state_new_from_string(const char *puzzle, const char *format,
                                                const char *text, GError **error)
{
    g_autoptr(SmartcubeState) self = NULL;

    g_return_val_if_fail(text, NULL);

    self = smartcube_state_new_solved(puzzle, error);
    if (self && !read_state(format, text, &self->plain, error))
        return sc_error_publish(error);
    return g_steal_pointer(&self);
}

SmartcubeState *smartcube_state_copy(const SmartcubeState *self)
{
    g_return_val_if_fail(self, NULL);
    return g_memdup2(self, sizeof *self);
}

void smartcube_state_free(SmartcubeState *self)
{
    g_free(self);
}

static char *write_state(const ScState *state, const char *format, GError **error)
{
    const char *name = sc_format_find(format, error);
    g_autoptr(ScSolver) solver = NULL;
    g_autofree char *turns = NULL;
    g_autofree char *rotation = NULL;
    ScSolution solution;

    if (!name)
        return NULL;
    if (!g_str_equal(name, "moves"))
        return sc_format_write(name, state, error);

    solver = sc_solver_new(state->cube.puzzle, NULL);
    if (!sc_solver_reach(solver, &state->cube, &solution, error))
        return NULL;
    turns = sc_moves_to_text(solution.moves, solution.length);
    rotation = state->has_pose ? sc_pose_to_text(state->pose) : NULL;
    return g_strstrip(g_strconcat(turns, " ", rotation, NULL));
}

char *smartcube_state_to_string(const SmartcubeState *self, const char *format, GError **error)
{
    g_return_val_if_fail(self && format, NULL);
    return write_state(&self->plain, format, error) ?: sc_error_publish(error);
}

SmartcubeState *smartcube_state_apply_moves(const SmartcubeState *self, const char *moves,
                                            GError **error)
{
    g_autoptr(GByteArray) turns = NULL;
    SmartcubeState *after;

    g_return_val_if_fail(self && moves, NULL);

    turns = sc_moves_parse_as(self->plain.cube.puzzle, moves, NULL, error);
    if (!turns)
        return sc_error_publish(error);
    after = smartcube_state_copy(self);
    for (guint i = 0; i < turns->len; i++)
        sc_state_turn(&after->plain, turns->data[i]);
    return after;
}

gboolean smartcube_state_equal(const SmartcubeState *self, const SmartcubeState *other)
{
    g_return_val_if_fail(self && other, FALSE);
    return sc_cube_equal(&self->plain.cube, &other->plain.cube);
}

gboolean smartcube_state_is_solved(const SmartcubeState *self)
{
    g_return_val_if_fail(self, FALSE);
    return sc_cube_is_solved(&self->plain.cube);
}

const char *smartcube_state_get_puzzle(const SmartcubeState *self)
{
    g_return_val_if_fail(self, NULL);
    return sc_puzzle_name(self->plain.cube.puzzle);
}

/* SPDX-License-Identifier: MIT */
/* A run of events, written as the hands made them. */

#include "analysis/held.h"
#include "base/error.h"
#include "client/private.h"

static gboolean is_move(SmartcubeEvent *event)
{
    return smartcube_event_get_kind(event) == SMARTCUBE_EVENT_MOVE;
}

static const ScCube *cube_after(SmartcubeEvent *event)
{
    return &sc_unwrap_state(smartcube_event_get_state(event))->cube;
}

/* The solve starts with the move @first. @cube becomes the state at its end. */
static gboolean gather(SmartcubeEvent **events, gsize n_events, SmartcubeEvent *first,
                       ScSolve *solve, ScCube *cube, GError **error)
{
    const ScFrame *start = sc_unwrap_event(first);

    *cube = *cube_after(first);
    sc_cube_turn(cube, sc_move_inverse(start->move));
    solve->start = *cube;
    solve->discipline.puzzle = cube->puzzle;

    for (gsize i = 0; i < n_events; i++) {
        const ScFrame *frame = sc_unwrap_event(events[i]);

        if (!sc_address_equal(&frame->address, &start->address))
            continue;
        sc_solve_add_sample(solve, frame->time_us - start->time_us, frame->orientation);
        if (!is_move(events[i]))
            continue;

        sc_cube_turn(cube, frame->move);
        if (!sc_cube_equal(cube, cube_after(events[i])))
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "moves are missing after the first %u",
                           solve->n_turns);
        if (solve->n_turns == SC_SOLVE_MAX_TURNS)
            return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "there are over %d moves",
                           SC_SOLVE_MAX_TURNS);
        solve->moves[solve->n_turns] = frame->move;
        solve->times_us[solve->n_turns++] = smartcube_event_get_time_since(events[i], first);
    }
    return TRUE;
}

char *smartcube_moves_as_held(SmartcubeEvent **events, gsize n_events, GError **error)
{
    g_autofree ScSolve *solve = NULL;
    g_autoptr(ScHeld) held = NULL;
    gboolean has_method;
    gsize first = 0;
    ScStages stages;
    ScCube end;

    g_return_val_if_fail(events || n_events == 0, NULL);
    while (first < n_events && !is_move(events[first]))
        first++;
    if (first == n_events)
        return g_strdup("");

    solve = g_new0(ScSolve, 1);
    if (!gather(events, n_events, events[first], solve, &end, error))
        return sc_error_publish(error);
    has_method = sc_discipline_has_stages(solve->discipline) && sc_cube_is_solved(&end) &&
                 !sc_cube_is_solved(&solve->start);
    if (has_method)
        stages = sc_stages_find(solve, SC_METHOD_UNKNOWN);
    held = sc_held_new(solve, has_method ? &stages : NULL);
    return sc_held_text(held, 0, solve->n_turns, TRUE);
}

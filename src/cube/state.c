/* SPDX-License-Identifier: MIT */
/* All that a state format can say. */

#include "cube/state.h"

void sc_state_turn(ScState *state, ScMove move)
{
    guint8 *center = &state->centers[sc_move_face(move)];

    sc_cube_turn(&state->cube, move);
    if (state->has_centers && state->cube.puzzle == SC_PUZZLE_3X3X3)
        *center = (*center + sc_move_turns(move)) % 4;
}

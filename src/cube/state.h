/* SPDX-License-Identifier: MIT */
/* All that a state format can say: the pieces, the centres, and how it is held. */

#pragma once

#include "cube/cube.h"

/* Which centres are on top and on the left. A 2×2×2's are thought of as fixed to DBL. */
typedef struct {
    ScFace up, left;
} ScPose;

typedef struct {
    ScCube cube; /* relative to the centres, whatever the pose */
    gboolean has_centers;
    guint8 centers[SC_N_FACES]; /* clockwise quarter turns by ScFace; zeros if unknown */
    gboolean has_pose;
    ScPose pose;
} ScState;

void sc_state_turn(ScState *state, ScMove move);

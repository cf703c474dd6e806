/* SPDX-License-Identifier: MIT */
/* The cube's 48 symmetries: 24 rotations, and the mirror image of each. */

#pragma once

#include "cube/state.h"

#define SC_N_ROTATIONS 24
#define SC_N_SYMMETRIES 48

/* What was on the side f goes to the side to[f]. */
typedef struct {
    guint8 to[SC_N_FACES];
} ScSymmetry;

extern const ScSymmetry sc_symmetry_identity;
extern const ScSymmetry sc_symmetry_mirror; /* left to right */

/* The identity is first, and the rotations come before the mirror images. */
ScSymmetry sc_symmetry_nth(guint index);

/* The whole cube turned as @move turns its face: x for R, y2 for U2. */
ScSymmetry sc_symmetry_from_move(ScMove move);

/* The rotation from white up and green front to @pose, and the reverse. */
ScSymmetry sc_symmetry_from_pose(ScPose pose);
ScPose sc_symmetry_to_pose(ScSymmetry rotation);

/* @a, then @b. */
ScSymmetry sc_symmetry_multiply(ScSymmetry a, ScSymmetry b);
ScSymmetry sc_symmetry_inverse(ScSymmetry symmetry);
gboolean sc_symmetry_equal(ScSymmetry a, ScSymmetry b);

/* Where it takes the pieces. A mirror image has corner orientations from 3 to 5. */
ScCube sc_symmetry_to_cube(ScSymmetry symmetry);

/* The clockwise quarter turns that the centre of @face gains on its way to its new side. */
guint sc_symmetry_center_twist(ScSymmetry rotation, ScFace face);

/*
 * Images under a symmetry. If some moves lead to a state, their images lead to its image: in the
 * mirror, R U becomes L' U'.
 */
ScMove sc_symmetry_map_move(ScSymmetry symmetry, ScMove move);
ScCube sc_symmetry_map_cube(ScSymmetry symmetry, const ScCube *cube);
ScState sc_symmetry_map_state(ScSymmetry symmetry, const ScState *state);

/*
 * The corners alone, as a 2×2×2: turned as a whole until DBL is home. A state's pose turns the
 * other way, so it looks as it did. The corners must have passed sc_cube_check_pieces().
 */
ScCube sc_cube_to_pocket(const ScCube *cube);
ScState sc_state_to_pocket(const ScState *state);

/* The centre in front, and the pose that has it there. @front must be next to @up. */
ScFace sc_pose_front(ScPose pose);
ScPose sc_pose_from_front(ScFace up, ScFace front);

/* SPDX-License-Identifier: MIT */
/* Move sequences for the 3×3×3, in WCA and SiGN notation. */

#pragma once

#include "cube/state.h"

/*
 * The face turns (ScMove) that a cube's sensors would see, if it started white up and green
 * front: "M" gives L' and R, and "y R" gives B. @pose, unless NULL, gets how the cube is held
 * afterwards. The caller frees the result.
 */
GByteArray *sc_moves_parse(const char *text, ScPose *pose, GError **error);

/* The solved cube after @text, with its centres and pose. */
gboolean sc_moves_to_state(const char *text, ScState *state, GError **error);

/* Such as "R U2 F'". The caller frees the result. */
char *sc_moves_to_text(const ScMove *moves, guint count);

/* The fewest rotations from white up and green front to @pose, such as "x y'". Likewise. */
char *sc_pose_to_text(ScPose pose);

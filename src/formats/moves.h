/* SPDX-License-Identifier: MIT */
/* Move sequences for cubes, in WCA and SiGN notation. */

#pragma once

#include "cube/state.h"

/*
 * The face turns (ScMove) that a cube's sensors would see, if it started white up and green
 * front: "M" gives L' and R, and "y R" gives B. @pose, unless NULL, gets how the cube is held
 * afterwards. The caller frees the result.
 */
GByteArray *sc_moves_parse(const char *text, ScPose *pose, GError **error);

/* The same for either size. A 2×2×2 has no slices or wide turns, and gives only U, R and F. */
GByteArray *sc_moves_parse_as(ScPuzzle puzzle, const char *text, ScPose *pose, GError **error);

/* As sc_moves_parse(), with this bit in the first of two moves that are one slice's. */
#define SC_MOVE_BEGINS_SLICE 0x80
GByteArray *sc_moves_parse_marking_slices(const char *text, GError **error);

/* The solved cube after @text, with its centres and pose. */
gboolean sc_moves_to_state_as(ScPuzzle puzzle, const char *text, ScState *state, GError **error);

/* What the person who typed @text may have meant otherwise, or NULL. The caller frees it. */
char *sc_moves_warning(const char *text);

/* Such as "R U2 F'". The caller frees the result. */
char *sc_moves_to_text(const ScMove *moves, guint count);

/* The fewest rotations from white up and green front to @pose, such as "x y'". Likewise. */
char *sc_pose_to_text(ScPose pose);

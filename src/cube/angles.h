/* SPDX-License-Identifier: MIT */
/* Faces in mid-turn. */

#pragma once

#include "cube/move.h"

/* A move counts once its face has passed halfway, so a face is seldom further than this. */
#define SC_ANGLE_HALFWAY 44

/* In degrees clockwise from the state, by ScFace. At most one face and its opposite are not 0. */
typedef struct {
    gint8 degrees[SC_N_FACES];
} ScAngles;

/* From what sensors say: keeps the axis of the face that is furthest, up to a quarter turn. */
ScAngles sc_angles_new(const int degrees[SC_N_FACES]);

/* The axis that is in mid-turn, by its first face: U, L or F. -1 if all are in place. */
int sc_angles_axis(ScAngles angles);

/* The most that any face differs, in degrees. */
guint sc_angles_distance(ScAngles a, ScAngles b);

/* The state takes @move. A face that was on its way is now just past halfway; all else rests. */
void sc_angles_turn(ScAngles *angles, ScMove move);

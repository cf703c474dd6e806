/* SPDX-License-Identifier: MIT */
/* The 24 rotations as small numbers, with tables for what the analysis does at every turn. */

#pragma once

#include "cube/quat.h"
#include "cube/symmetry.h"

/*
 * As sc_symmetry_nth() counts them, so 0 is none. A hold is the rotation from white up and green
 * in front: it takes each centre to its place in the hands.
 */
typedef guint8 ScRotation;

/* One bit for each. */
typedef guint32 ScRotationSet;

#define SC_ALL_ROTATIONS ((1U << SC_N_ROTATIONS) - 1)

typedef struct {
    guint8 to[SC_N_ROTATIONS][SC_N_FACES];
    ScRotation product[SC_N_ROTATIONS][SC_N_ROTATIONS]; /* the first, then the second */
    ScRotation inverse[SC_N_ROTATIONS];
    ScRotation with_move[4 * SC_N_FACES]; /* x for R */
    ScQuat quat[SC_N_ROTATIONS];
} ScRotations;

const ScRotations *sc_rotations(void);

/* The shortest way to write it, such as "z2" or "x y'". */
const char *sc_rotation_name(ScRotation rotation);

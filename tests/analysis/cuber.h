/* SPDX-License-Identifier: MIT */
/* A simulated cuber: makes of written moves what a cube's sensors would report. */

#pragma once

#include "analysis/solve.h"

#define CROSS "F2 R' B L2 "
#define PAIRS "R U R'  U L' U' L  U R' U R  U2 L U L' "
#define OLL "U R U R' U R U2 R' "
#define PLL "U R U R' U' R' F R2 U' R' U' R U R' F' U "

#define FIRST_BLOCK "D R' F2 U B' "
#define SECOND_BLOCK "U r U' M' U2 R' U r' U R U' r' "
#define CMLL "U F R U R' U' F' "
#define LSE "M' U M U' M2 U M' U2 M U M2 "

typedef struct {
    guint turn_ms;      /* from one quarter turn to the next */
    guint slice_ms;     /* between a slice's halves */
    guint sample_ms;    /* between the gyroscope's samples; 0 without one */
    double heading;     /* in degrees, as are these two */
    double drift_per_s; /* of the heading */
    double wobble;
    guint seed;
} Cuber;

/* The solve that @text ends. Its leading rotations come before the start. It lasts until the next.
 */
ScSolve *cuber_solve(const Cuber *cuber, const char *text);

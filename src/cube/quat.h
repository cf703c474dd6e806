/* SPDX-License-Identifier: MIT */
/* Rotations as unit quaternions. */

#pragma once

#include <glib.h>

/*
 * An orientation turns cube vectors (x through R, y through U, z through F) into the viewer's
 * frame (x right, y up, z toward the viewer). White up and green front is the identity.
 */
typedef struct {
    double w, x, y, z;
} ScQuat;

#define SC_QUAT_IDENTITY ((ScQuat){ 1, 0, 0, 0 })

/* The rotation @b, then @a. */
ScQuat sc_quat_multiply(ScQuat a, ScQuat b);
ScQuat sc_quat_inverse(ScQuat q);

/* Anticlockwise about the unit vector (x, y, z), seen from its tip. */
ScQuat sc_quat_from_axis(double x, double y, double z, double radians);

/* Makes the length 1. Refuses what no sensor would send: a length off by a fifth, or NaN. */
gboolean sc_quat_normalize(ScQuat *q);

/* The angle of the shortest rotation from one to the other, 0 to π. */
double sc_quat_angle(ScQuat a, ScQuat b);

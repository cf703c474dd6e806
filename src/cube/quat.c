/* SPDX-License-Identifier: MIT */
/* Rotations as unit quaternions. */

#include "cube/quat.h"

#include <math.h>

static double dot(ScQuat a, ScQuat b)
{
    return a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
}

ScQuat sc_quat_multiply(ScQuat a, ScQuat b)
{
    return (ScQuat){
        a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
        a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
        a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
        a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
    };
}

ScQuat sc_quat_inverse(ScQuat q)
{
    return (ScQuat){ q.w, -q.x, -q.y, -q.z };
}

ScQuat sc_quat_from_axis(double x, double y, double z, double radians)
{
    double sine = sin(radians / 2);

    return (ScQuat){ cos(radians / 2), x * sine, y * sine, z * sine };
}

gboolean sc_quat_normalize(ScQuat *q)
{
    double length = sqrt(dot(*q, *q));

    if (!(fabs(length - 1) < 0.2))
        return FALSE;

    *q = (ScQuat){ q->w / length, q->x / length, q->y / length, q->z / length };
    return TRUE;
}

double sc_quat_angle(ScQuat a, ScQuat b)
{
    return 2 * acos(fmin(fabs(dot(a, b)), 1));
}

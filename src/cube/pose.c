/* SPDX-License-Identifier: MIT */
/* Which of the 24 ways to hold a cube an orientation stands for. */

#include "cube/pose.h"

#include <math.h>

/* So a quarter rotation changes the pose at 50°, and changes it back at 40°. */
#define HYSTERESIS_RADIANS (10 * G_PI / 180)

/* Where each face looks, as a quaternion without a real part. */
static const ScQuat normals[SC_N_FACES] = {
    [SC_FACE_U] = { 0, 0, 1, 0 }, [SC_FACE_L] = { 0, -1, 0, 0 }, [SC_FACE_F] = { 0, 0, 0, 1 },
    [SC_FACE_R] = { 0, 1, 0, 0 }, [SC_FACE_B] = { 0, 0, 0, -1 }, [SC_FACE_D] = { 0, 0, -1, 0 },
};

/* The angle of the rotation that is left, from the trace of its matrix. */
static double angle_from(ScPose pose, const ScQuat seen[SC_N_FACES])
{
    ScQuat front = sc_quat_multiply(seen[pose.up], seen[pose.left]); /* their cross product */
    double trace = seen[pose.up].y - seen[pose.left].x + front.z;

    return acos(CLAMP((trace - 1) / 2, -1, 1));
}

void sc_pose_follow(ScState *state, ScQuat orientation)
{
    ScQuat seen[SC_N_FACES];
    double best = INFINITY;

    for (ScFace face = 0; face < SC_N_FACES; face++)
        seen[face] = sc_quat_multiply(sc_quat_multiply(orientation, normals[face]),
                                      sc_quat_inverse(orientation));

    if (state->has_pose)
        best = angle_from(state->pose, seen) - HYSTERESIS_RADIANS;
    state->has_pose = TRUE;

    for (ScFace up = 0; up < SC_N_FACES; up++) {
        for (ScFace left = 0; left < SC_N_FACES; left++) {
            ScPose pose = { up, left };

            if (left != up && left != sc_face_opposite(up) && angle_from(pose, seen) < best) {
                best = angle_from(pose, seen);
                state->pose = pose;
            }
        }
    }
}

ScQuat sc_pose_to_quat(ScPose pose)
{
    ScQuat up = normals[pose.up], left = normals[pose.left];
    ScQuat q = pose.up == SC_FACE_U   ? SC_QUAT_IDENTITY
               : pose.up == SC_FACE_D ? sc_quat_from_axis(1, 0, 0, G_PI)
                                      : sc_quat_from_axis(-up.z, 0, up.x, G_PI_2);

    /* That brings the top into place, and a rotation about y the left. */
    left = sc_quat_multiply(sc_quat_multiply(q, left), sc_quat_inverse(q));
    return sc_quat_multiply(sc_quat_from_axis(0, 1, 0, atan2(-left.z, -left.x)), q);
}

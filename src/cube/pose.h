/* SPDX-License-Identifier: MIT */
/* Which of the 24 ways to hold a cube an orientation stands for. */

#pragma once

#include "cube/quat.h"
#include "cube/state.h"

/* The nearest one; but a pose that @state already has stays until another is clearly nearer. */
void sc_pose_follow(ScState *state, ScQuat orientation);

/* The rotation from white up and green front to @pose. */
ScQuat sc_pose_to_quat(ScPose pose);

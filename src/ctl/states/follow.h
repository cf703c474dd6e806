/* SPDX-License-Identifier: MIT */
/* smartcubectl solve --follow: leads the live cube to a state, one turn at a time. */

#pragma once

#include "ctl/command.h"
#include "cube/cube.h"

/*
 * The call's argument is the device. Without @goal, a cube of any size is led to solved. FALSE
 * without @error if the user quits on the way.
 */
gboolean sc_follow(const ScCall *call, const ScCube *goal, GError **error);

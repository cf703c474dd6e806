/* SPDX-License-Identifier: MIT */
/* A cube unfolded, for a terminal: white on top, then orange, green, red and blue, then yellow. */

#pragma once

#include "client/smartcube.h"

/*
 * A line for each row of stickers, and two more if @roomy. Without colour, each sticker is its
 * colour's initial.
 */
void sc_net_append(GString *text, const SmartcubeState *state, gboolean roomy);

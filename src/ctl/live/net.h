/* SPDX-License-Identifier: MIT */
/* A cube unfolded, for a terminal: white on top, then orange, green, red and blue, then yellow. */

#pragma once

#include "cube/cube.h"

/* Nine lines, or eleven if @roomy. Without colour, each sticker is its colour's initial. */
void sc_net_append(GString *text, const ScCube *cube, gboolean roomy);

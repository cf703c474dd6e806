/* SPDX-License-Identifier: MIT */
/* Points to the mistake in a state that a person has entered. */

#pragma once

#include "cube/cube.h"

/*
 * As sc_cube_check(), and names the piece at fault where it stands out. To the laws of the cube one
 * flipped edge is as good as another, so it is sought by comparing with @likely and with solved.
 */
gboolean sc_cube_check_naming_pieces(const ScCube *cube, const ScCube *likely, GError **error);

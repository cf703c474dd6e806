/* SPDX-License-Identifier: MIT */
/* The turns that lead a page over a gap. */

#pragma once

#include "cube/cube.h"

/*
 * Quarter turns, as an array of ScMove. Unless they are the one short way, none of them solves
 * the cube, since the page would record a solve that nobody timed: so it is NULL if @to is solved.
 * It blocks while it builds the solver's tables.
 */
GArray *sc_way_find(const ScCube *from, const ScCube *to);

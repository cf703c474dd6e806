/* SPDX-License-Identifier: MIT */
/* Reid's order of the pieces, which Twizzle and KPuzzle use. */

#pragma once

#include "cube/cube.h"

/*
 * Renumbers slots and pieces from Kociemba's order to Reid's, or back: the two differ by swaps.
 * Corners: UFR URB UBL ULF DRF DFL DLB DBR. Edges: UF UR UB UL DF DR DB DL FR FL BR BL.
 */
static inline ScCube sc_reid_swap(const ScCube *cube)
{
    static const guint8 corners[SC_N_CORNERS] = { 0, 3, 2, 1, 4, 5, 6, 7 };
    static const guint8 edges[SC_N_EDGES] = { 1, 0, 3, 2, 5, 4, 7, 6, 8, 9, 11, 10 };
    ScCube swapped = *cube;

    for (guint slot = 0; slot < SC_N_CORNERS; slot++) {
        swapped.cp[slot] = corners[cube->cp[corners[slot]]];
        swapped.co[slot] = cube->co[corners[slot]];
    }
    for (guint slot = 0; slot < SC_N_EDGES; slot++) {
        swapped.ep[slot] = edges[cube->ep[edges[slot]]];
        swapped.eo[slot] = cube->eo[edges[slot]];
    }
    return swapped;
}

/* SPDX-License-Identifier: MIT */
/* A solve as a cuber would write it down. Pure. */

#pragma once

#include "ctl/timer/splits.h"

/*
 * The moves of each stage, as SC_N_STAGES strings for g_strfreev(). Sensors see a slice as two
 * opposite faces turning together; here it is M, E or S. A slice carries the centres along, so
 * later moves are named by where their face is then, for a cube that started white up and green
 * in front.
 */
char **sc_reconstruct(const ScSolve *solve, const ScSplits *splits);

/* A link that plays those stages, for the caller to free. */
char *sc_twizzle_link(const char *scramble, char *const *stages);

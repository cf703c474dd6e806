/* SPDX-License-Identifier: MIT */
/* Moves as held: what the hands did, worked out from what the sensors said. */

#pragma once

#include "analysis/stages.h"

typedef struct ScHeld ScHeld;

/*
 * With slices, wide turns and rotations. The gyroscope tells the hold if the solve has samples,
 * and else the method does. Without @stages either, the cube starts white up and green in front.
 * Whatever is written does to the cube what the sensors said.
 */
ScHeld *sc_held_new(const ScSolve *solve, const ScStages *stages);

/* With slices alone, from white up and green in front. None spans the end of one of @stages. */
ScHeld *sc_held_new_plain(const ScSolve *solve, const ScStages *stages);

void sc_held_free(ScHeld *held);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScHeld, sc_held_free)

/* The rotation before the first turn, such as "z2", or "". */
const char *sc_held_opening(const ScHeld *held);

/* The moves that the solve's turns from @first to before @end are part of. The caller frees it. */
char *sc_held_text(const ScHeld *held, guint first, guint end, gboolean with_opening);

typedef struct {
    guint qtm; /* quarter turns of outer faces: R2 and M are two each */
    guint htm; /* R2 is one, and M two */
    guint stm; /* each is one */
    guint etm; /* and so is a rotation, after the opening */
} ScMetrics;

ScMetrics sc_held_count(const ScHeld *held, guint first, guint end);

/* SPDX-License-Identifier: MIT */
/* Which of the 24 holds a gyroscope saw, and when. */

#pragma once

#include "analysis/rotation.h"
#include "analysis/solve.h"

/* How long before a turn's packet the core may start to move with it. */
#define SC_GYRO_LEAD_US (260 * G_TIME_SPAN_MILLISECOND)

typedef struct ScGyro ScGyro;

/* Adds a sample to a sum that starts as zeros. */
void sc_gyro_add_to_mean(ScQuat *sum, const gint16 q[4]);

/* NULL unless the solve has samples that differ. It borrows them. */
ScGyro *sc_gyro_new(const ScSolve *solve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScGyro, g_free)

/* Whether the scramble told where the cuber sits. */
gboolean sc_gyro_has_heading(const ScGyro *gyro);

/*
 * The holds that the core was near, just before or just after a move that was reported at
 * @time_us. Without a heading, they are right only relative to each other.
 */
ScRotationSet sc_gyro_before(const ScGyro *gyro, gint64 time_us);
ScRotationSet sc_gyro_after(const ScGyro *gyro, gint64 time_us);

/* SPDX-License-Identifier: MIT */
/* The saved solves that the timer's options choose. */

#pragma once

#include "analysis/history.h"
#include "ctl/timer/journal.h"
#include "ctl/timer/options.h"

/* Sets the options' address, if the call names a device. Only a name needs the daemon. */
gboolean sc_saved_choose_device(ScTimerOptions *options, const ScCall *call, GError **error);

/* The results of the last few hundred. Tells of lines that are no solves, if it is to @warn. */
ScHistory *sc_saved_latest(const ScTimerOptions *options, ScDiscipline discipline, gboolean warn,
                           GError **error);

/* Does --history, --export or --amend. */
gboolean sc_saved_run(ScTimerOptions *options, const ScCall *call, GError **error);

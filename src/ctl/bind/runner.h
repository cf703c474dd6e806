/* SPDX-License-Identifier: MIT */
/* Runs the commands of bindings, so that none holds up another or the cube. */

#pragma once

#include "ctl/bind/binding.h"

typedef struct ScRunner ScRunner;

ScRunner *sc_runner_new(void);
void sc_runner_free(ScRunner *runner); /* what is running runs on */

/* Takes @environment over. Whatever goes wrong is a warning on standard error. */
void sc_runner_start(ScRunner *runner, const ScBinding *binding, GStrv environment);

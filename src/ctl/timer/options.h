/* SPDX-License-Identifier: MIT */
/* What smartcubectl timer is asked for. */

#pragma once

#include "analysis/stages.h"
#include "ctl/command.h"

typedef struct {
    gboolean json, scramble_freely, no_save, history, bell;
    char *scramble, *path, *socket_path, *export, *amend, *seed; /* NULL unless given */
    ScAddressText address; /* of the only device whose saved solves count, or "" */
    int inspection_s;
    int n_solves; /* 0: no end */
    ScMethod method;
    ScDiscipline discipline; /* until a cube of another size is there */
} ScTimerOptions;

gboolean sc_timer_options_parse(ScTimerOptions *options, ScCall *call, GError **error);
void sc_timer_options_clear(ScTimerOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScTimerOptions, sc_timer_options_clear)

/* The turns of --scramble on that puzzle, for the caller to free. */
GByteArray *sc_timer_options_scramble(const ScTimerOptions *options, ScPuzzle puzzle,
                                      GError **error);

/* The solves file, for the caller to free. */
char *sc_timer_options_path(const ScTimerOptions *options, ScDiscipline discipline);

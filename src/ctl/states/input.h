/* SPDX-License-Identifier: MIT */
/* The states that a command is given, as arguments or on standard input. */

#pragma once

#include "ctl/command.h"
#include "cube/state.h"

typedef struct {
    ScState state;
    const char *format; /* that it was in */
    guint64 line;       /* where it starts; 0 for an argument */
} ScInput;

/* An error is reported with the input's line, and reading goes on. */
typedef gboolean (*ScInputFunc)(const ScInput *input, gpointer data, GError **error);

/*
 * Calls @func for each state, in the format @from or, if that is NULL, in whichever it seems to
 * be. The arguments together are one value; with none, or "-", standard input has one a line.
 * Stops early once standard output fails. Returns FALSE if any error was reported.
 */
gboolean sc_input_each(const ScCall *call, const char *from, ScInputFunc func, gpointer data);

void sc_input_report(guint64 line, const char *message);
void sc_input_warn(guint64 line, const char *warning); /* NULL: nothing */

/* Reports what whoever typed the moves @text may have meant otherwise. */
void sc_input_warn_of_moves(guint64 line, const char *text);

/*
 * Gives @name as sc_format_names() has it. One that is unknown, or cannot hold the call's puzzle,
 * is a usage error. NULL passes.
 */
gboolean sc_input_find_format(const ScCall *call, const char *name, const char **format,
                              GError **error);

/* The value of @option, which may be NULL, and is then left alone. */
gboolean sc_input_number(const char *option, const char *text, guint64 *number, GError **error);

/* What scrambles are drawn from, given the value of --seed or NULL. The caller frees it. */
GRand *sc_input_random(const char *seed_text, GError **error);

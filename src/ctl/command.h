/* SPDX-License-Identifier: MIT */
/* What every command of smartcubectl shares: its description, its options and how it fails. */

#pragma once

#include <gio/gio.h>

#include "base/error.h"
#include "cube/puzzle.h"

/* Public: scripts depend on them. */
typedef enum {
    SC_EXIT_DONE,
    SC_EXIT_FAILED,
    SC_EXIT_USAGE,     /* an error of G_OPTION_ERROR */
    SC_EXIT_NO_DAEMON, /* SMARTCUBE_ERROR_NO_DAEMON */
} ScExitStatus;

typedef struct ScCommand ScCommand;

/* One run of a command. sc_call_parse() completes it. */
typedef struct {
    const ScCommand *command;
    GBusType bus; /* G_BUS_TYPE_NONE: wherever the daemon is */
    gboolean json;
    gboolean for_programs; /* the output is not JSON, but no more meant for people */
    ScPuzzle puzzle;       /* a 3×3×3, unless SC_PUZZLE_OPTION was given */
    gboolean has_puzzle;
    char **arguments; /* ends with NULL; once parsed, holds only what is not an option */
    guint n_arguments;
} ScCall;

struct ScCommand {
    const char *name;
    const char *usage;   /* its arguments, such as "[DEVICE]"; may be NULL */
    const char *summary; /* at most 60 characters, without a full stop */
    const char *details; /* ends its --help; may be NULL */

    /*
     * Begins with sc_call_parse(). On FALSE, main() prints @error and derives the exit status from
     * it; a command that has already said what is wrong leaves @error unset.
     */
    gboolean (*run)(ScCall *call, GError **error);
};

/* A section of --help. */
typedef struct {
    const char *title;
    const ScCommand *const *commands; /* ends with NULL */
} ScCommandGroup;

extern const ScCommandGroup sc_device_commands, sc_live_commands, sc_state_commands,
    sc_doctor_commands;

/*
 * Takes @options (may be NULL), --bus, --json and --help out of the arguments, and refuses more
 * than @max_arguments others. G_OPTION_ARG_FILENAME gives a string as typed, in any locale.
 */
gboolean sc_call_parse(ScCall *call, const GOptionEntry *options, guint max_arguments,
                       GError **error);

/* The entry of --puzzle, for the commands that take it. */
#define SC_PUZZLE_OPTION(description)                                                              \
    {                                                                                              \
        "puzzle", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, sc_call_choose_puzzle,         \
            description, "3x3x3|2x2x2"                                                             \
    }
gboolean sc_call_choose_puzzle(const char *option, const char *name, gpointer data, GError **error);

/*
 * Whether a live cube of that size counts. A program may have been written for 3×3×3 cubes alone,
 * so it gets another only by --puzzle, or if that cube is @named.
 */
gboolean sc_call_takes_puzzle(const ScCall *call, const char *puzzle, gboolean named);

/* Text for people does not mention that a cube is a 3×3×3. */
static inline gboolean sc_puzzle_is_usual(const char *puzzle)
{
    return g_str_equal(puzzle, sc_puzzle_name(SC_PUZZLE_3X3X3));
}

/* For main(): as sc_call_parse(), for the options before the command's name. */
gboolean sc_call_parse_leading(ScCall *call, const GOptionEntry *options, GError **error);

/* As sc_fail(), for a mistake on the command line. */
gboolean sc_fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* SPDX-License-Identifier: MIT */
/* The command line of one command. */

#include "ctl/command.h"

gboolean sc_fail_usage(GError **error, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_propagate_error(error,
                      g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, values));
    va_end(values);
    return FALSE;
}

static gboolean choose_bus(const char *option, const char *name, gpointer data, GError **error)
{
    ScCall *call = data;

    if (g_str_equal(name, "session"))
        call->bus = G_BUS_TYPE_SESSION;
    else if (g_str_equal(name, "system"))
        call->bus = G_BUS_TYPE_SYSTEM;
    else
        return sc_fail_usage(error, "--bus must be session or system, not '%s'", name);
    return TRUE;
}

gboolean sc_call_choose_puzzle(const char *option, const char *name, gpointer data, GError **error)
{
    ScCall *call = data;

    call->has_puzzle = TRUE;
    return sc_puzzle_from_name(name, &call->puzzle, NULL) ||
           sc_fail_usage(error, "--puzzle must be 3x3x3 or 2x2x2, not '%s'", name);
}

gboolean sc_call_takes_puzzle(const ScCall *call, const char *puzzle, gboolean named)
{
    if (!call->has_puzzle && (named || !(call->json || call->for_programs)))
        return TRUE;
    return g_str_equal(puzzle, sc_puzzle_name(call->puzzle));
}

/* The first argument is the name of the program or of the command, and is dropped. */
static gboolean parse(ScCall *call, GOptionContext *context, const GOptionEntry *options,
                      GError **error)
{
    const GOptionEntry common[] = {
        { "bus", 0, 0, G_OPTION_ARG_CALLBACK, choose_bus, "Look for the daemon on this bus only",
          "session|system" },
        { "json", 0, 0, G_OPTION_ARG_NONE, &call->json, "Print JSON, for scripts", NULL },
        G_OPTION_ENTRY_NULL,
    };
    GOptionGroup *group = g_option_group_new(NULL, NULL, NULL, call, NULL);
    int count = (int) call->n_arguments;

    if (options)
        g_option_group_add_entries(group, options);
    g_option_group_add_entries(group, common);
    g_option_context_set_main_group(context, group);
    if (!g_option_context_parse(context, &count, &call->arguments, error))
        return FALSE;

    call->arguments[count] = NULL;
    call->arguments++;
    call->n_arguments = count - 1;

    /* GOption leaves this in place if something after it looks like an option. */
    for (guint i = 0; i < call->n_arguments && call->command; i++) {
        if (g_str_equal(call->arguments[i], "--")) {
            memmove(&call->arguments[i], &call->arguments[i + 1],
                    (call->n_arguments-- - i) * sizeof(char *));
            break;
        }
    }
    return TRUE;
}

gboolean sc_call_parse_leading(ScCall *call, const GOptionEntry *options, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);

    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_strict_posix(context, TRUE);
    return parse(call, context, options, error);
}

gboolean sc_call_parse(ScCall *call, const GOptionEntry *options, guint max_arguments,
                       GError **error)
{
    const ScCommand *command = call->command;
    g_autoptr(GOptionContext) context = g_option_context_new(command->usage);
    g_autofree char *summary = g_strconcat(command->summary, ".", NULL);

    g_option_context_set_summary(context, summary);
    g_option_context_set_description(context, command->details);
    if (!parse(call, context, options, error))
        return FALSE;
    if (call->n_arguments > max_arguments)
        return sc_fail_usage(error, "unexpected argument '%s'", call->arguments[max_arguments]);
    return TRUE;
}

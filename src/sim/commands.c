/* SPDX-License-Identifier: MIT */
/* Finds a text command and its device, checks its arguments, and explains it. */

#include "sim/commands.h"

static gboolean run_help(ScSimCall *call, GError **error);

static const ScSimCommand help_commands[] = {
    { "help", SC_ON_WORLD, 0, 1, run_help, "[COMMAND]", "list the commands, or explain one" },
    { 0 },
};

/* NULL past the last. */
static const ScSimCommand *command_at(guint index)
{
    const ScSimCommand *const tables[] = { sc_sim_device_commands, sc_hand_commands,
                                           sc_trouble_commands, sc_script_commands, help_commands };

    for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const ScSimCommand *command = tables[i]; command->name; command++) {
            if (index-- == 0)
                return command;
        }
    }
    return NULL;
}

static const ScSimCommand *find_command(const char *name, GError **error)
{
    for (guint i = 0; command_at(i); i++) {
        if (g_ascii_strcasecmp(command_at(i)->name, name) == 0)
            return command_at(i);
    }
    sc_fail(error, SC_ERROR_NOT_FOUND, "no command \"%s\"; try help", name);
    return NULL;
}

static char *format_usage(const ScSimCommand *command)
{
    return g_strchomp(g_strdup_printf("%s %s%s", command->name,
                                      command->target == SC_ON_WORLD ? "" : "[DEVICE] ",
                                      command->usage));
}

static gboolean run_help(ScSimCall *call, GError **error)
{
    g_autofree char *usage = NULL;
    const ScSimCommand *command;

    if (!call->args[0]) {
        for (guint i = 0; command_at(i); i++)
            sc_call_answer(call, command_at(i)->name);
        return TRUE;
    }
    command = find_command(call->args[0], error);
    if (!command)
        return FALSE;
    usage = format_usage(command);
    g_string_printf(call->outcome->value, "%s: %s", usage, command->summary);
    return TRUE;
}

char *sc_commands_describe(void)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; command_at(i); i++) {
        g_autofree char *usage = format_usage(command_at(i));

        g_string_append_printf(text, "  %-46s %s\n", usage, command_at(i)->summary);
    }
    return g_string_free(text, FALSE);
}

static gboolean check_kind(ScPeripheral *peripheral, ScTarget target, GError **error)
{
    const ScPersonaModel *model = peripheral->model;

    if (target == SC_ON_EITHER || target == SC_ON_DEVICE)
        return TRUE;
    if (target == SC_ON_REPLAY)
        return !model || sc_fail(error, SC_ERROR_NOT_SUPPORTED, "the device is not a replay");
    if (!model)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "a replay does only what was recorded");
    if (target != SC_ON_VIRTUAL && (target == SC_ON_TIMER) != sc_persona_model_is_timer(model))
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s is not a %s", model->id,
                       target == SC_ON_TIMER ? "timer" : "cube");
    return TRUE;
}

static gboolean take_device(ScSimCall *call, ScTarget target, GError **error)
{
    const char *word = NULL;

    if (target == SC_ON_WORLD)
        return TRUE;
    if (call->args[0] && sc_world_is_device_word(call->args[0]))
        word = *call->args++;
    else if (target == SC_ON_EITHER && call->world->devices->len != 1)
        return TRUE;

    call->device = sc_world_find(call->world, word, error);
    if (!call->device)
        return FALSE;
    call->peripheral = call->device->peripheral;
    return check_kind(call->peripheral, target, error);
}

gboolean sc_command_run(ScWorld *world, char **words, ScOutcome *outcome, GError **error)
{
    const ScSimCommand *command = find_command(words[0], error);
    g_autofree char **args = g_new0(char *, g_strv_length(words));
    ScSimCall call = { .world = world, .args = args, .outcome = outcome };
    guint n_args = 0;

    if (!command)
        return FALSE;
    for (char **word = words + 1; *word; word++) {
        if (g_ascii_strncasecmp(*word, "rate=", 5) != 0 ||
            !g_str_has_suffix(command->usage, SC_USAGE_RATE))
            args[n_args++] = *word;
        else if (!sc_parse_real(*word + 5, 0.01, 1e6, &call.rate_hz, error))
            return FALSE;
    }
    if (!take_device(&call, command->target, error))
        return FALSE;

    n_args = g_strv_length(call.args);
    if (n_args < command->min_args || n_args > command->max_args) {
        g_autofree char *usage = format_usage(command);

        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "usage: %s", usage);
    }
    if (!command->run(&call, error))
        return FALSE;
    if (call.device)
        sc_peripheral_update(call.peripheral);
    return TRUE;
}

/* SPDX-License-Identifier: MIT */
/* The simulator's command line. */

#include "sim/options.h"

#include "base/error.h"
#include "base/text.h"
#include "sim/commands.h"

#define MAX_SCRIPT_SIZE ((gsize) 16 << 20)

static gboolean on_device(const char *flag, const char *value, void *user, GError **error)
{
    ScOptions *options = user;
    ScDeviceOption device = { g_str_equal(flag, "-r") || g_str_equal(flag, "--replay"),
                              g_strdup(value) };

    g_array_append_val(options->devices, device);
    return TRUE;
}

static gboolean on_value(const char *flag, const char *value, void *user, GError **error)
{
    ScOptions *options = user;
    ScSetup *defaults = &options->defaults;
    g_autofree char *setting = g_strconcat(flag + strlen("--"), "=", value, NULL);
    gboolean ok;

    if (g_str_equal(flag, "--adapters"))
        ok = sc_parse_number(value, 0, SC_STAND_IN_MAX_ADAPTERS, &options->n_adapters, error);
    else if (g_str_equal(flag, "--controller"))
        ok = sc_parse_adapter(value, &options->controller, error);
    else if (g_str_equal(flag, "--seed"))
        ok = sc_parse_number(value, 0, G_MAXINT32, (gint32 *) &defaults->seed, error);
    else if (g_str_equal(flag, "--faults"))
        ok = sc_settings_parse(sc_trouble_settings, defaults, value, error);
    else
        ok = sc_settings_parse(sc_replay_settings, defaults, setting, error);
    if (!ok)
        g_prefix_error(error, "%s: ", flag);
    return ok;
}

static gboolean load_script(ScOptions *options, char **lines, GError **error)
{
    if (lines && options->script_name)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "give --script or --execute, not both");
    if (lines) {
        options->script_name = g_strdup("--execute");
        options->script = g_strjoinv("\n", lines);
    } else if (options->script_name) {
        options->script = sc_text_read_file(options->script_name, MAX_SCRIPT_SIZE, error);
        return options->script != NULL;
    }
    return TRUE;
}

static GOptionContext *new_context(ScOptions *options, char ***lines)
{
    const GOptionFlags raw = G_OPTION_FLAG_FILENAME;
    const GOptionEntry entries[] = {
        { "device", 'd', raw, G_OPTION_ARG_CALLBACK, on_device, "Add a virtual device",
          "MODEL[,SETTING...]" },
        { "replay", 'r', raw, G_OPTION_ARG_CALLBACK, on_device, "Add a device that plays a trace",
          "FILE[,SETTING...]" },
        { "list-models", 'l', 0, G_OPTION_ARG_NONE, &options->list_models, "List the models",
          NULL },
        { "speed", 0, 0, G_OPTION_ARG_CALLBACK, on_value, "The pace of replays (1)", "FACTOR|max" },
        { "hold", 0, 0, G_OPTION_ARG_NONE, &options->defaults.held,
          "Replays wait for the command play", NULL },
        { "faults", 0, 0, G_OPTION_ARG_CALLBACK, on_value,
          "Faults of every device, as in lose=20%,late=10%", "SETTING,..." },
        { "seed", 0, 0, G_OPTION_ARG_CALLBACK, on_value, "For faults and random turns (1)", "N" },
        { "adapters", 0, 0, G_OPTION_ARG_CALLBACK, on_value, "How many adapters (1)", "N" },
        { "bluez", 0, 0, G_OPTION_ARG_STRING, &options->bluez_settings,
          "The stand-in's delays and quirks", "SETTING,..." },
        { "bus", 0, 0, G_OPTION_ARG_STRING, &options->bus_address,
          "Serve on this bus, and start no private one", "ADDRESS" },
        { "controller", 0, 0, G_OPTION_ARG_CALLBACK, on_value,
          "Serve as real peripherals on this controller", "hciN" },
        { "script", 's', 0, G_OPTION_ARG_FILENAME, &options->script_name,
          "First run the commands in a file", "FILE" },
        { "execute", 'e', 0, G_OPTION_ARG_FILENAME_ARRAY, lines,
          "First run this command; may be repeated", "COMMAND" },
        { "no-input", 'n', 0, G_OPTION_ARG_NONE, &options->no_input,
          "Leave standard input to PROGRAM", NULL },
        { "exit-on-eof", 'x', 0, G_OPTION_ARG_NONE, &options->exit_on_eof,
          "End when the commands do", NULL },
        { "quiet", 'q', 0, G_OPTION_ARG_NONE, &options->quiet,
          "Print no bare ok, and none for a script", NULL },
        { "version", 0, 0, G_OPTION_ARG_NONE, &options->version, "Print the version", NULL },
        G_OPTION_ENTRY_NULL,
    };
    GOptionContext *context = g_option_context_new("[-- PROGRAM [ARGUMENT...]]");
    GOptionGroup *group = g_option_group_new(NULL, NULL, NULL, options, NULL);
    g_autofree char *commands = sc_commands_describe();
    g_autofree char *description = g_strconcat(
        "Commands, one to a line on standard input. DEVICE is an address, or @ and a number, a\n"
        "name or a model; with one device, leave it out.\n",
        commands, NULL);

    g_option_group_add_entries(group, entries);
    g_option_context_set_main_group(context, group);
    g_option_context_set_summary(context,
                                 "Serves virtual smart cubes through a stand-in BlueZ on a private "
                                 "bus.\nPrints that bus's address, or runs PROGRAM on it.");
    g_option_context_set_description(context, description);
    return context;
}

gboolean sc_options_parse(ScOptions *options, int argc, char **argv, GError **error)
{
    g_auto(GStrv) lines = NULL;
    g_autoptr(GOptionContext) context = new_context(options, &lines);
    int n_ours = 1;

    options->devices = g_array_new(FALSE, FALSE, sizeof(ScDeviceOption));
    options->defaults = SC_SETUP_DEFAULTS;
    options->n_adapters = 1;
    options->controller = -1;

    while (n_ours < argc && !g_str_equal(argv[n_ours], "--"))
        n_ours++;
    if (n_ours == argc - 1)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a program must follow --");
    if (n_ours < argc)
        options->command = argv + n_ours + 1;

    if (!g_option_context_parse(context, &n_ours, &argv, error))
        return FALSE;
    if (n_ours > 1)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "unexpected \"%s\": a model follows --device, and a program --", argv[1]);
    if (options->controller >= 0 && (options->bus_address || options->bluez_settings))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "--controller takes neither --bus nor --bluez");
    return load_script(options, lines, error);
}

void sc_options_clear(ScOptions *options)
{
    for (guint i = 0; i < options->devices->len; i++)
        g_free(g_array_index(options->devices, ScDeviceOption, i).description);
    g_array_unref(options->devices);
    g_free(options->bus_address);
    g_free(options->bluez_settings);
    g_free(options->script_name);
    g_free(options->script);
}

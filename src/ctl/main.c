/* SPDX-License-Identifier: MIT */
/* smartcubectl: finds the command, runs it and reports how it went. */

#include <locale.h>
#include <stdio.h>

#include "base/text.h"
#include "client/smartcube.h"
#include "ctl/command.h"

#define MAX_MESSAGE_LINE 1024

static const ScCommandGroup *const groups[] = {
    &sc_device_commands,
    &sc_live_commands,
    &sc_state_commands,
    &sc_doctor_commands,
};

static void print_help(void)
{
    puts("Usage: smartcubectl [--bus=session|system] [--json] COMMAND [ARGUMENT...]\n\n"
         "Use Bluetooth smart cubes through smartcubed.");
    for (guint i = 0; i < G_N_ELEMENTS(groups); i++) {
        printf("\n%s:\n", groups[i]->title);
        for (const ScCommand *const *command = groups[i]->commands; *command; command++)
            printf("  %-13s %s\n", (*command)->name, (*command)->summary);
    }
    puts("\nOptions:\n"
         "  --bus=BUS     Look for the daemon only on the session or the system bus\n"
         "  --json        Print JSON, for scripts\n"
         "  --version     Print the version\n"
         "  -h, --help    Print this; after a command, that command's options\n\n"
         "New here? Turn a face to wake your cube, then run 'smartcubectl connect'.");
}

static const ScCommand *find_command(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(groups); i++) {
        for (const ScCommand *const *command = groups[i]->commands; *command; command++) {
            if (g_str_equal((*command)->name, name))
                return *command;
        }
    }
    return NULL;
}

static gboolean run(ScCall *call, GError **error)
{
    gboolean help = FALSE, version = FALSE;
    const GOptionEntry options[] = {
        { "help", 'h', 0, G_OPTION_ARG_NONE, &help, NULL, NULL },
        { "version", 0, 0, G_OPTION_ARG_NONE, &version, NULL, NULL },
        G_OPTION_ENTRY_NULL,
    };
    g_autofree char *name = NULL;

    if (!sc_call_parse_leading(call, options, error))
        return FALSE;
    if (version) {
        puts("smartcubectl " PACKAGE_VERSION);
        return TRUE;
    }
    if (help || call->n_arguments == 0 || g_str_equal(call->arguments[0], "help")) {
        print_help();
        return TRUE;
    }

    call->command = find_command(call->arguments[0]);
    if (!call->command)
        return sc_fail_usage(error, "unknown command '%s'", call->arguments[0]);

    name = g_strconcat("smartcubectl ", call->command->name, NULL);
    g_set_prgname(name);
    return call->command->run(call, error);
}

/* A message may quote a device, a file or the command line, so each of its lines is cleaned. */
static ScExitStatus report(GError *error)
{
    gboolean no_daemon = g_error_matches(error, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NO_DAEMON);
    g_auto(GStrv) lines = NULL;

    g_dbus_error_strip_remote_error(error);
    lines = g_strsplit(error->message, "\n", -1);
    fputs("smartcubectl: ", stderr);
    for (char **line = lines; *line; line++) {
        char clean[MAX_MESSAGE_LINE];

        sc_text_clean(clean, sizeof clean, *line, -1);
        fprintf(stderr, "%*s%s\n", (int) strspn(*line, " "), "", clean);
    }
    if (error->domain == G_OPTION_ERROR) {
        fprintf(stderr, "Try '%s --help'.\n", g_get_prgname());
        return SC_EXIT_USAGE;
    }
    return no_daemon ? SC_EXIT_NO_DAEMON : SC_EXIT_FAILED;
}

int main(int argc, char **argv)
{
    ScCall call = { .bus = G_BUS_TYPE_NONE, .arguments = argv, .n_arguments = argc };
    g_autoptr(GError) error = NULL;

    /* Not LC_ALL: numbers keep their decimal point. */
    setlocale(LC_CTYPE, "");
    setvbuf(stdout, NULL, _IOLBF, 0);
    g_set_prgname("smartcubectl");

    if (!run(&call, &error)) {
        if (!error)
            return SC_EXIT_FAILED;
        return report(error);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("smartcubectl: cannot write the output\n", stderr);
        return SC_EXIT_FAILED;
    }
    return SC_EXIT_DONE;
}

/* SPDX-License-Identifier: MIT */
/* smartcube-sim: virtual and recorded devices, for use in place of real ones. */

#include <glib-unix.h>
#include <locale.h>
#include <stdio.h>

#include "base/text.h"
#include "sim/child.h"
#include "sim/console.h"

#define EXIT_USAGE 2
#define EXIT_NO_PROGRAM 127
#define EXIT_SIGNALLED 128
#define GRACE_US SC_MS(10000) /* for the command to end when told to */

typedef struct {
    GMainLoop *loop;
    GSubprocess *bus;
    char *bus_address;
    GSubprocess *command;
    ScAlarm *grace;
    gboolean quitting; /* of our own accord */
    int status;
} Sim;

static int complain(const GError *error, int status)
{
    char message[1024];

    sc_text_clean(message, sizeof message, error->message, -1);
    fprintf(stderr, "%s: %s\n", g_get_prgname(), message);
    return status;
}

static void on_grace_over(void *user)
{
    const Sim *sim = user;

    g_subprocess_force_exit(sim->command);
}

/* The command goes first, and is served until it has gone. */
static void stop(Sim *sim, int signal_number)
{
    if (!sim->command) {
        g_main_loop_quit(sim->loop);
        return;
    }
    g_subprocess_send_signal(sim->command, signal_number);
    sc_alarm_set_in(sim->grace, GRACE_US);
}

static void quit(int status, void *user)
{
    Sim *sim = user;

    sim->quitting = TRUE;
    sim->status = MAX(sim->status, status);
    stop(sim, SIGTERM);
}

static void on_radio_lost(const char *what, void *sim)
{
    fprintf(stderr, "%s: the %s has gone\n", g_get_prgname(), what);
    quit(EXIT_FAILURE, sim);
}

static gboolean on_terminate(void *sim)
{
    stop(sim, SIGTERM);
    return G_SOURCE_CONTINUE;
}

static gboolean on_interrupt(void *user)
{
    Sim *sim = user;

    /* A terminal sends it to the command as well, which may be a shell that lives on. */
    if (!sim->command || tcgetpgrp(STDIN_FILENO) != getpgrp())
        stop(sim, SIGINT);
    return G_SOURCE_CONTINUE;
}

static void on_command_ended(GObject *source, GAsyncResult *result, void *user)
{
    Sim *sim = user;
    int status = EXIT_SUCCESS;

    if (g_subprocess_get_if_exited(sim->command))
        status = g_subprocess_get_exit_status(sim->command);
    else if (!sim->quitting || g_subprocess_get_term_sig(sim->command) != SIGTERM)
        status = EXIT_SIGNALLED + g_subprocess_get_term_sig(sim->command);
    if (sim->status == EXIT_SUCCESS)
        sim->status = status;
    g_main_loop_quit(sim->loop);
}

static gboolean add_devices(ScWorld *world, const GArray *devices, GError **error)
{
    for (guint i = 0; i < devices->len; i++) {
        const ScDeviceOption *device = &g_array_index(devices, ScDeviceOption, i);

        if (!(device->is_replay ? sc_world_add_replay(world, device->description, error)
                                : sc_world_add_virtual(world, device->description, error)))
            return FALSE;
    }
    return TRUE;
}

static gboolean start_radio(Sim *sim, ScWorld *world, const ScOptions *options,
                            const ScStandInSetup *setup, GError **error)
{
    if (options->controller >= 0) {
        world->hci = sc_hci_new(options->controller, &world->air, on_radio_lost, sim, error);
        return world->hci != NULL;
    }

    if (options->bus_address)
        sim->bus_address = g_strdup(options->bus_address);
    else if (!(sim->bus = sc_child_start_bus(&sim->bus_address, error)))
        return FALSE;

    world->stand_in = sc_stand_in_new(sim->bus_address, &world->air, world->n_adapters, setup,
                                      on_radio_lost, sim, error);
    return world->stand_in != NULL;
}

static int run(Sim *sim, const ScOptions *options)
{
    g_autoptr(ScWorld) world = sc_world_new(&options->defaults, options->n_adapters);
    G_GNUC_UNUSED g_autoptr(ScConsole) console = sc_console_new(world, options, quit, sim);
    g_autoptr(GError) error = NULL;
    ScStandInSetup bluez = sc_stand_in_defaults;

    if (!add_devices(world, options->devices, &error) ||
        (options->bluez_settings &&
         !sc_settings_parse(sc_stand_in_settings, &bluez, options->bluez_settings, &error)))
        return complain(error, EXIT_USAGE);
    if (!start_radio(sim, world, options, &bluez, &error))
        return complain(error, EXIT_FAILURE);

    if (options->command) {
        sim->command =
            sc_child_start_command(options->command, sim->bus_address, options->no_input, &error);
        if (!sim->command)
            return complain(error, EXIT_NO_PROGRAM);
        g_subprocess_wait_async(sim->command, NULL, on_command_ended, sim);
    } else if (sim->bus_address) {
        g_autofree char *quoted = g_shell_quote(sim->bus_address);

        printf("export " SC_BUS_VARIABLE "=%s\n", quoted);
        fflush(stdout);
    }
    g_main_loop_run(sim->loop);
    return sim->status;
}

int main(int argc, char **argv)
{
    g_auto(ScOptions) options = { 0 };
    g_autoptr(GError) error = NULL;
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    Sim sim = { .loop = loop };
    int status;

    setlocale(LC_CTYPE, "");
    g_set_prgname("smartcube-sim");
    if (!sc_options_parse(&options, argc, argv, &error))
        return complain(error, EXIT_USAGE);
    if (options.version) {
        puts("smartcube-sim " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    }
    if (options.list_models) {
        for (guint i = 0; sc_virtual_model(i); i++)
            printf("%-20s %s\n", sc_virtual_model(i)->id, sc_virtual_model(i)->summary);
        return EXIT_SUCCESS;
    }

    /* Neither a reader that leaves nor a start in the background is a reason to stop serving. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGTTIN, SIG_IGN);
    g_unix_signal_add(SIGTERM, on_terminate, &sim);
    g_unix_signal_add(SIGHUP, on_terminate, &sim);
    g_unix_signal_add(SIGINT, on_interrupt, &sim);

    sim.grace = sc_alarm_new(on_grace_over, &sim);
    status = run(&sim, &options);

    sc_alarm_free(sim.grace);
    sc_child_end(sim.command);
    sc_child_end(sim.bus);
    g_free(sim.bus_address);
    return status;
}

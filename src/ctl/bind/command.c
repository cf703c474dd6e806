/* SPDX-License-Identifier: MIT */
/* smartcubectl bind: reads the bindings file, and reads it anew when it is saved. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alarm.h"
#include "base/monitor.h"
#include "base/text.h"
#include "ctl/bind/binder.h"
#include "ctl/bind/matcher.h"
#include "ctl/bind/parser.h"
#include "ctl/live/commands.h"
#include "ctl/output.h"
#include "ctl/states/input.h"
#include "ctl/terminal.h"

/* An editor saves in several steps, with the file empty or absent in between. */
#define SAVE_WAIT_US SC_MS(200)

typedef struct {
    const char *path;
    ScBinder *binder;
    GFileMonitor *monitors[2]; /* of the path, and of where it leads if it is a link */
    ScAlarm *alarm;
} Reloader;

static GPtrArray *read_bindings(const char *path, GError **error)
{
    g_autofree char *text = sc_text_read_file(path, SC_BINDINGS_MAX_SIZE, error);
    GPtrArray *bindings = text ? sc_bindings_parse(text, error) : NULL;

    if (text && !bindings)
        g_prefix_error(error, "cannot use %s:\n", path);
    for (guint i = 0; bindings && i < bindings->len; i++) {
        const ScBinding *binding = bindings->pdata[i];

        sc_input_warn_of_moves(binding->line, binding->trigger_text);
    }
    return bindings;
}

static gboolean fail_no_file(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *quoted_folder = g_shell_quote(folder), *quoted = g_shell_quote(path);

    return sc_fail(error, SC_ERROR_NOT_FOUND,
                   "there is no file %s\nTo begin one, run:\n  mkdir -p %s\n"
                   "  echo 'R U = run echo hello' >> %s\n"
                   "'smartcubectl bind --help' shows what else a line can say.",
                   path, quoted_folder, quoted);
}

static void print_count(FILE *to, const char *path, GPtrArray *bindings)
{
    fprintf(to, "%s has %u binding%s.\n", path, bindings->len, bindings->len == 1 ? "" : "s");
}

/* As far as the file tells: two sections could name one cube in different ways. */
static gboolean share_a_cube(const ScBinding *a, const ScBinding *b)
{
    return !a->device || !b->device ||
           g_ascii_strncasecmp(a->device, b->device, MIN(strlen(a->device), strlen(b->device))) ==
               0;
}

static void print_check(const ScCall *call, const char *path, GPtrArray *bindings)
{
    g_autoptr(JsonObject) json = json_object_new();
    JsonArray *waiting = sc_json_add_array(json, "waiting");

    sc_json_set_count(json, "bindings", bindings->len);
    if (!call->json)
        print_count(stdout, path, bindings);

    for (guint i = 0; i < bindings->len; i++) {
        for (guint k = 0; k < bindings->len; k++) {
            const ScBinding *binding = bindings->pdata[i], *longer = bindings->pdata[k];

            if (!share_a_cube(binding, longer) || !sc_binding_waits_for(binding, longer))
                continue;
            json_array_add_int_element(waiting, binding->line);
            if (!call->json)
                printf("line %u: %s may wait up to 0.5 s, to see whether line %u is meant: %s\n",
                       binding->line, binding->trigger_text, longer->line, longer->trigger_text);
            break;
        }
    }
    if (call->json)
        sc_json_print(json);
}

static void on_file_changed(Reloader *reloader)
{
    sc_alarm_set_in(reloader->alarm, SAVE_WAIT_US);
}

/* The local VFS, since the default one would load GVfs and talk to its daemon. */
static void watch_file(Reloader *reloader)
{
    g_autofree char *target = realpath(reloader->path, NULL);
    const char *paths[] = { reloader->path, target };

    for (guint i = 0; i < G_N_ELEMENTS(paths) && paths[i]; i++) {
        g_autoptr(GFile) file = g_vfs_get_file_for_path(g_vfs_get_local(), paths[i]);
        GFileMonitor *monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);

        if (monitor)
            g_signal_connect_swapped(monitor, "changed", G_CALLBACK(on_file_changed), reloader);
        g_clear_pointer(&reloader->monitors[i], sc_file_monitor_free);
        reloader->monitors[i] = monitor;
    }
}

static gboolean load(Reloader *reloader, GError **error)
{
    g_autoptr(GPtrArray) bindings = NULL;

    /* A pipe can be read only once. */
    if (g_file_test(reloader->path, G_FILE_TEST_IS_REGULAR))
        watch_file(reloader);
    bindings = read_bindings(reloader->path, error);
    if (!bindings || !sc_binder_use(reloader->binder, bindings, error))
        return FALSE;
    print_count(stderr, reloader->path, bindings);
    return TRUE;
}

static void reload(gpointer data)
{
    g_autoptr(GError) error = NULL;

    if (!load(data, &error))
        fprintf(stderr, "smartcubectl: %s\nThe bindings stay as they were.\n", error->message);
}

static gboolean follow(const ScCall *call, const char *path, gboolean dry_run, GError **error)
{
    g_autoptr(ScBinder) binder = sc_binder_new(call, dry_run);
    Reloader reloader = { path, binder, .alarm = sc_alarm_new(reload, &reloader) };
    gboolean loaded = load(&reloader, error);

    sc_stop_watch_signals();
    while (loaded && !sc_stop_requested() && !ferror(stdout))
        g_main_context_iteration(NULL, TRUE);

    for (guint i = 0; i < G_N_ELEMENTS(reloader.monitors); i++)
        g_clear_pointer(&reloader.monitors[i], sc_file_monitor_free);
    sc_alarm_free(reloader.alarm);
    return loaded;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *path = NULL;
    gboolean check = FALSE, dry_run = FALSE;
    const GOptionEntry options[] = {
        { "file", 0, 0, G_OPTION_ARG_FILENAME, &path,
          "Read this, not ~/.config/smartcubed/bindings", "FILE" },
        { "check", 0, 0, G_OPTION_ARG_NONE, &check, "Only look for mistakes in the file", NULL },
        { "dry-run", 0, 0, G_OPTION_ARG_NONE, &dry_run, "Print what would fire, and do nothing",
          NULL },
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GPtrArray) bindings = NULL;

    if (!sc_call_parse(call, options, 0, error))
        return FALSE;
    if (!path)
        path = g_build_filename(g_get_user_config_dir(), "smartcubed", "bindings", NULL);
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return fail_no_file(path, error);
    if (!check)
        return follow(call, path, dry_run, error);

    bindings = read_bindings(path, error);
    if (bindings)
        print_check(call, path, bindings);
    return bindings != NULL;
}

const ScCommand sc_bind_command = {
    .name = "bind",
    .summary = "Press keys and run commands as the cube is turned",
    .details = "Each line of the file is a trigger and an action:\n"
               "    R U R' U'  = run playerctl play-pause\n"
               "    F2         = key Ctrl+Z\n"
               "    D          = hold Space 300ms\n"
               "    B B B B    = pause\n"
               "    top yellow = run echo \"$SMARTCUBE_NAME is upside down\"\n"
               "The other triggers are solved, connected, disconnected and low-battery. Lines\n"
               "after [DEVICE] are for that cube alone. A saved file is read anew.",
    .run = run,
};

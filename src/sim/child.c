/* SPDX-License-Identifier: MIT */
/* Child processes that cannot outlive us: the private bus, and the user's command. */

#include "sim/child.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/error.h"

#define CONFIG_FD 3

/* An abstract socket leaves no file. The limits let a load test queue what it must. */
#define CONFIG                                                                                     \
    "<busconfig>"                                                                                  \
    "<listen>unix:abstract=smartcube-sim-%s</listen>"                                              \
    "<auth>EXTERNAL</auth>"                                                                        \
    "<policy context='default'>"                                                                   \
    "<allow own='*'/><allow send_destination='*' eavesdrop='true'/><allow eavesdrop='true'/>"      \
    "</policy>"                                                                                    \
    "<limit name='max_incoming_bytes'>268435456</limit>"                                           \
    "<limit name='max_outgoing_bytes'>268435456</limit>"                                           \
    "<limit name='max_completed_connections'>8192</limit>"                                         \
    "<limit name='max_incomplete_connections'>1024</limit>"                                        \
    "<limit name='max_connections_per_user'>8192</limit>"                                          \
    "<limit name='max_match_rules_per_connection'>50000</limit>"                                   \
    "<limit name='max_replies_per_connection'>50000</limit>"                                       \
    "</busconfig>"

static void die_with_parent(const pid_t *parent, int signal_number)
{
    prctl(PR_SET_PDEATHSIG, signal_number);
    if (getppid() != *parent)
        _exit(EXIT_FAILURE);
}

static void prepare_bus(void *parent)
{
    /* Out of reach of Ctrl-C, so that the command still has its bus while it shuts down. */
    setsid();
    /* We stop listening once it has given its address. */
    signal(SIGPIPE, SIG_IGN);
    die_with_parent(parent, SIGKILL);
}

static void prepare_command(void *parent)
{
    signal(SIGPIPE, SIG_DFL);
    signal(SIGTTIN, SIG_DFL);
    die_with_parent(parent, SIGTERM);
}

static GSubprocess *spawn(GSubprocessLauncher *launcher, GSpawnChildSetupFunc prepare,
                          const char *const *argv, GError **error)
{
    static pid_t self;

    self = getpid();
    g_subprocess_launcher_set_child_setup(launcher, prepare, &self, NULL);
    return g_subprocess_launcher_spawnv(launcher, argv, error);
}

static GSubprocess *spawn_bus(GError **error)
{
    static const char config_flag[] = "--config-file=/proc/self/fd/" G_STRINGIFY(CONFIG_FD);
    static const char *const argv[] = {
        "dbus-daemon", "--nofork", "--nosyslog", "--print-address", config_flag, NULL,
    };
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *config = g_strdup_printf(CONFIG, id);
    int fd = memfd_create("bus.conf", MFD_CLOEXEC);

    if (fd >= 0)
        g_subprocess_launcher_take_fd(launcher, fd, CONFIG_FD);
    if (fd < 0 || write(fd, config, strlen(config)) < 0) {
        sc_fail(error, SC_ERROR_FAILED, "%s", g_strerror(errno));
        return NULL;
    }
    return spawn(launcher, prepare_bus, argv, error);
}

GSubprocess *sc_child_start_bus(char **address, GError **error)
{
    GSubprocess *bus = spawn_bus(error);
    g_autoptr(GDataInputStream) output = NULL;
    g_autofree char *complaint = NULL;
    char *line;

    if (!bus) {
        g_prefix_error(error, "cannot start a private bus: ");
        return NULL;
    }
    output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(bus));
    while ((line = g_data_input_stream_read_line(output, NULL, NULL, NULL))) {
        if (g_str_has_prefix(line, "unix:")) {
            *address = line;
            return bus;
        }
        /* Shown only if it fails: in a container it always complains about its limits. */
        g_free(complaint);
        complaint = line;
    }
    sc_fail(error, SC_ERROR_FAILED, "dbus-daemon did not start: %s",
            complaint ? complaint : "it gave no reason");
    sc_child_end(bus);
    return NULL;
}

GSubprocess *sc_child_start_command(char **argv, const char *bus_address, gboolean gets_input,
                                    GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_INHERIT_FDS | (gets_input ? G_SUBPROCESS_FLAGS_STDIN_INHERIT : 0));

    if (bus_address)
        g_subprocess_launcher_setenv(launcher, SC_BUS_VARIABLE, bus_address, TRUE);
    return spawn(launcher, prepare_command, (const char *const *) argv, error);
}

void sc_child_end(GSubprocess *child)
{
    if (!child)
        return;
    g_subprocess_force_exit(child);
    g_subprocess_wait(child, NULL, NULL);
    g_object_unref(child);
}

/* SPDX-License-Identifier: MIT */
/* smartcube-host: the browser starts one for each native port of the extension. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/host.h"
#include "host/port.h"

typedef struct {
    ScHost *host;
    gboolean closed;
} Program;

static void receive(const char *text, gsize length, void *data)
{
    const Program *program = data;

    sc_host_receive(program->host, text, length);
}

static void end(void *data)
{
    Program *program = data;

    program->closed = TRUE;
}

int main(int argc, char **argv)
{
    static const ScPortHandlers handlers = { receive, end };
    Program program = { 0 };
    ScPort *port;

    if (argc == 2 && g_str_equal(argv[1], "--version")) {
        puts("smartcube-host " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    }
    if (isatty(STDIN_FILENO) || (argc == 2 && g_str_equal(argv[1], "--help"))) {
        fputs("smartcube-host is for the browser to start. See 'smartcubectl browser --help'.\n",
              stderr);
        return 2;
    }

    signal(SIGPIPE, SIG_IGN);
    g_unsetenv("G_MESSAGES_DEBUG");         /* those would go to standard output */
    g_setenv("GIO_USE_VFS", "local", TRUE); /* one local file needs none of GVfs */

    program.host = sc_host_new();
    port = sc_port_new(&handlers, &program);
    while (!program.closed)
        g_main_context_iteration(NULL, TRUE);
    sc_port_free(port);
    sc_host_free(program.host);
    return EXIT_SUCCESS;
}

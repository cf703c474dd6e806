/* SPDX-License-Identifier: MIT */
/* smartcube-host: the browser starts one for each native port of the extension. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/host.h"
#include "host/port.h"

int main(int argc, char **argv)
{
    ScHost *host;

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

    host = sc_host_new();
    sc_port_serve(sc_host_receive, host);
    sc_host_free(host);
    return EXIT_SUCCESS;
}

/* SPDX-License-Identifier: MIT */
/* Prints all that a client is told, until SIGTERM: listener [SOCKET] */

#include <glib-unix.h>
#include <stdio.h>

#include "client/smartcube.h"
#include "frame/frame.h"

static void on_event(SmartcubeClient *client, SmartcubeEvent *event, gpointer data)
{
    const char *words[] = { smartcube_event_get_move(event), smartcube_event_get_reason(event),
                            smartcube_event_get_address(event),
                            smartcube_event_get_facelets(event) };

    fputs(sc_frame_type_name(smartcube_event_get_kind(event)), stdout);
    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (words[i])
            printf(" %s", words[i]);
    }
    if (smartcube_event_get_dropped(event))
        printf(" %u", smartcube_event_get_dropped(event));
    putchar('\n');
}

static void on_device(SmartcubeClient *client, SmartcubeDevice *device, const char *what)
{
    printf("%s %s\n", what, smartcube_device_get_address(device));
}

static void on_flag(SmartcubeClient *client, GParamSpec *spec, gpointer data)
{
    gboolean value;

    g_object_get(client, spec->name, &value, NULL);
    printf("%s=%s\n", spec->name, value ? "yes" : "no");
}

static void on_error(SmartcubeClient *client, GParamSpec *spec, gpointer data)
{
    const GError *error = smartcube_client_get_error(client);

    printf("error=%s\n", error ? error->message : "none");
}

static gboolean quit(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_CONTINUE;
}

int main(int argc, char **argv)
{
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_autoptr(SmartcubeClient) client =
        argc > 1 ? smartcube_client_new_for_socket(argv[1]) : smartcube_client_new();

    setlinebuf(stdout);
    g_signal_connect(client, "event", G_CALLBACK(on_event), NULL);
    g_signal_connect(client, "device-added", G_CALLBACK(on_device), "added");
    g_signal_connect(client, "device-removed", G_CALLBACK(on_device), "removed");
    g_signal_connect(client, "notify::connected", G_CALLBACK(on_flag), NULL);
    g_signal_connect(client, "notify::live", G_CALLBACK(on_flag), NULL);
    g_signal_connect(client, "notify::error", G_CALLBACK(on_error), NULL);
    g_unix_signal_add(SIGTERM, quit, loop);
    puts("ready");
    g_main_loop_run(loop);
    return 0;
}

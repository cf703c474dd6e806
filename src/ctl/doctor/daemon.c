/* SPDX-License-Identifier: MIT */
/* Checks of the daemon, of what the user may do with it, and of its devices. */

#include <errno.h>
#include <unistd.h>

#include "ctl/device.h"
#include "ctl/doctor/checks.h"

#define POLKIT_TIMEOUT_MS 10000

static char *gateway_text(const ScClient *client, const char *property)
{
    g_autoptr(GVariant) value = g_dbus_proxy_get_cached_property(client->gateway, property);

    return value ? g_variant_dup_string(value, NULL) : g_strdup("");
}

/* Connecting would make us a client, and switch the radio on. */
static void check_socket(ScFindings *findings, const ScClient *client)
{
    g_autofree char *path = gateway_text(client, "SocketPath");

    if (access(path, W_OK) == 0)
        sc_findings_add(findings, "socket", SC_FINDING_OK, "%s", path);
    else
        sc_findings_add(findings, "socket", SC_FINDING_FAILED,
                        "%s: %s\nMake it afresh: systemctl restart smartcubed.socket", path,
                        g_strerror(errno));
}

static void check_permission(ScFindings *findings, const ScClient *client)
{
    g_autoptr(GVariant) answer = NULL;
    gboolean allowed = client->bus == G_BUS_TYPE_SESSION || getuid() == 0;

    if (!allowed)
        answer = g_dbus_connection_call_sync(
            client->connection, "org.freedesktop.PolicyKit1",
            "/org/freedesktop/PolicyKit1/Authority", "org.freedesktop.PolicyKit1.Authority",
            "CheckAuthorization",
            g_variant_new_parsed("(('system-bus-name', {'name': <%s>}), 'org.smartcubed.manage', "
                                 "@a{ss} {}, @u 0, '')",
                                 g_dbus_connection_get_unique_name(client->connection)),
            G_VARIANT_TYPE("((bba{ss}))"), G_DBUS_CALL_FLAGS_NONE, POLKIT_TIMEOUT_MS, NULL, NULL);
    if (answer)
        g_variant_get(answer, "((bba{ss}))", &allowed, NULL, NULL);

    if (allowed)
        sc_findings_add(findings, "permission", SC_FINDING_OK,
                        "You may connect and forget devices");
    else
        sc_findings_add(findings, "permission", SC_FINDING_NOTE,
                        "You may watch cubes, but not connect or forget them\n%s",
                        answer ? "Log in at this machine's screen, use sudo, or add the polkit\n"
                                 "rule that smartcubed(8) shows."
                               : "Install polkit, or use sudo.");
}

static void check_device(ScFindings *findings, const ScDevice *device)
{
    const char *label = sc_device_label(device);

    if (device->ready)
        sc_findings_add(findings, "device", SC_FINDING_OK, "%s is connected", label);
    else if (*device->last_error)
        sc_findings_add(findings, "device", SC_FINDING_FAILED,
                        "%s: %s\nCharge it, bring it closer, and run 'smartcubectl connect'.\n"
                        "If that fails, 'smartcubectl record' makes a bug report.",
                        label, device->last_error);
    else if (device->known)
        sc_findings_add(findings, "device", SC_FINDING_NOTE,
                        "%s is known, and not connected\n"
                        "Close any app that holds it, turn a face to wake it, and run\n"
                        "'smartcubectl watch'; after a disconnect, 'smartcubectl connect'.",
                        label);
    else
        sc_findings_add(findings, "device", SC_FINDING_NOTE,
                        "%s is nearby, and not known\nIf it is yours: smartcubectl connect %s",
                        label, device->address);
}

static void check_devices(ScFindings *findings, ScClient *client)
{
    g_autoptr(GArray) devices = sc_device_list(client, NULL, NULL);

    for (guint i = 0; i < devices->len; i++)
        check_device(findings, &g_array_index(devices, ScDevice, i));
    if (devices->len == 0)
        sc_findings_add(
            findings, "device", SC_FINDING_NOTE,
            "No cube is known yet\nTurn a face to wake yours, then run 'smartcubectl connect'.");
}

void sc_check_daemon(ScFindings *findings, GBusType bus)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ScClient) client = sc_client_open(bus, &error);
    g_autofree char *version = NULL;
    g_autofree char *bluetooth = NULL;

    if (!client) {
        sc_findings_add(findings, "daemon", SC_FINDING_FAILED,
                        "%s\nIf it will not start: journalctl -u smartcubed", error->message);
        return;
    }

    version = gateway_text(client, "Version");
    bluetooth = gateway_text(client, "Bluetooth");
    if (findings->n_failed == 0 && !g_str_equal(bluetooth, "ready"))
        sc_findings_add(findings, "daemon", SC_FINDING_FAILED,
                        "It finds Bluetooth to be \"%s\", though you can use it\n"
                        "Check its adapter setting, and: journalctl -u smartcubed",
                        bluetooth);
    else
        sc_findings_add(findings, "daemon", SC_FINDING_OK, "Version %s, on the %s bus", version,
                        client->bus == G_BUS_TYPE_SESSION ? "session" : "system");

    check_socket(findings, client);
    check_permission(findings, client);
    check_devices(findings, client);
}

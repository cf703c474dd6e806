/* SPDX-License-Identifier: MIT */
/* Checks of the daemon, of what the user may do with it, and of its devices. */

#include <errno.h>
#include <unistd.h>

#include "ctl/device.h"
#include "ctl/doctor/checks.h"
#include "terms/terms.h"

#define CALL_TIMEOUT_MS 10000

/* Connecting would make us a client, and switch the radio on. */
static void check_socket(ScFindings *findings, SmartcubeClient *client)
{
    const char *path = smartcube_client_get_socket_path(client);

    path = path ? path : "";
    if (access(path, W_OK) == 0)
        sc_findings_add(findings, "socket", SC_FINDING_OK, "%s", path);
    else
        sc_findings_add(findings, "socket", SC_FINDING_FAILED,
                        "%s: %s\nMake it afresh: systemctl restart smartcubed.socket", path,
                        g_strerror(errno));
}

static void check_permission(ScFindings *findings, SmartcubeClient *client)
{
    g_autoptr(GVariant) answer = NULL;
    gboolean allowed = smartcube_client_get_bus_type(client) == G_BUS_TYPE_SESSION || getuid() == 0;
    g_autoptr(GDBusConnection) bus = allowed ? NULL : g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, NULL);

    if (bus)
        answer = g_dbus_connection_call_sync(
            bus, "org.freedesktop.PolicyKit1", "/org/freedesktop/PolicyKit1/Authority",
            "org.freedesktop.PolicyKit1.Authority", "CheckAuthorization",
            g_variant_new_parsed("(('system-bus-name', {'name': <%s>}), 'org.smartcubed.manage', "
                                 "@a{ss} {}, @u 0, '')",
                                 g_dbus_connection_get_unique_name(bus)),
            G_VARIANT_TYPE("((bba{ss}))"), G_DBUS_CALL_FLAGS_NONE, CALL_TIMEOUT_MS, NULL, NULL);
    if (answer)
        g_variant_get(answer, "((bba{ss}))", &allowed, NULL, NULL);

    if (allowed)
        sc_findings_add(findings, "permission", SC_FINDING_OK,
                        "You may connect and forget devices");
    else
        sc_findings_add(findings, "permission", SC_FINDING_NOTE,
                        "You may watch cubes, but not connect or forget them\n%s",
                        answer ? "Log in at this machine's screen, use sudo, or add the polkit\n"
                                 "rule that smartcubed(8) shows. If you have just joined its\n"
                                 "group, cubers, log out and in again: since version 124,\n"
                                 "polkit sees only the groups that you logged in with."
                               : "Install polkit, or use sudo.");
}

static void check_device(ScFindings *findings, SmartcubeDevice *device)
{
    const char *label = sc_device_label(device);
    const char *last_error = smartcube_device_get_last_error(device);

    if (sc_device_is_ready(device))
        sc_findings_add(findings, "device", SC_FINDING_OK,
                        "%s is connected\nTo check that it is read rightly: smartcubectl verify",
                        label);
    else if (*last_error)
        sc_findings_add(findings, "device", SC_FINDING_FAILED,
                        "%s: %s\nCharge it, bring it closer, and run 'smartcubectl connect'.\n"
                        "If that fails, 'smartcubectl verify' makes a bug report,\n"
                        "as does 'smartcubectl record'.",
                        label, last_error);
    else if (smartcube_device_get_known(device))
        sc_findings_add(findings, "device", SC_FINDING_NOTE,
                        "%s is known, and not connected\n"
                        "Close any app that holds it, turn a face to wake it, and run\n"
                        "'smartcubectl watch'; after a disconnect, 'smartcubectl connect'.",
                        label);
    else
        sc_findings_add(findings, "device", SC_FINDING_NOTE,
                        "%s is nearby, and not known\nIf it is yours: smartcubectl connect %s",
                        label, smartcube_device_get_address(device));
}

static gboolean is_always_on(SmartcubeClient *client)
{
    g_autoptr(GDBusConnection) bus =
        g_bus_get_sync(smartcube_client_get_bus_type(client), NULL, NULL);
    g_autoptr(GVariant) reply = NULL;
    g_autoptr(GVariant) yes = g_variant_ref_sink(g_variant_new_parsed("(<true>,)"));

    if (bus)
        reply = g_dbus_connection_call_sync(
            bus, "org.smartcubed.Gateway1", "/org/smartcubed", "org.freedesktop.DBus.Properties",
            "Get", g_variant_new("(ss)", "org.smartcubed.Gateway1", "AlwaysOn"), NULL,
            G_DBUS_CALL_FLAGS_NONE, CALL_TIMEOUT_MS, NULL, NULL);
    return reply && g_variant_equal(reply, yes);
}

static void check_devices(ScFindings *findings, SmartcubeClient *client, const char *trusted)
{
    g_autoptr(GPtrArray) devices = sc_device_list(client, NULL, NULL);
    gboolean always_on = is_always_on(client);

    for (guint i = 0; i < devices->len; i++) {
        SmartcubeDevice *device = devices->pdata[i];
        const char *address = smartcube_device_get_address(device);
        int percent = smartcube_device_get_battery(device);

        check_device(findings, device);
        if (percent >= 0 && percent <= SC_LOW_BATTERY_PERCENT)
            sc_findings_add(findings, "battery", SC_FINDING_NOTE,
                            "The battery of %s is low (%d%%)\nCharge or replace it.",
                            sc_device_label(device), percent);
        if (always_on && smartcube_device_get_known(device) && !strstr(trusted, address))
            sc_findings_add(findings, "trust", SC_FINDING_NOTE,
                            "The daemon is always on, and scans whenever %s is away\n"
                            "Scans can disturb mice, audio and Wi-Fi. To wait without one, run\n"
                            "this while the device is connected: bluetoothctl trust %s",
                            sc_device_label(device), address);
    }
    if (devices->len == 0)
        sc_findings_add(
            findings, "device", SC_FINDING_NOTE,
            "No cube is known yet\nTurn a face to wake yours, then run 'smartcubectl connect'.");
}

void sc_check_daemon(ScFindings *findings, GBusType bus, const char *trusted)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SmartcubeClient) client = sc_client_open(bus, &error);
    const char *bluetooth;

    if (!client) {
        sc_findings_add(findings, "daemon", SC_FINDING_FAILED,
                        "%s\nIf it will not start: journalctl -u smartcubed", error->message);
        return;
    }

    bluetooth = smartcube_client_get_bluetooth(client);
    if (findings->n_failed == 0 && !g_str_equal(bluetooth, "ready"))
        sc_findings_add(findings, "daemon", SC_FINDING_FAILED,
                        "It finds Bluetooth to be \"%s\", though you can use it\n"
                        "Check its adapter setting, and: journalctl -u smartcubed",
                        bluetooth);
    else
        sc_findings_add(findings, "daemon", SC_FINDING_OK, "Version %s, on the %s bus",
                        smartcube_client_get_daemon_version(client), sc_client_bus_name(client));

    check_socket(findings, client);
    check_permission(findings, client);
    check_devices(findings, client, trusted);
}

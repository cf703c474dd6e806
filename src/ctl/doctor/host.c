/* SPDX-License-Identifier: MIT */
/* Checks of the machine's Bluetooth. */

#include "ctl/doctor/checks.h"

#define RFKILL_FOLDER "/sys/class/rfkill"
#define BLUEZ_SETTINGS "/etc/bluetooth/main.conf"
#define CALL_TIMEOUT_MS 5000
#define INTERVAL_UNIT_MS 1.25
#define SHORT_INTERVAL 12

static void check_objects(ScFindings *findings, GVariantIter *objects, GString *trusted)
{
    g_autoptr(GString) powered = g_string_new(NULL);
    guint n_adapters = 0;
    GVariant *interfaces;
    const char *path;

    while (g_variant_iter_loop(objects, "{&o@a{sa{sv}}}", &path, &interfaces)) {
        g_autoptr(GVariant) adapter =
            g_variant_lookup_value(interfaces, "org.bluez.Adapter1", G_VARIANT_TYPE_VARDICT);
        g_autoptr(GVariant) device =
            g_variant_lookup_value(interfaces, "org.bluez.Device1", G_VARIANT_TYPE_VARDICT);
        const char *address;
        gboolean on = FALSE;

        if (device && g_variant_lookup(device, "Trusted", "b", &on) && on &&
            g_variant_lookup(device, "Address", "&s", &address))
            g_string_append_printf(trusted, " %s", address);
        n_adapters += adapter != NULL;
        if (adapter && g_variant_lookup(adapter, "Powered", "b", &on) && on)
            g_string_append_printf(powered, " %s", strrchr(path, '/') + 1);
    }

    if (powered->len > 0)
        sc_findings_add(findings, "adapter", SC_FINDING_OK, "Switched on:%s", powered->str);
    else if (n_adapters > 0)
        sc_findings_add(findings, "adapter", SC_FINDING_FAILED,
                        "Bluetooth is off\nSwitch it on: bluetoothctl power on");
    else
        sc_findings_add(findings, "adapter", SC_FINDING_FAILED,
                        "There is no Bluetooth adapter\n"
                        "Plug one in that can do Low Energy. If there is one, it may\n"
                        "lack its firmware: journalctl -k -g Bluetooth");
}

void sc_check_bluez(ScFindings *findings, GString *trusted)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, &error);
    g_autoptr(GVariant) reply = NULL;
    g_autoptr(GVariantIter) objects = NULL;

    if (!bus) {
        sc_findings_add(findings, "bluetoothd", SC_FINDING_FAILED,
                        "The system bus cannot be reached (%s)\nStart it: systemctl start dbus",
                        error->message);
        return;
    }

    reply =
        g_dbus_connection_call_sync(bus, "org.bluez", "/", "org.freedesktop.DBus.ObjectManager",
                                    "GetManagedObjects", NULL, G_VARIANT_TYPE("(a{oa{sa{sv}}})"),
                                    G_DBUS_CALL_FLAGS_NO_AUTO_START, CALL_TIMEOUT_MS, NULL, &error);
    if (reply) {
        sc_findings_add(findings, "bluetoothd", SC_FINDING_OK, "Running");
        g_variant_get(reply, "(a{oa{sa{sv}}})", &objects);
        check_objects(findings, objects, trusted);
    } else if (g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED)) {
        sc_findings_add(findings, "bluetoothd", SC_FINDING_FAILED,
                        "The bus does not let you talk to it\n"
                        "Add yourself, and the user smartcubed, to the group bluetooth.");
    } else if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT)) {
        sc_findings_add(findings, "bluetoothd", SC_FINDING_FAILED,
                        "It does not answer\nRestart it: systemctl restart bluetooth");
    } else {
        sc_findings_add(
            findings, "bluetoothd", SC_FINDING_FAILED,
            "Not running\nInstall BlueZ and start it: systemctl enable --now bluetooth");
    }
    g_dbus_connection_close_sync(bus, NULL, NULL);
}

static gboolean switch_says(const char *name, const char *attribute, const char *value)
{
    g_autofree char *path = g_build_filename(RFKILL_FOLDER, name, attribute, NULL);
    g_autofree char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) && g_str_equal(g_strstrip(text), value);
}

void sc_check_rfkill(ScFindings *findings)
{
    g_autoptr(GDir) switches = g_dir_open(RFKILL_FOLDER, 0, NULL);
    gboolean hard = FALSE, soft = FALSE, some_free = FALSE;
    const char *name;

    while (switches && (name = g_dir_read_name(switches))) {
        if (!switch_says(name, "type", "bluetooth"))
            continue;
        if (switch_says(name, "hard", "1"))
            hard = TRUE;
        else if (switch_says(name, "soft", "1"))
            soft = TRUE;
        else
            some_free = TRUE;
    }

    if (!hard && !soft)
        sc_findings_add(findings, "rfkill", SC_FINDING_OK, "Nothing is blocked");
    else
        sc_findings_add(findings, "rfkill", some_free ? SC_FINDING_NOTE : SC_FINDING_FAILED,
                        "Bluetooth is blocked\n%s",
                        hard ? "Use the machine's wireless switch or key, or its firmware setup."
                             : "Leave flight mode, or run: rfkill unblock bluetooth");
}

void sc_check_interval(ScFindings *findings)
{
    g_autoptr(GKeyFile) settings = g_key_file_new();
    int longest = 0;

    if (g_key_file_load_from_file(settings, BLUEZ_SETTINGS, G_KEY_FILE_NONE, NULL))
        longest = g_key_file_get_integer(settings, "LE", "MaxConnectionInterval", NULL);

    if (longest > 0 && longest <= SHORT_INTERVAL) {
        sc_findings_add(findings, "interval", SC_FINDING_OK, "At most %g ms between packets",
                        longest * INTERVAL_UNIT_MS);
        return;
    }
    sc_findings_add(
        findings, "interval", SC_FINDING_NOTE,
        "A move can wait up to %g ms for the radio\n"
        "That connection interval is most of the delay that you feel.\n"
        "For 7.5 to 11 ms, put these in the [LE] section of\n" BLUEZ_SETTINGS
        " and restart bluetooth:\n"
        "MinConnectionInterval=6\nMaxConnectionInterval=9\nConnectionSupervisionTimeout=200\n"
        "This holds for every LE device, and may cost them battery.",
        longest > 0 ? longest * INTERVAL_UNIT_MS : 50);
}

/* SPDX-License-Identifier: MIT */
/* The library's one error domain. */

#include "base/error.h"
#include "client/private.h"

#define REMOTE_PREFIX "org.smartcubed.Error."

static const struct {
    ScError ours;
    const char *remote;
} codes[] = {
    [SMARTCUBE_ERROR_FAILED] = { SC_ERROR_FAILED, "Failed" },
    [SMARTCUBE_ERROR_INVALID_ARGUMENT] = { SC_ERROR_INVALID_ARGUMENT, "InvalidArgument" },
    [SMARTCUBE_ERROR_ILLEGAL_STATE] = { SC_ERROR_ILLEGAL_STATE, "IllegalState" },
    [SMARTCUBE_ERROR_LIMIT_EXCEEDED] = { SC_ERROR_LIMIT_EXCEEDED, "LimitExceeded" },
    [SMARTCUBE_ERROR_NOT_READY] = { SC_ERROR_NOT_READY, "NotReady" },
    [SMARTCUBE_ERROR_NOT_SUPPORTED] = { SC_ERROR_NOT_SUPPORTED, "NotSupported" },
    [SMARTCUBE_ERROR_NOT_AUTHORIZED] = { SC_ERROR_NOT_AUTHORIZED, "NotAuthorized" },
    [SMARTCUBE_ERROR_NOT_FOUND] = { SC_ERROR_NOT_FOUND, "NotFound" },
    [SMARTCUBE_ERROR_NO_BLUETOOTH] = { SC_ERROR_NO_BLUETOOTH, "NoBluetooth" },
    [SMARTCUBE_ERROR_LINK_FAILED] = { SC_ERROR_LINK, "LinkFailed" },
    [SMARTCUBE_ERROR_NO_ANSWER] = { SC_ERROR_NO_ANSWER, "NoAnswer" },
    [SMARTCUBE_ERROR_CANCELLED] = { SC_ERROR_CANCELLED, "Cancelled" },
    [SMARTCUBE_ERROR_NOT_SAVED] = { SC_ERROR_STORAGE, "NotSaved" },
};

GQuark smartcube_error_quark(void)
{
    return g_quark_from_static_string("smartcube-error-quark");
}

GError *sc_error_new_stopped(void)
{
    return g_error_new_literal(SMARTCUBE_ERROR, SMARTCUBE_ERROR_NO_DAEMON,
                               "smartcubed has stopped");
}

static SmartcubeError code_of_bus_error(GDBusError code)
{
    switch (code) {
    case G_DBUS_ERROR_SERVICE_UNKNOWN:
    case G_DBUS_ERROR_NAME_HAS_NO_OWNER:
    case G_DBUS_ERROR_NO_REPLY:
    case G_DBUS_ERROR_DISCONNECTED:
        return SMARTCUBE_ERROR_NO_DAEMON;
    case G_DBUS_ERROR_UNKNOWN_OBJECT:
    case G_DBUS_ERROR_UNKNOWN_INTERFACE:
    case G_DBUS_ERROR_UNKNOWN_METHOD:
        return SMARTCUBE_ERROR_NOT_FOUND;
    case G_DBUS_ERROR_ACCESS_DENIED:
        return SMARTCUBE_ERROR_NOT_AUTHORIZED;
    case G_DBUS_ERROR_LIMITS_EXCEEDED:
        return SMARTCUBE_ERROR_LIMIT_EXCEEDED;
    default:
        return SMARTCUBE_ERROR_FAILED;
    }
}

static SmartcubeError code_of(const GError *cause)
{
    g_autofree char *remote = g_dbus_error_get_remote_error(cause);
    gboolean from_daemon = remote && g_str_has_prefix(remote, REMOTE_PREFIX);

    for (guint code = 0; code < G_N_ELEMENTS(codes); code++) {
        if (from_daemon ? g_str_equal(remote + strlen(REMOTE_PREFIX), codes[code].remote)
                        : g_error_matches(cause, SC_ERROR, codes[code].ours))
            return code;
    }
    if (cause->domain == G_DBUS_ERROR)
        return code_of_bus_error(cause->code);
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CLOSED))
        return SMARTCUBE_ERROR_NO_DAEMON;
    return SMARTCUBE_ERROR_FAILED;
}

gpointer sc_error_publish(GError **error)
{
    GError *cause = error ? *error : NULL;

    if (cause && cause->domain != SMARTCUBE_ERROR &&
        !g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        cause->code = code_of(cause);
        cause->domain = SMARTCUBE_ERROR;
        g_dbus_error_strip_remote_error(cause);
    }
    return NULL;
}

/* SPDX-License-Identifier: MIT */
/* Answers to method calls. */

#include "dbus/reply.h"

#include <gio/gunixfdlist.h>

#include "base/error.h"

static const char *const error_names[] = {
    [SC_ERROR_FAILED] = "Failed",
    [SC_ERROR_INVALID_ARGUMENT] = "InvalidArgument",
    [SC_ERROR_ILLEGAL_STATE] = "IllegalState",
    [SC_ERROR_LIMIT_EXCEEDED] = "LimitExceeded",
    [SC_ERROR_NOT_READY] = "NotReady",
    [SC_ERROR_NOT_SUPPORTED] = "NotSupported",
    [SC_ERROR_NOT_AUTHORIZED] = "NotAuthorized",
    [SC_ERROR_NOT_FOUND] = "NotFound",
    [SC_ERROR_NO_BLUETOOTH] = "NoBluetooth",
    [SC_ERROR_LINK] = "LinkFailed",
    [SC_ERROR_NO_ANSWER] = "NoAnswer",
    [SC_ERROR_CANCELLED] = "Cancelled",
    [SC_ERROR_STORAGE] = "NotSaved",
};

void sc_reply(GDBusMethodInvocation *call, const GError *error)
{
    g_autofree char *name = NULL;
    g_autofree char *message = NULL;

    if (!error) {
        g_dbus_method_invocation_return_value(call, NULL);
        return;
    }

    name =
        g_strconcat("org.smartcubed.Error.",
                    error_names[error->domain == SC_ERROR ? error->code : SC_ERROR_FAILED], NULL);
    message = g_utf8_make_valid(error->message, -1); /* it may quote a path */
    g_dbus_method_invocation_return_dbus_error(call, name, message);
}

void sc_reply_with_fd(GDBusMethodInvocation *call, int fd, const GError *error)
{
    g_autoptr(GUnixFDList) fds = NULL;

    if (fd < 0) {
        sc_reply(call, error);
        return;
    }
    fds = g_unix_fd_list_new_from_array(&fd, 1);
    g_dbus_method_invocation_return_value_with_unix_fd_list(call, g_variant_new("(h)", 0), fds);
}

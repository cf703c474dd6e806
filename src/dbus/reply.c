/* SPDX-License-Identifier: MIT */
/* Answers to method calls. */

#include "dbus/reply.h"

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

void sc_reply(sd_bus_message *call, const GError *error)
{
    g_autofree char *name = NULL;
    g_autofree char *message = NULL;

    if (!error) {
        sd_bus_reply_method_return(call, NULL);
        return;
    }

    name =
        g_strconcat("org.smartcubed.Error.",
                    error_names[error->domain == SC_ERROR ? error->code : SC_ERROR_FAILED], NULL);
    message = sc_bus_text(error->message); /* it may quote a path */
    sd_bus_reply_method_errorf(call, name, "%s", message);
}

void sc_refuse(sd_bus_message *call, ScError code, const char *why)
{
    g_autoptr(GError) error = g_error_new_literal(SC_ERROR, code, why);

    sc_reply(call, error);
}

char *sc_bus_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *out = g_string_new(NULL);

    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        gboolean noncharacter = (c >= 0xfdd0 && c <= 0xfdef) || (c & 0xfffe) == 0xfffe;

        g_string_append_unichar(out, noncharacter ? 0xfffd : c);
    }
    return g_string_free(out, FALSE);
}

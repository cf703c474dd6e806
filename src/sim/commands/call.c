/* SPDX-License-Identifier: MIT */
/* What the commands share for reading arguments and answering. */

#include "sim/commands/call.h"

void sc_call_answer(ScSimCall *call, const char *word)
{
    GString *value = call->outcome->value;

    g_string_append_printf(value, "%s%s", value->len ? " " : "", word);
}

gboolean sc_call_get_count(ScSimCall *call, gint32 min, gint32 max, guint *count, GError **error)
{
    return sc_parse_number(call->args[0], min, max, (gint32 *) count, error);
}

int sc_call_get_manner(ScSimCall *call, const char *usual, const char *other, GError **error)
{
    const char *const words[] = { usual, other, NULL };

    return call->args[1] ? sc_parse_word(call->args[1], words, error) : 0;
}

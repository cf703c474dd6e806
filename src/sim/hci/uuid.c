/* SPDX-License-Identifier: MIT */
/* UUIDs as the radio carries them. */

#include "sim/hci/uuid.h"

ScBuffer sc_uuid_to_wire(const char *uuid)
{
    static const char base[] = SC_UUID16("0000");
    gboolean is_short = g_str_has_prefix(uuid, "0000") && g_str_equal(uuid + 8, base + 8);
    const char *start = is_short ? uuid + 4 : uuid;
    const char *end = is_short ? uuid + 8 : uuid + SC_UUID_SIZE - 1;
    ScBuffer wire = { 0 };

    for (; end > start; end -= 2) {
        end -= end[-1] == '-';
        sc_put_byte(&wire, wire.length,
                    g_ascii_xdigit_value(end[-2]) << 4 | g_ascii_xdigit_value(end[-1]));
    }
    return wire;
}

/* SPDX-License-Identifier: MIT */
/* Bluetooth device addresses. */

#include "base/address.h"

#include <string.h>

gboolean sc_address_parse(const char *text, ScAddress *address)
{
    ScAddress parsed;

    if (strlen(text) != sizeof(ScAddressText) - 1)
        return FALSE;

    for (guint i = 0; i < SC_ADDRESS_SIZE; i++, text += 3) {
        int high = g_ascii_xdigit_value(text[0]);
        int low = g_ascii_xdigit_value(text[1]);

        if (high < 0 || low < 0 || (text[2] && !strchr(":-_", text[2])))
            return FALSE;
        parsed.bytes[i] = high << 4 | low;
    }
    *address = parsed;
    return TRUE;
}

ScAddressText sc_address_format(const ScAddress *address)
{
    const guint8 *b = address->bytes;
    ScAddressText out;

    g_snprintf(out.text, sizeof out.text, "%02X:%02X:%02X:%02X:%02X:%02X", b[0], b[1], b[2], b[3],
               b[4], b[5]);
    return out;
}

ScAddress sc_address_from_wire(const guint8 wire[SC_ADDRESS_SIZE])
{
    ScAddress address;

    for (guint i = 0; i < SC_ADDRESS_SIZE; i++)
        address.bytes[i] = wire[SC_ADDRESS_SIZE - 1 - i];
    return address;
}

void sc_address_to_wire(const ScAddress *address, guint8 wire[SC_ADDRESS_SIZE])
{
    memcpy(wire, sc_address_from_wire(address->bytes).bytes, SC_ADDRESS_SIZE);
}

gboolean sc_address_equal(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(ScAddress)) == 0;
}

guint sc_address_hash(gconstpointer address)
{
    const guint8 *bytes = ((const ScAddress *) address)->bytes;
    guint hash = 0;

    for (guint i = 0; i < SC_ADDRESS_SIZE; i++)
        hash = hash * 131 + bytes[i];
    return hash;
}

/* SPDX-License-Identifier: MIT */
/* Bluetooth device addresses. */

#pragma once

#include <glib.h>

#define SC_ADDRESS_SIZE 6

typedef struct {
    guint8 bytes[SC_ADDRESS_SIZE]; /* in printed order */
} ScAddress;

typedef struct {
    char text[sizeof "AA:BB:CC:DD:EE:FF"];
} ScAddressText;

/* Takes either letter case, with ':', '-' or '_' between the bytes. */
gboolean sc_address_parse(const char *text, ScAddress *address);

/* Returned by value, so sc_address_format(&a).text lives to the end of its statement. */
ScAddressText sc_address_format(const ScAddress *address);

/* The radio carries an address least significant byte first. */
ScAddress sc_address_from_wire(const guint8 wire[SC_ADDRESS_SIZE]);
void sc_address_to_wire(const ScAddress *address, guint8 wire[SC_ADDRESS_SIZE]);

/* These two also serve a GHashTable. */
gboolean sc_address_equal(gconstpointer a, gconstpointer b);
guint sc_address_hash(gconstpointer address);

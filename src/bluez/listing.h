/* SPDX-License-Identifier: MIT */
/* Lists BlueZ's objects under a path. */

#pragma once

#include "bluez/properties.h"

typedef struct ScListing ScListing;

/*
 * Calls @found for each interface of each object, in any order and perhaps twice; then @done,
 * which may free the listing. @failure is NULL, or bluetoothd's reason for refusing.
 */
ScListing *sc_listing_new(ScBus *bus, const char *root, ScPropertiesFunc found,
                          void (*done)(const char *failure, void *data), void *data);
void sc_listing_free(ScListing *listing);

/* Whether @path is @root, or under it. */
gboolean sc_path_is_within(const char *path, const char *root);

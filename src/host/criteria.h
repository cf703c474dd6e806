/* SPDX-License-Identifier: MIT */
/* What a page asks for in requestDevice(). */

#pragma once

#include "base/peer.h"
#include "formats/json.h"

#define SC_CRITERIA_MAX_ENTRIES 4096
#define SC_CRITERIA_MAX_NAME 248

typedef struct {
    guint16 company;
    gsize length;
    guint8 prefix[SC_MANUFACTURER_DATA_SIZE], mask[SC_MANUFACTURER_DATA_SIZE];
} ScMakerFilter;

typedef struct {
    char *name, *prefix; /* may be NULL */
    GPtrArray *services;
    GArray *makers;    /* of ScMakerFilter */
    gboolean hopeless; /* it wants data that no persona advertises */
} ScFilter;

typedef struct {
    GPtrArray *filters; /* acceptAllDevices is one empty filter */
    GPtrArray *exclusions;
    GPtrArray *services; /* all that it may use: those of its filters, and the optional ones */
} ScCriteria;

/* @options must be an object. */
ScCriteria *sc_criteria_parse(const ScJsonPath *options, GError **error);
void sc_criteria_free(ScCriteria *criteria);

gboolean sc_criteria_lists(const ScCriteria *criteria, const char *service);

/* Whether @filter, which is one of the criteria's, takes that device, and no exclusion does. */
gboolean sc_criteria_accepts(const ScCriteria *criteria, const ScFilter *filter,
                             const ScAdvert *advert);

/* As calls write them: bytes in hex, and a UUID in full and in lower case. */
gboolean sc_value_read(const ScJsonPath *path, guint8 value[SC_VALUE_MAX_SIZE], gsize *length,
                       GError **error);
gboolean sc_uuid_read(const ScJsonPath *path, char uuid[SC_UUID_SIZE], GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScCriteria, sc_criteria_free)

/* SPDX-License-Identifier: MIT */
/* What is remembered about devices: one versioned key file, replaced atomically. */

#pragma once

#include "session/session.h"

#define SC_STORE_MAX_DEVICES 256
#define SC_PROTOCOL_SIZE 32

typedef struct {
    ScAddress address;
    gboolean known;
    gboolean stay_away;
    char name[SC_NAME_SIZE];
    char protocol[SC_PROTOCOL_SIZE];
    char model[SC_DETAIL_SIZE];
    gboolean has_puzzle;
    ScPuzzle puzzle;
    ScMemory memory;
} ScRecord;

typedef struct ScStore ScStore;

/*
 * Never fails; it logs what is wrong. A damaged file is set aside, and its sound records are kept.
 * A file that cannot be read, or is from a later version, is left alone and never saved over.
 */
ScStore *sc_store_open(const char *directory);
void sc_store_free(ScStore *store);

/* A new array of ScRecord. */
GArray *sc_store_list(const ScStore *store);

/* These save, if anything changed. If saving fails, the change is saved with the next one. */
gboolean sc_store_put(ScStore *store, const ScRecord *record, GError **error);
gboolean sc_store_remove(ScStore *store, const ScAddress *address, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScStore, sc_store_free)

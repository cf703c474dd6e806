/* SPDX-License-Identifier: MIT */
/* The patterns and moves of a KPuzzle, orbit by orbit. */

#pragma once

#include "formats/json.h"

typedef struct {
    const char *name;
    guint n_pieces, n_orientations;
} ScOrbit;

/* What a pattern has in one slot. In a move, @piece is the slot that the piece comes from. */
typedef struct {
    guint32 piece;
    guint16 orientation;
    guint16 modulus; /* orientationMod: 0, or how many orientations can be told apart */
} ScSlot;

/* The two are the same but for their JSON names, and their rules. */
typedef enum {
    SC_SLOTS_PATTERN,
    SC_SLOTS_MOVE,
} ScSlotsKind;

/* All of a puzzle's orbits. Its patterns and moves are arrays of slots, orbit after orbit. */
typedef struct {
    const ScOrbit *orbits;
    guint n_orbits, n_slots;
} ScShape;

/* @object is at @path, or is the whole document if that is NULL. */
gboolean sc_slots_read(const ScShape *shape, ScSlotsKind kind, JsonObject *object,
                       const ScJsonPath *path, ScSlot *slots, GError **error);
char *sc_slots_write(const ScShape *shape, ScSlotsKind kind, const ScSlot *slots);

/* Makes @slots the move that does nothing. */
void sc_slots_reset(const ScShape *shape, ScSlot *slots);

/* Does @move to @slots, @amount times; backwards if that is negative. */
void sc_slots_apply(const ScShape *shape, ScSlot *slots, const ScSlot *move, gint32 amount);

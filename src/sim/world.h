/* SPDX-License-Identifier: MIT */
/* The simulator's devices: adding, naming and removing them. */

#pragma once

#include "sim/bluez/bluez.h"
#include "sim/hands.h"
#include "sim/hci/hci.h"

typedef struct {
    guint number; /* from 1, in the order of adding */
    ScPeripheral *peripheral;
    ScHands *hands;
} ScWorldDevice;

typedef struct {
    ScSetup defaults;
    ScAir air;
    ScStandIn *stand_in; /* its radio is this or the next; owned, once set */
    ScHci *hci;
    guint n_adapters;
    GPtrArray *devices;
    guint n_added;
} ScWorld;

ScWorld *sc_world_new(const ScSetup *defaults, guint n_adapters);
void sc_world_free(ScWorld *world);

/* "MODEL[,KEY=VALUE...]" and "FILE[,KEY=VALUE...]". */
ScWorldDevice *sc_world_add_virtual(ScWorld *world, const char *description, GError **error);
ScWorldDevice *sc_world_add_replay(ScWorld *world, const char *description, GError **error);
void sc_world_remove(ScWorld *world, ScWorldDevice *device);

/* Whether @word has the form of a device: an address, or @ and a number, a name or a model. */
gboolean sc_world_is_device_word(const char *word);

/* With a NULL @word, the only device. */
ScWorldDevice *sc_world_find(const ScWorld *world, const char *word, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScWorld, sc_world_free)

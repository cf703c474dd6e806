/* SPDX-License-Identifier: MIT */
/* D-Bus objects whose properties come and go, published as bluetoothd does it. */

#pragma once

#include "bus/pump.h"

typedef struct ScObjects ScObjects;
typedef struct ScObject ScObject;

typedef struct {
    const char *name;
    const char *in, *out; /* signatures; the call has been checked against the first */
    void (*handle)(void *owner, sd_bus_message *call);
} ScSimMethod;

typedef struct {
    const char *name;
    const ScSimMethod *methods; /* ended by a NULL name */
    const char *switch_name;    /* its one writable property, a boolean; or NULL */
    void (*set_switch)(void *owner, gboolean on, sd_bus_message *call);
} ScSimInterface;

struct ScObject {
    char *path;
    ScObject *first, *second; /* of two at one path, each has the other */

    /* private */
    ScObjects *objects;
    const ScSimInterface *interface;
    void *owner;
    GHashTable *properties;
    gboolean announced;
};

typedef struct {
    void (*client_left)(void *user, const char *name);
    void (*bus_lost)(void *user);
} ScObjectsHandler;

/* Owns org.bluez on the bus at @address. Nothing is answered until the main loop runs. */
ScObjects *sc_objects_new(const char *address, const ScObjectsHandler *handler, void *user,
                          GError **error);

/* Leaves the bus. What is then done to the objects, nobody hears of. */
void sc_objects_hang_up(ScObjects *objects);

/* After each of its objects. */
void sc_objects_free(ScObjects *objects);

/*
 * It can be called and listed at once, but sends no signal until it has been announced. At a path
 * that has an object, it is a second interface of that one, and goes with it at the latest.
 */
ScObject *sc_object_new(ScObjects *objects, const ScSimInterface *interface, void *owner,
                        const char *path_format, ...) G_GNUC_PRINTF(4, 5);
ScObject *sc_objects_find(const ScObjects *objects, const char *path);
void sc_object_announce(ScObject *object);
void sc_object_free(ScObject *object);

/* Each takes a static @name and a floating @value, or NULL to remove the property. */

/* Signals a change. */
void sc_object_set(ScObject *object, const char *name, GVariant *value);
/* Signals, changed or not. */
void sc_object_signal(ScObject *object, const char *name, GVariant *value);
/* Signals nothing. */
void sc_object_store(ScObject *object, const char *name, GVariant *value);

void sc_object_set_flag(ScObject *object, const char *name, gboolean on);

/* SPDX-License-Identifier: MIT */
/* A virtual device: the cube's end of a wire protocol. Pure: time is an argument. */

#pragma once

#include "base/peer.h"
#include "cube/quat.h"
#include "cube/state.h"
#include "drivers/sink.h"

typedef struct ScVirtual ScVirtual;
typedef struct ScVirtualProtocol ScVirtualProtocol;

typedef enum {
    SC_VIRTUAL_CUBE,
    SC_VIRTUAL_TIMER,
    SC_VIRTUAL_OTHER, /* a 2×2×2, or a stranger that looks like a cube */
} ScVirtualKind;

typedef struct {
    const char *id;      /* the first model of a protocol has its driver's id */
    const char *summary; /* for a list of models */
    ScVirtualKind kind;
    const char *driver_id;       /* empty if no driver is for it */
    ScCapabilities capabilities; /* what a driver should find */
    const ScVirtualProtocol *protocol;
    guint variant;    /* the protocol's own meaning */
    const char *name; /* as advertised, with XXXX for the end of its address; may be empty */
} ScVirtualModel;

/* The table of all models, ended by a NULL id. */
extern const ScVirtualModel sc_virtual_models[];

const ScVirtualModel *sc_virtual_model_find(const char *id);

typedef struct {
    ScAddress address;
    ScAddress key; /* what it advertises and encrypts with; on real cubes, the address */
    ScCube state;
    guint8 serial; /* of its last move */
    guint battery_percent;
    gint32 skew_ppm;      /* how much faster than true its clock runs */
    gint64 uptime_us;     /* its clock at the time it is made */
    guint gyro_period_us; /* 0 for the model's own */
} ScVirtualSetup;

/* A solved cube, with an address of the kind that this model has, different for each @index. */
ScVirtualSetup sc_virtual_default_setup(const ScVirtualModel *model, guint index);

/* Called from within the functions below, and only for subscribed characteristics. */
typedef void (*ScVirtualNotify)(guint characteristic, const guint8 *data, gsize length, void *user);

ScVirtual *sc_virtual_new(const ScVirtualModel *model, const ScVirtualSetup *setup, gint64 now_us,
                          ScVirtualNotify notify, void *user);
void sc_virtual_free(ScVirtual *device);

/* Its advertisement and its characteristics, whose indexes the functions below take. */
const ScPeer *sc_virtual_peer(const ScVirtual *device);
const ScState *sc_virtual_state(const ScVirtual *device);

/* From the host. */
void sc_virtual_connect(ScVirtual *device, gint64 now_us);
void sc_virtual_disconnect(ScVirtual *device);
void sc_virtual_subscribe(ScVirtual *device, guint characteristic, gboolean on, gint64 now_us);
void sc_virtual_write(ScVirtual *device, guint characteristic, const guint8 *data, gsize length,
                      gint64 now_us);
gsize sc_virtual_read(ScVirtual *device, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE],
                      gint64 now_us);

/* From the hands; all work while disconnected too. */

/* Turns made at once, as in a slice, share a packet where they can. A half turn is two. */
void sc_virtual_turn(ScVirtual *device, const ScMove *moves, guint count, gint64 now_us);
void sc_virtual_hold(ScVirtual *device, ScQuat orientation);
void sc_virtual_set_battery(ScVirtual *device, guint percent, gint64 now_us);
void sc_virtual_set_phase(ScVirtual *device, ScTimerPhase phase, guint32 result_ms, gint64 now_us);

/* Says goodbye where the protocol can, and restarts its counter and clock. The state stays. */
void sc_virtual_sleep(ScVirtual *device, gint64 now_us);

/* When to call sc_virtual_wake(), for what it sends unasked; -1 for never. */
gint64 sc_virtual_deadline(const ScVirtual *device);
void sc_virtual_wake(ScVirtual *device, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScVirtual, sc_virtual_free)

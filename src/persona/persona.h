/* SPDX-License-Identifier: MIT */
/* A persona: the device's end of a wire protocol. Turns and time go in; packets come out. No I/O.
 */

#pragma once

#include "base/peer.h"
#include "cube/quat.h"
#include "cube/state.h"
#include "drivers/sink.h"

typedef struct ScPersona ScPersona;
typedef struct ScPersonaProtocol ScPersonaProtocol;

typedef struct {
    const char *id;              /* one model of each protocol has its driver's id */
    const char *summary;         /* for a list of models */
    const char *driver_id;       /* empty if no driver is for it */
    ScCapabilities capabilities; /* what it can tell; 0 if we could not follow it ourselves */
    const ScPersonaProtocol *protocol;
    guint variant;    /* the protocol's own meaning */
    const char *name; /* as advertised, with XXXX for the end of its key; may be empty */
    ScPuzzle puzzle;  /* of a cube */

    /* How the names of its make begin, in any letter case. Without any, no page gets it. */
    const char *stems[4];
} ScPersonaModel;

/* The first after NULL, and NULL after the last. */
const ScPersonaModel *sc_persona_model_after(const ScPersonaModel *model);

#define SC_FOREACH_MODEL(model)                                                                    \
    for (const ScPersonaModel *model = NULL; (model = sc_persona_model_after(model));)

/* NULL if there is none, or @id is NULL. */
const ScPersonaModel *sc_persona_model_find(const char *id);

/* What whoever carries a protocol's packets must know of it. */
typedef struct {
    const char *make;        /* the protocol's name for users */
    gboolean state_in_moves; /* each move's packet has the whole state */
    guint moves_per_read;    /* if it notifies nothing: how many moves one read tells */
    guint polled;            /* the characteristic that tells them */
    guint n_modes;           /* a write of one byte below this sets the streaming mode */
    gboolean has_namesakes;  /* later cubes have its name, and a timer its services too */
} ScPersonaTraits;

const ScPersonaTraits *sc_persona_traits(const ScPersonaModel *model);

/* FALSE for a service that an app can do without, such as the battery's. */
gboolean sc_persona_needs(const ScPersonaModel *model, const char *service);

static inline gboolean sc_persona_model_is_timer(const ScPersonaModel *model)
{
    return (model->capabilities & SC_CAN_TIMER) != 0;
}

typedef struct {
    ScAddress address;
    ScAddress key;           /* what it advertises and encrypts with; on real cubes, the address */
    char name[SC_NAME_SIZE]; /* as in a model; "" for the model's own */
    ScCapabilities lacks; /* orientation or angles, until it is given some; only "draft" can say */
    ScCube state;
    guint8 serial; /* of its last move */
    guint battery_percent;
    gint64 uptime_us;     /* its clock at the time it is made */
    guint gyro_period_us; /* 0 for the model's own */
} ScPersonaSetup;

/* A solved cube. Its address is of the model's own range, and ends in the two bytes of @number. */
ScPersonaSetup sc_persona_default_setup(const ScPersonaModel *model, guint16 number);

/* The advertisement and the characteristics that such a persona would have. */
void sc_persona_describe(const ScPersonaModel *model, const ScPersonaSetup *setup, ScPeer *peer);

/* Called from within the functions below, and only for subscribed characteristics. */
typedef void (*ScPersonaNotify)(guint characteristic, const guint8 *data, gsize length, void *user);

ScPersona *sc_persona_new(const ScPersonaModel *model, const ScPersonaSetup *setup, gint64 now_us,
                          ScPersonaNotify notify, void *user);
void sc_persona_free(ScPersona *persona);

/* Its clock keeps true time, unless this says how far it runs in @elapsed_us. */
typedef gint64 (*ScPersonaClock)(gint64 elapsed_us, void *user);
void sc_persona_set_clock(ScPersona *persona, ScPersonaClock clock, void *user);

/* Its advertisement and its characteristics, whose indexes the functions below take. */
const ScPeer *sc_persona_peer(const ScPersona *persona);

/* What it believes: a host's reset command changes this, and later turns go on from there. */
const ScState *sc_persona_state(const ScPersona *persona);

/* From the host. */
void sc_persona_connect(ScPersona *persona, gint64 now_us);
void sc_persona_disconnect(ScPersona *persona);
void sc_persona_subscribe(ScPersona *persona, guint characteristic, gboolean on, gint64 now_us);
void sc_persona_write(ScPersona *persona, guint characteristic, const guint8 *data, gsize length,
                      gint64 now_us);
gsize sc_persona_read(ScPersona *persona, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE],
                      gint64 now_us);

/* Tells its state unasked, which no real cube does at once. Some apps wait for it, and never ask.
 */
void sc_persona_greet(ScPersona *persona, gint64 now_us);

/* From a live cube, or the simulator's hands; all work while disconnected too. */

/*
 * The turns are stamped with @made_us, which may be past. Turns made at once, as in a slice, share
 * a packet where they can. A half turn is two quarter turns, in two packets.
 */
void sc_persona_turn(ScPersona *persona, const ScMove *moves, guint count, gint64 made_us);

/* A state that no turn led to. The host learns it from the next packet that has a state. */
void sc_persona_set_state(ScPersona *persona, const ScState *state, gint64 now_us);

/* The gyroscope sends the last of these, at its own pace. */
void sc_persona_hold(ScPersona *persona, ScQuat orientation);

/* From the state as it now is. A turn changes them as sc_angles_turn() does. */
void sc_persona_set_angles(ScPersona *persona, ScAngles angles, gint64 now_us);
ScAngles sc_persona_angles(const ScPersona *persona);

void sc_persona_set_battery(ScPersona *persona, guint percent, gint64 now_us);
void sc_persona_set_phase(ScPersona *persona, ScTimerPhase phase, guint32 result_ms, gint64 now_us);

/* Says goodbye where the protocol can, and restarts its counter and clock. The state stays. */
void sc_persona_sleep(ScPersona *persona, gint64 now_us);

/* Whether the host would now hear of sc_persona_hold() or sc_persona_set_angles(). */
gboolean sc_persona_tells_orientation(const ScPersona *persona);

/* When to call sc_persona_wake(), for what it sends unasked; -1 for never. Any call may move it. */
gint64 sc_persona_deadline(const ScPersona *persona);
void sc_persona_wake(ScPersona *persona, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScPersona, sc_persona_free)

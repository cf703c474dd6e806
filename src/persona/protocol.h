/* SPDX-License-Identifier: MIT */
/* What a persona's protocol implements, and what the common part offers it. */

#pragma once

#include "drivers/codes.h"
#include "drivers/driver.h"
#include "persona/persona.h"

/* For the tables of models. */
#define BASIC (SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_RESET)
#define TIMED (BASIC | SC_CAN_CLOCK)
#define GYRO SC_CAN_ORIENTATION

typedef struct {
    ScMove move; /* SC_MOVE_NONE if it is from before the cube woke */
    guint64 ticks;
    guint16 interval; /* ticks since the move before, saturated */
} ScPersonaMove;

struct ScPersona {
    const ScPersonaModel *model;
    ScPersonaSetup setup;
    ScPeer peer;
    ScState state;
    ScQuat orientation;
    ScAngles angles, angles_before; /* the last turn, or the last time that they were set */
    guint battery_percent;
    guint8 serial;
    ScPersonaMove log[256]; /* by serial */
    ScTimerPhase phase;
    gint64 phase_since_us;
    guint32 results_ms[3]; /* the newest first */

    gint64 now_us;
    gint64 alarm_us;    /* when to call the protocol's alarm(); -1 for never */
    gboolean streaming; /* whether the gyroscope, if it has one, is on */
    void *link;         /* the protocol's own; zeroed for each connection */

    /* Private to the common part. */
    gint64 clock_set_us, clock_then_us, gyro_due_us;
    guint64 last_stamp, subscriptions;
    ScPersonaClock clock;
    void *clock_user;
    ScPersonaNotify notify;
    void *user;
};

/* Every function is optional. */
struct ScPersonaProtocol {
    guint32 address_prefix;
    ScPersonaTraits traits;
    const ScChannel *channels;
    guint n_channels;
    gsize link_size;
    guint ticks_per_second;
    gboolean moves_share_ticks; /* else each is at least 1 ms after the one before */
    guint turns_per_packet;     /* 0 for 1 */
    guint gyro_period_us;

    /* For the advertisement: a service, and whatever else it has. */
    const char *advertised_service;
    void (*advertise)(const ScAddress *key, ScAdvert *advert);

    void (*subscribed)(ScPersona *persona, guint characteristic);
    void (*greet)(ScPersona *persona);
    void (*write)(ScPersona *persona, guint characteristic, ScBuffer *value);
    ScBuffer (*read)(ScPersona *persona, guint characteristic);

    /* The last @count quarter turns are in the state and the log, and are yet to be told. */
    void (*turned)(ScPersona *persona, guint count);
    void (*state_changed)(ScPersona *persona);
    void (*held)(ScPersona *persona);
    void (*angled)(ScPersona *persona);
    void (*send_gyro)(ScPersona *persona);
    void (*battery_changed)(ScPersona *persona);
    void (*phase_changed)(ScPersona *persona, ScTimerPhase before);
    void (*alarm)(ScPersona *persona);
    void (*leave)(ScPersona *persona);
};

/* Notifies, if the host has subscribed. */
void sc_persona_send(ScPersona *persona, guint characteristic, const ScBuffer *value);

/* The move before the last @age moves. */
const ScPersonaMove *sc_persona_past(const ScPersona *persona, guint age);

/* The device's clock in its own ticks. A stamp is never earlier than the one before. */
guint64 sc_persona_ticks(const ScPersona *persona, gint64 time_us);
guint64 sc_persona_stamp(ScPersona *persona, gint64 time_us);

/* What a reset command does: the cube believes that it is in this state. */
void sc_persona_believe(ScPersona *persona, const ScCube *cube);

/* The same for the stickers at @offset of a command, if they show a legal cube. */
void sc_persona_believe_stickers(ScPersona *persona, const ScStickerLayout *layout,
                                 const ScBuffer *command, gsize offset);

/* These append the key address and compare it, least significant byte first. */
void sc_persona_put_key(const ScPersona *persona, ScBuffer *value);
gboolean sc_persona_is_key(const ScPersona *persona, const ScBuffer *value, gsize offset);

/* Advertises it after @offset zeros. */
void sc_persona_advertise_key(const ScAddress *key, ScAdvert *advert, guint16 company,
                              gsize offset);

static inline gboolean sc_persona_can(const ScPersona *persona, ScCapabilities capability)
{
    return (persona->model->capabilities & capability) != 0;
}

static inline gboolean sc_persona_has_gyro(const ScPersona *persona)
{
    return sc_persona_can(persona, SC_CAN_ORIENTATION);
}

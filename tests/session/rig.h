/* SPDX-License-Identifier: MIT */
/*
 * A virtual device joined to a session by a faulty link, on simulated time. Whatever a test is
 * about, the rig fails it if the session breaks a promise to its clients.
 */

#pragma once

#include "base/deadline.h"
#include "base/error.h"
#include "lib/test.h"
#include "session/session.h"
#include "sim/faults.h"
#include "sim/virtual.h"

#define RIG_INTERVAL_US 15000

/* After so long without a turn, a cube is no longer asked for its state. */
#define RIG_REST_MS 12000

typedef struct {
    ScMove move;
    gint64 time_us;
    ScCube state; /* after it */
} RigTurn;

typedef struct {
    ScMove move;
    ScMoveFlags flags;
    gint64 arrival_us, delivered_us;
    ScReading reading;
} RigMove;

typedef struct {
    /* A test may change these before it connects. */
    ScPeer peer;
    ScMemory memory;
    double failed_reads;
    gint64 op_time_us;
    const char *refused_uuid; /* subscribing to it fails */
    gboolean stalled;         /* no operation ends */

    const ScPersonaModel *model;
    const ScDriver *driver;
    ScPersonaSetup setup;
    ScPersona *device;                           /* NULL where a test plays the device itself */
    GBytes *values[SC_PEER_MAX_CHARACTERISTICS]; /* what reads give then */
    ScFaults *faults;
    GRand *random;
    gint64 now_us;

    ScSession *session;
    ScStatistics statistics;
    ScGattOp op;
    gint64 op_due_us;
    guint n_ops[SC_GATT_OP_WRITE_WITHOUT_RESPONSE + 1];

    /* Of the present connection. */
    GArray *turns; /* RigTurn */
    GArray *moves; /* RigMove */
    guint n_events[SC_SESSION_ENDED + 1];
    guint n_lost_resyncs;
    guint n_matched; /* how far into the turns the delivered moves have got */
    guint n_strays;  /* delivered moves that are no part of a subsequence of the turns */
    gint64 ready_us;
    ScSessionInfo ready_info;
    ScReading last; /* as of the last move or resync */
    GError *error;  /* of the last event that had one */
} Rig;

const ScDriver *rig_find_driver(const char *id);

/* Adds @test once for each model that @applies to; the test's _i is an index of the models. */
void rig_add_test(TCase *tests, const TTest *test, gboolean (*applies)(const ScPersonaModel *));

gboolean rig_is_cube(const ScPersonaModel *model);
gboolean rig_is_protocol(const ScPersonaModel *model); /* the first cube of its protocol */
gboolean rig_tells_state(const ScPersonaModel *model);
gboolean rig_is_pocket(const ScPersonaModel *model); /* a 2×2×2 that tells its state */

/* The first cube of its protocol in each size, of those that tell their state. */
gboolean rig_is_dialect(const ScPersonaModel *model);

/* What a cube of the rig's size is after these moves. */
ScCube rig_cube(const Rig *rig, const char *moves);

/* @model may be NULL, for no device; and @setup, for the default. */
Rig *rig_new(const ScPersonaModel *model, const ScPersonaSetup *setup, guint32 seed);
void rig_free(Rig *rig);

/* A rig with model @index, ready and still. */
Rig *rig_new_ready(guint index);

void rig_connect(Rig *rig);
void rig_disconnect(Rig *rig);

/* Runs until the session is ready or has ended, and returns whether it is ready. */
gboolean rig_await(Rig *rig);

/* Connects, insists on being ready, and lets the opening requests finish. */
void rig_open(Rig *rig);

void rig_run_until(Rig *rig, gint64 time_us);
void rig_run(Rig *rig, guint ms);

/* The interval is RIG_INTERVAL_US unless @setup has one. */
void rig_set_faults(Rig *rig, ScFaultSetup setup);

/* On a 2×2×2, D, B and L count as U, F and R. */
void rig_turn(Rig *rig, const ScMove *moves, guint count);

/* Quarter turns, 100 ms apart. The packet of a move in brackets is lost: "R (U) F'". */
void rig_play(Rig *rig, const char *script);

/* Random quarter turns, each followed by a pause in the given range. */
void rig_scramble(Rig *rig, guint count, guint min_pause_ms, guint max_pause_ms);

/* Says that the stickers show what @moves lead to, and runs until that is taken or refused. */
gboolean rig_set_state(Rig *rig, const char *moves, GError **error);

RigMove *rig_move(const Rig *rig, guint index);
RigTurn *rig_turned(const Rig *rig, guint index);

void rig_assert_moves(const Rig *rig, const char *expected);
void rig_assert_true_state(const Rig *rig);

/* Every turn came out once and in order, with no resync. */
void rig_assert_exact(const Rig *rig);

void rig_assert_ended(const Rig *rig, ScError code, const char *words);

/* Unlike ck_assert_msg(), this is cheap enough for every event, and names the model. */
#define rig_check(rig, condition)                                                                  \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg("%s: %s", (rig)->model ? (rig)->model->id : "trace", #condition);         \
    } while (0)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

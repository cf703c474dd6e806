/* SPDX-License-Identifier: MIT */
/* One connection, from choosing its driver to its last move. Pure: time is an argument. */

#pragma once

#include "session/event.h"
#include "tracker/stream.h"

typedef struct ScSession ScSession;

/* These may read the session, but neither drive it nor free it. */
typedef struct {
    /* One at a time: the next comes only after sc_session_op_done(). */
    void (*perform)(const ScGattOp *op, void *data);
    void (*event)(const ScSessionEvent *event, void *data);
} ScSessionHandlers;

/* Counts into @statistics, which like @handlers must outlive it. Copies the rest. */
ScSession *sc_session_new(const ScPeer *peer, const ScMemory *memory, ScStatistics *statistics,
                          const ScSessionHandlers *handlers, void *data);
void sc_session_free(ScSession *session);

void sc_session_start(ScSession *session, gint64 now_us);

/*
 * In place of the start, for the sake of a trace: subscribes to all that notifies, and reads all
 * that can be read, once. It writes nothing, has no events, and awaits a turn for ever.
 */
void sc_session_listen(ScSession *session);

/* More of the advertisement has come, perhaps with the address that decrypts. */
void sc_session_update_advert(ScSession *session, const ScAdvert *advert, gint64 now_us);

/* May come at any time after the start, even before its subscription is done. */
void sc_session_notified(ScSession *session, guint characteristic, const guint8 *data, gsize length,
                         gint64 now_us);

/* @data is the value of a read. */
void sc_session_op_done(ScSession *session, const GError *error, const guint8 *data, gsize length,
                        gint64 now_us);

/* When to call sc_session_wake(); -1 for never. Any other call may change it. */
gint64 sc_session_deadline(const ScSession *session);
void sc_session_wake(ScSession *session, gint64 now_us);

/* For a cube that streams only when it is asked to. At any time; not SC_MODE_CUSTOM. */
void sc_session_set_mode(ScSession *session, ScModeId mode, gint64 now_us);

/* These fail with SC_ERROR_NOT_READY or SC_ERROR_NOT_SUPPORTED. @shown must be legal. */
gboolean sc_session_set_state(ScSession *session, const ScState *shown, gint64 now_us,
                              GError **error);
gboolean sc_session_reset_hardware(ScSession *session, gint64 now_us, GError **error);
gboolean sc_session_calibrate(ScSession *session, gint64 now_us, GError **error);

/* The device has not proven itself, and may be one that says nothing until it is used. */
gboolean sc_session_awaits_turn(const ScSession *session);

const ScSessionInfo *sc_session_info(const ScSession *session);

/* NULL unless it is a ready cube. During an event, the cube just after that event. */
const ScReading *sc_session_reading(const ScSession *session);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScSession, sc_session_free)

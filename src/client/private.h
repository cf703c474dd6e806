/* SPDX-License-Identifier: MIT */
/* What the library's types share among themselves. */

#pragma once

#include "client/daemon.h"
#include "client/unwrap.h"

#define SC_PARAM_READ (G_PARAM_READABLE | G_PARAM_STATIC_STRINGS)

/* Defines a public function that returns @value of its one argument, self. */
#define SC_GETTER(Self, is_valid, Type, function, fallback, value)                                 \
    Type function(Self *self)                                                                      \
    {                                                                                              \
        g_return_val_if_fail(is_valid, fallback);                                                  \
        return value;                                                                              \
    }

/* A #SmartcubeReason of a resync is its frame's number plus this. */
#define SC_RESYNC_REASONS 256

/* Turns any error of ours, of the daemon or of GDBus into one of SMARTCUBE_ERROR. Returns NULL. */
gpointer sc_error_publish(GError **error);

/* "smartcubed has stopped". */
GError *sc_error_new_stopped(void);

struct _SmartcubeState {
    ScState plain;
};

/*
 * NULL if @frame, which is of a known type and no reply, has an illegal move or state. @last is the
 * event before it in that connection of that cube, or NULL.
 */
SmartcubeEvent *sc_event_new(const ScFrame *frame, SmartcubeEvent *last);

/* A DISCONNECTED that the daemon did not send, for the cube of @last. */
SmartcubeEvent *sc_event_new_unseen_leave(SmartcubeEvent *last);

SmartcubeDevice *sc_proxy_new(const ScDaemon *daemon, const char *path);
const char *sc_proxy_path(SmartcubeDevice *self);

/* These change a device without running any of the program's handlers. */
void sc_proxy_take_interfaces(SmartcubeDevice *self, GVariant *interfaces); /* a{sa{sv}} */
void sc_proxy_take_properties(SmartcubeDevice *self, const char *interface, GVariant *properties);
void sc_proxy_set_any_puzzle(SmartcubeDevice *self, gboolean any_puzzle);
void sc_proxy_retire(SmartcubeDevice *self);

/* From a cube's first event until it leaves, its state is the events', whatever the bus says. */
void sc_proxy_take_event(SmartcubeDevice *self, SmartcubeEvent *event);
void sc_proxy_stop_following(SmartcubeDevice *self);

/* Emits "notify" for all that has changed. */
void sc_proxy_announce(SmartcubeDevice *self);

/* Whether it has become ready, or ceased to be, since this was last asked. */
gboolean sc_proxy_take_ready_change(SmartcubeDevice *self);

/* For the methods: where to call, and the interface of its cube. Each is NULL if there is none. */
const ScDaemon *sc_proxy_daemon(SmartcubeDevice *self);
const char *sc_proxy_cube_interface(SmartcubeDevice *self);

static inline GSource *sc_timeout_start(GMainContext *context, guint ms, GSourceFunc callback,
                                        gpointer data)
{
    GSource *source = g_timeout_source_new(ms);

    g_source_set_callback(source, callback, data, NULL);
    g_source_attach(source, context);
    return source;
}

static inline void sc_source_clear(GSource **source)
{
    if (*source)
        g_source_destroy(*source);
    g_clear_pointer(source, g_source_unref);
}

static inline void sc_cancellable_clear(GCancellable **cancellable)
{
    g_cancellable_cancel(*cancellable);
    g_clear_object(cancellable);
}

/* If so, a callback must not touch its data, which may have been freed. */
static inline gboolean sc_error_is_cancelled(const GError *error)
{
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

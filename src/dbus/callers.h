/* SPDX-License-Identifier: MIT */
/* Who is calling, and whether they may. Keeps each one's calls in order meanwhile. */

#pragma once

#include <gio/gio.h>
#include <sys/types.h>

typedef struct ScCallers ScCallers;

typedef enum {
    SC_RIGHT_WATCH,  /* anyone */
    SC_RIGHT_MANAGE, /* root, and whomever polkit allows */
} ScRight;

typedef struct {
    const char *signal; /* such as "handle-connect" */
    ScRight right;
    void (*run)(GDBusMethodInvocation *call, uid_t user, void *data); /* answers, now or later */
} ScMethod;

/* Unless @guarded, everyone has every right. @left tells of a past caller that has left the bus. */
ScCallers *sc_callers_new(GDBusConnection *connection, gboolean guarded,
                          void (*left)(const char *name, void *data), void *data);
void sc_callers_free(ScCallers *callers);

/*
 * Has @methods, ended by a NULL signal, handle the calls on a generated skeleton, once each caller
 * has been checked. Calls that are still waiting when the skeleton leaves the bus are refused, so
 * @data need only live until then.
 */
void sc_callers_serve(ScCallers *callers, gpointer skeleton, const ScMethod *methods, void *data);

/* SPDX-License-Identifier: MIT */
/* Who is calling, and whether they may. Keeps each one's calls in order meanwhile. */

#pragma once

#include "dbus/backlog.h"

typedef struct ScCallers ScCallers;

/* It lives until it has left the bus. */
typedef struct {
    char *name;
    uid_t user;
    ScRecipient *recipient;
} ScCaller;

typedef enum {
    SC_RIGHT_WATCH,  /* anyone */
    SC_RIGHT_MANAGE, /* root, and whomever polkit allows */
} ScRight;

/* Each has one of the two functions. */
typedef struct {
    const char *name;
    ScRight right;
    void (*run)(sd_bus_message *call, const ScCaller *caller, void *data); /* answers, or refs it */
    int (*open)(const ScCaller *caller, void *data, GError **error); /* a socket to hand over */
} ScBusMethod;

/* Unless @guarded, everyone has every right. @left tells of a past caller that has left the bus. */
ScCallers *sc_callers_new(sd_bus *bus, ScBacklog *backlog, gboolean guarded,
                          void (*left)(const ScCaller *caller, void *data), void *data);
void sc_callers_free(ScCallers *callers);

/* Has @method answer @call, once its caller has been checked. */
void sc_callers_accept(ScCallers *callers, sd_bus_message *call, const ScBusMethod *method,
                       void *data);

/* Calls that still wait to be run with @data will be refused instead. */
void sc_callers_withdraw(ScCallers *callers, const void *data);

/* Goes on with the calls that wait for descriptors to be collected. */
void sc_callers_resume(ScCallers *callers);

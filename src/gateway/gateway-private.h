/* SPDX-License-Identifier: MIT */
/* What the files of this folder share. */

#pragma once

#include "gateway/gateway.h"

struct ScGateway {
    ScAutoConnect auto_connect;
    guint idle_timeout_s;

    ScBluez *bluez;
    ScStore *store;
    GPtrArray *devices;
    GHashTable *by_address;
    GArray *listeners;

    guint n_holds, n_discoveries;
    ScAlarm *idle, *review;
    gboolean settled, stopped;
    ScBluetooth bluetooth;
};

/* gateway.c */
void sc_gateway_emit(ScGateway *gateway, const ScEvent *event);
gboolean sc_gateway_is_active(const ScGateway *gateway);

/* Decisions wait for the main loop, so that none is made from within a callback. */
void sc_gateway_review_soon(ScGateway *gateway);

/* device.c: what a device is, and what its connection says. */
ScDevice *sc_device_new(ScGateway *gateway, const ScRecord *record);
void sc_device_free(ScDevice *device);
gboolean sc_device_save(ScDevice *device, GError **error);
void sc_device_emit(ScDevice *device, ScEvent event, gint64 time_us);
void sc_device_on_event(ScDevice *device, ScSession *session, const ScSessionEvent *event);

/* Within a budget, so that no device can flood the log. */
void sc_device_log(ScDevice *device, GLogLevelFlags level, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* life-cycle.c: when to connect, and when to give up. */
void sc_device_review(ScDevice *device);
void sc_device_on_sighted(ScDevice *device, const ScAdvert *news, ScPresence presence);
void sc_device_on_ready(ScDevice *device);
void sc_device_on_bluetooth_back(ScDevice *device);

/* @attempt is NULL if the link, not the session, has ended it. No error: it went to sleep. */
void sc_device_on_ended(ScDevice *device, const GError *error, const ScSessionInfo *attempt);
void sc_device_on_closed(ScDevice *device);
void sc_device_let_go(ScDevice *device, ScLeaveReason reason);

/* Whether we would connect to it unasked, while the radio is in use. */
gboolean sc_device_is_automatic(const ScDevice *device);
gboolean sc_device_is_sought(const ScDevice *device);

/* Whether nothing of value would go with it. */
gboolean sc_device_is_disposable(const ScDevice *device);

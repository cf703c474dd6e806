/* SPDX-License-Identifier: MIT */
/* A live cube or timer, served behind a persona to the Bluetooth centrals in range. */

#pragma once

#include "bridge/bridge.h"

typedef struct ScShare ScShare;

typedef struct {
    SmartcubeClient *client;
    const char *device;  /* its address */
    const char *adapter; /* such as "hci0"; NULL for the first that can advertise */
    const ScPersonaModel *model;
} ScShareSettings;

/* None may free the share. */
typedef struct {
    /* It is on the air; or it is not, and keeps trying. Either may be repeated. @alias is the
     * adapter's. */
    void (*serving)(const char *adapter, const char *alias, const ScAdvert *advert, void *data);
    void (*failed)(const GError *error, void *data);

    /* @central has an address, and perhaps a name. It is NULL for one that BlueZ never named. */
    void (*central_changed)(const ScAdvert *central, gboolean connected, void *data);

    /* The real device left, or is back. */
    void (*presence_changed)(gboolean present, void *data);
} ScShareHandlers;

/* Whether apps could follow that model, and if not why. */
gboolean sc_share_check_model(const ScPersonaModel *model, GError **error);

/* What @settings points to must outlive it. */
ScShare *sc_share_new(const ScShareSettings *settings, const ScShareHandlers *handlers, void *data);
void sc_share_free(ScShare *share);

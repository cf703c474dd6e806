/* SPDX-License-Identifier: MIT */
/* A page's requestDevice(), from the call until it has a device or is refused. */

#pragma once

#include "client/smartcube.h"
#include "host/consent.h"
#include "host/wish.h"

typedef struct ScRequest ScRequest;

/* Takes @wish over. @wake asks for another sc_request_advance(). */
ScRequest *sc_request_new(guint id, ScWish *wish, gboolean ask, ScConsent *consent,
                          void (*wake)(void *data), void *data);
void sc_request_free(ScRequest *request);

/* Answers the page if it can, and returns TRUE; or raises the question. */
gboolean sc_request_advance(ScRequest *request, SmartcubeClient *client);

/* What the page would get for @device now. */
gboolean sc_request_offer(const ScRequest *request, SmartcubeDevice *device, ScGrant *grant);

/* Each answers the page, unless it fails. */
gboolean sc_request_choose(ScRequest *request, SmartcubeDevice *device, GError **error);
void sc_request_refuse(ScRequest *request);

gboolean sc_device_is_timer(SmartcubeDevice *device);

/* SPDX-License-Identifier: MIT */
/* A page's requestDevice(), from the call until it has a device or is refused. */

#pragma once

#include "client/unwrap.h"
#include "host/consent.h"
#include "host/criteria.h"

typedef struct ScPageRequest ScPageRequest;

/* Takes @criteria over. @wake asks for another sc_page_request_advance(). */
ScPageRequest *sc_page_request_new(guint id, ScCriteria *criteria, gboolean ask, ScConsent *consent,
                                   void (*wake)(void *data), void *data);
void sc_page_request_free(ScPageRequest *request);

/* Answers the page if it can, and returns TRUE; or raises the question. */
gboolean sc_page_request_advance(ScPageRequest *request, SmartcubeClient *client);

/* What the page would get for @device now. */
gboolean sc_page_request_offer(const ScPageRequest *request, SmartcubeDevice *device,
                               ScGrant *grant);

/* Each answers the page, unless it fails. */
gboolean sc_page_request_choose(ScPageRequest *request, SmartcubeDevice *device, GError **error);
void sc_page_request_refuse(ScPageRequest *request);

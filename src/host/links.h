/* SPDX-License-Identifier: MIT */
/* A page's use of the devices that it was given. */

#pragma once

#include "client/smartcube.h"
#include "host/call.h"
#include "host/consent.h"

typedef struct ScLinks ScLinks;

/* It sets off the consent's alarm when a link is of no more use. */
ScLinks *sc_links_new(ScConsent *consent);
void sc_links_free(ScLinks *links);

/* Any of a page's operations but the request. Only one that opens a link needs @client. */
void sc_links_take(ScLinks *links, SmartcubeClient *client, const ScHostCall *call);

/* Ends those that consent no longer covers, and counts the rest. */
guint sc_links_review(ScLinks *links);

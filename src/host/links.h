/* SPDX-License-Identifier: MIT */
/* A page's use of the devices that it was given. */

#pragma once

#include "host/call.h"
#include "host/consent.h"

typedef struct ScLinks ScLinks;

ScLinks *sc_links_new(ScConsent *consent);
void sc_links_free(ScLinks *links);

/* Any of a page's operations but the request. */
void sc_links_take(ScLinks *links, const ScHostCall *call);

/* Ends those that consent no longer covers. */
void sc_links_review(ScLinks *links);

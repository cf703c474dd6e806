/* SPDX-License-Identifier: MIT */
/* What callers hold of the gateway: claims, with their streams, and scans. */

#pragma once

#include "dbus/callers.h"
#include "gateway/gateway.h"

typedef struct ScClaims ScClaims;

/* @objects, from ScDevice to ScDeviceObject, must outlive it. */
ScClaims *sc_claims_new(ScGateway *gateway, GHashTable *objects);
void sc_claims_free(ScClaims *claims);

/* All of these are harmless to repeat. */
gboolean sc_claims_claim(ScClaims *claims, const ScCaller *caller, const char *mode,
                         GError **error);
void sc_claims_release(ScClaims *claims, const ScCaller *caller);
void sc_claims_start_discovery(ScClaims *claims, const ScCaller *caller, const ScAddress *named);
void sc_claims_stop_discovery(ScClaims *claims, const ScCaller *caller);

void sc_claims_feed(ScClaims *claims, const ScEvent *event);

/* Shows the cubes as they are now to each caller that missed a sample, if it can take them. */
void sc_claims_catch_up(ScClaims *claims);

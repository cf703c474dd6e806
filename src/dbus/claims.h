/* SPDX-License-Identifier: MIT */
/* What callers hold of the gateway: claims, with their streams, and scans. */

#pragma once

#include <gio/gio.h>
#include <sys/types.h>

#include "gateway/gateway.h"

typedef struct ScClaims ScClaims;

ScClaims *sc_claims_new(ScGateway *gateway, GDBusConnection *connection);
void sc_claims_free(ScClaims *claims);

/* @name is the caller's on the bus. All of these are harmless to repeat. */
gboolean sc_claims_claim(ScClaims *claims, const char *name, uid_t user, const char *mode,
                         GError **error);
void sc_claims_release(ScClaims *claims, const char *name);
void sc_claims_start_discovery(ScClaims *claims, const char *name);
void sc_claims_stop_discovery(ScClaims *claims, const char *name);

void sc_claims_feed(ScClaims *claims, const ScEvent *event);

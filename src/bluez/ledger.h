/* SPDX-License-Identifier: MIT */
/*
 * A file that lists the links that we have made. A link outlives a daemon that is killed, and
 * BlueZ does not say who asked for it.
 */

#pragma once

#include <glib.h>

typedef struct ScLedger ScLedger;

/* Of two daemons with one @directory, the later finds nothing there, and leaves nothing. */
ScLedger *sc_ledger_new(const char *directory);
void sc_ledger_free(ScLedger *ledger);

/* @service names one run of bluetoothd: no link outlasts that. Never NULL. */
GStrv sc_ledger_read(ScLedger *ledger, const char *service);

/* With no @paths, the file goes. A failure is logged. */
void sc_ledger_write(ScLedger *ledger, const char *service, const GPtrArray *paths);

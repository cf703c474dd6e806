/* SPDX-License-Identifier: MIT */
/* The links of the chain, in order. They only look. */

#pragma once

#include "ctl/client.h"
#include "ctl/doctor/findings.h"

/* bluetoothd and its adapters. Returns BlueZ's objects, or NULL, for the caller to free. */
GVariant *sc_check_bluez(ScFindings *findings);
void sc_check_rfkill(ScFindings *findings);
void sc_check_interval(ScFindings *findings);

/* The daemon, what the user may do with it, and its devices. @bluez is from above. */
void sc_check_daemon(ScFindings *findings, GBusType bus, GVariant *bluez);

/* Each installed browser's way to the host, and the file of sites. */
void sc_check_browsers(ScFindings *findings);

/* SPDX-License-Identifier: MIT */
/* The links of the chain, in order. They only look. */

#pragma once

#include "ctl/client.h"
#include "ctl/findings.h"

/* bluetoothd and its adapters. Adds the addresses of the devices that it trusts to @trusted. */
void sc_check_bluez(ScFindings *findings, GString *trusted);
void sc_check_rfkill(ScFindings *findings);
void sc_check_interval(ScFindings *findings);

/* The daemon, what the user may do with it, and its devices. */
void sc_check_daemon(ScFindings *findings, GBusType bus, const char *trusted);

/* SPDX-License-Identifier: MIT */
/* Answers to method calls. */

#pragma once

#include "base/error.h"
#include "bus/pump.h"

/* An empty reply, or @error under its org.smartcubed.Error name. */
void sc_reply(sd_bus_message *call, const GError *error);
void sc_refuse(sd_bus_message *call, ScError code, const char *why);

/* A copy with U+FFFD for what sd-bus will not send: bad UTF-8, and Unicode's noncharacters. */
char *sc_bus_text(const char *text);

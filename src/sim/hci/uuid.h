/* SPDX-License-Identifier: MIT */
/* UUIDs as the radio carries them. */

#pragma once

#include "drivers/buffer.h"

/* Least significant byte first: 2 bytes where it has a short form, and otherwise 16. */
ScBuffer sc_uuid_to_wire(const char *uuid);

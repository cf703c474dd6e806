/* SPDX-License-Identifier: MIT */
/* What --json prints. */

#pragma once

#include "formats/json.h"

void sc_json_print(JsonObject *object);

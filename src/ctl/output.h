/* SPDX-License-Identifier: MIT */
/* What --json prints. */

#pragma once

#include "cube/facelets.h"
#include "formats/json.h"

void sc_json_print(JsonObject *object);

/* What solve and scramble print: @length turns as @key, and the scrambled @cube. */
void sc_json_print_moves(const char *key, const char *moves, guint length, const ScCube *cube);

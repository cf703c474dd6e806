/* SPDX-License-Identifier: MIT */
/* What --json prints. */

#pragma once

#include <json-glib/json-glib.h>

/* One line, without a line feed, for the caller to free. */
char *sc_json_line(JsonObject *object);
void sc_json_print(JsonObject *object);

/* Each sets null for what is unknown: NULL or empty text, or a negative number. */
void sc_json_set_text(JsonObject *object, const char *key, const char *text);
void sc_json_set_count(JsonObject *object, const char *key, gint64 count);

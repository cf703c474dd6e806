/* SPDX-License-Identifier: MIT */
/* Values as users type them, and lists of KEY=VALUE read into a struct by a table. */

#pragma once

#include "cube/move.h"

#define SC_MAX_DURATION_S 3600

/* Marks a move that is made together with the next. */
#define SC_MOVE_JOINED 0x80
#define SC_MAX_JOINED_MOVES 4

typedef enum {
    SC_SETTING_SWITCH,   /* gboolean: the key alone, or yes or no */
    SC_SETTING_NUMBER,   /* gint32 or guint, from min to max */
    SC_SETTING_BYTE,     /* guint8 */
    SC_SETTING_CHANCE,   /* double: 0.2 or 20% */
    SC_SETTING_DURATION, /* guint, in µs: 30ms or 2s */
    SC_SETTING_PERIOD,   /* guint, in µs, typed as a rate in Hz from min to max */
    SC_SETTING_SPEED,    /* double: a factor, or 0 for "max" */
    SC_SETTING_TEXT,     /* char[max], with C's escapes */
    SC_SETTING_ADDRESS,  /* ScAddress */
    SC_SETTING_ADAPTER,  /* int: hci1 or 1 */
    SC_SETTING_STATE,    /* ScCube: facelets, or moves from solved */
} ScSettingType;

/* A table ends with a NULL key, and may go on in another that fills the same struct. */
typedef struct ScSetting {
    const char *key;
    ScSettingType type;
    gsize offset;
    gint32 min, max;
    const struct ScSetting *more;
} ScSetting;

/* @list is "KEY=VALUE,KEY,...". After a failure, @target may be changed in part. */
gboolean sc_settings_parse(const ScSetting *table, void *target, const char *list, GError **error);

gboolean sc_parse_number(const char *text, gint32 min, gint32 max, gint32 *number, GError **error);
gboolean sc_parse_real(const char *text, double min, double max, double *real, GError **error);
gboolean sc_parse_adapter(const char *text, int *index, GError **error);

/* Without "ms" or "s", a number is in seconds if @bare_seconds, and otherwise refused. */
gboolean sc_parse_duration(const char *text, gboolean bare_seconds, guint *duration_us,
                           GError **error);

/* The index of @text among the NULL-ended @words, in any letter case; else -1, and an error. */
int sc_parse_word(const char *text, const char *const *words, GError **error);

/* Appends a sequence's face turns; or those of a plain list, where "R+L'" is two made at once. */
gboolean sc_parse_moves(const char *text, GByteArray *moves, GError **error);

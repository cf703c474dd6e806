/* SPDX-License-Identifier: MIT */
/* Values as users type them, and lists of KEY=VALUE read into a struct by a table. */

#include "sim/settings.h"

#include "base/address.h"
#include "base/error.h"
#include "cube/facelets.h"
#include "formats/format.h"
#include "formats/moves.h"
#include "formats/typed.h"

#define MAX_ADAPTER_INDEX 255

static gboolean is_not(GError **error, const char *text, const char *what)
{
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "\"%s\" is not %s", text, what);
}

gboolean sc_parse_number(const char *text, gint32 min, gint32 max, gint32 *number, GError **error)
{
    gboolean is_hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    gint64 value;

    if (!g_ascii_string_to_signed(text + 2 * is_hex, is_hex ? 16 : 10, min, max, &value, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "\"%s\" is not a whole number from %d to %d", text, min, max);
    *number = value;
    return TRUE;
}

/* Whether @text is a number in range, followed by @unit. */
static gboolean read_real(const char *text, const char *unit, double min, double max, double *real)
{
    char *end;

    *real = g_ascii_strtod(text, &end);
    return end != text && g_ascii_strcasecmp(end, unit) == 0 && *real >= min && *real <= max;
}

gboolean sc_parse_real(const char *text, double min, double max, double *real, GError **error)
{
    return read_real(text, "", min, max, real) ||
           sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "\"%s\" is not a number from %g to %g", text,
                   min, max);
}

gboolean sc_parse_adapter(const char *text, int *index, GError **error)
{
    const char *digits = g_ascii_strncasecmp(text, "hci", 3) == 0 ? text + 3 : text;

    return sc_parse_number(digits, 0, MAX_ADAPTER_INDEX, index, NULL) ||
           is_not(error, text, "an adapter such as hci0");
}

gboolean sc_parse_duration(const char *text, gboolean bare_seconds, guint *duration_us,
                           GError **error)
{
    double value;

    if (read_real(text, "ms", 0, SC_MAX_DURATION_S * 1e3, &value))
        value *= 1e3;
    else if (read_real(text, "s", 0, SC_MAX_DURATION_S, &value) ||
             read_real(text, "", 0, bare_seconds ? SC_MAX_DURATION_S : 0, &value))
        value *= 1e6;
    else
        return is_not(error, text, "a time such as 30ms or 2.5s, of an hour at most");
    *duration_us = (guint) value;
    return TRUE;
}

int sc_parse_word(const char *text, const char *const *words, GError **error)
{
    g_autofree char *choices = NULL;

    for (int i = 0; words[i]; i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return i;
    }
    choices = g_strjoinv(", ", (char **) words);
    sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "\"%s\" is none of: %s", text, choices);
    return -1;
}

static gboolean parse_joined_turns(const char *text, GByteArray *moves, GError **error)
{
    g_autoptr(GString) plain = g_string_new(text);
    g_auto(GStrv) groups = NULL;

    g_string_replace(plain, "2'", "2", 0);
    groups = g_strsplit_set(plain->str, " \t", -1);

    for (char **group = groups; *group; group++) {
        g_auto(GStrv) names = g_strsplit(*group, "+", -1);

        if (g_strv_length(names) > SC_MAX_JOINED_MOVES)
            return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "at most %d turns can be made at once",
                           SC_MAX_JOINED_MOVES);
        for (char **name = names; *name; name++) {
            ScMove move = sc_move_from_name(*name);

            if (move == SC_MOVE_NONE)
                return is_not(error, *group, "a face turn such as R, U' or F2");
            if (name[1])
                move |= SC_MOVE_JOINED;
            g_byte_array_append(moves, &move, 1);
        }
    }
    return TRUE;
}

gboolean sc_parse_moves(const char *text, GByteArray *moves, GError **error)
{
    g_autoptr(GByteArray) turns = sc_moves_parse(text, NULL, NULL);
    g_autofree char *warning = sc_moves_warning(text);
    g_autofree char *plain = sc_typed_to_plain(text);

    if (!turns)
        return parse_joined_turns(plain, moves, error);
    if (warning)
        g_printerr("smartcube-sim: warning: %s\n", warning);
    g_byte_array_append(moves, turns->data, turns->len);
    return TRUE;
}

static gboolean parse_state(const char *text, ScCube *cube, GError **error)
{
    g_autoptr(GByteArray) moves = g_byte_array_new();
    ScPuzzle puzzle = strlen(text) == SC_N_POCKET_FACELETS ? SC_PUZZLE_2X2X2 : SC_PUZZLE_3X3X3;
    ScState state;

    if (g_strcmp0(sc_format_guess_as(puzzle, text, NULL), "facelets") == 0) {
        if (!sc_format_read_as(puzzle, "facelets", text, &state, error))
            return FALSE;
        *cube = state.cube;
        return sc_cube_check(cube, error);
    }
    if (!sc_parse_moves(text, moves, error))
        return FALSE;

    *cube = sc_cube_solved;
    for (guint i = 0; i < moves->len; i++)
        sc_cube_turn(cube, moves->data[i] & ~SC_MOVE_JOINED);
    return TRUE;
}

static gboolean parse_chance(const char *text, double *chance, GError **error)
{
    if (!read_real(text, "%", 0, 100, chance))
        return read_real(text, "", 0, 1, chance) ||
               is_not(error, text, "a chance such as 0.2 or 20%");
    *chance /= 100;
    return TRUE;
}

static gboolean parse_text(const char *text, char *out, gsize size, GError **error)
{
    g_autofree char *plain = NULL;

    if (g_str_has_suffix(text, "\\"))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "write a last backslash as \\134");
    plain = g_strcompress(text);
    return g_strlcpy(out, plain, size) < size ||
           sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "longer than %zu bytes", size - 1);
}

static gboolean parse_value(const ScSetting *setting, const char *text, void *field, GError **error)
{
    static const char *const switches[] = { "no", "yes", "off", "on", NULL };
    gint32 number = 0;
    double rate_hz;

    switch (setting->type) {
    case SC_SETTING_SWITCH:
        number = sc_parse_word(text, switches, error);
        *(gboolean *) field = number % 2 == 1;
        return number >= 0;
    case SC_SETTING_NUMBER:
        return sc_parse_number(text, setting->min, setting->max, field, error);
    case SC_SETTING_BYTE:
        if (!sc_parse_number(text, 0, G_MAXUINT8, &number, error))
            return FALSE;
        *(guint8 *) field = number;
        return TRUE;
    case SC_SETTING_CHANCE:
        return parse_chance(text, field, error);
    case SC_SETTING_DURATION:
        return sc_parse_duration(text, FALSE, field, error);
    case SC_SETTING_PERIOD:
        if (!sc_parse_real(text, setting->min, setting->max, &rate_hz, error))
            return FALSE;
        *(guint *) field = (guint) (G_USEC_PER_SEC / rate_hz);
        return TRUE;
    case SC_SETTING_SPEED:
        *(double *) field = 0;
        return g_ascii_strcasecmp(text, "max") == 0 || read_real(text, "", 0.01, 1e6, field) ||
               is_not(error, text, "a factor from 0.01 up, or max");
    case SC_SETTING_TEXT:
        return parse_text(text, field, setting->max, error);
    case SC_SETTING_ADDRESS:
        return sc_address_parse(text, field) ||
               is_not(error, text, "an address such as AA:BB:CC:DD:EE:FF");
    case SC_SETTING_ADAPTER:
        return sc_parse_adapter(text, field, error);
    case SC_SETTING_STATE:
        return parse_state(text, field, error);
    }
    g_return_val_if_reached(FALSE);
}

static const ScSetting *find_setting(const ScSetting *table, const char *key, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (; table; table = table->more) {
        for (; table->key; table++) {
            if (g_ascii_strcasecmp(table->key, key) == 0)
                return table;
            g_string_append_printf(known, " %s", table->key);
        }
    }
    sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "no setting \"%s\" here; there are:%s", key,
            known->str);
    return NULL;
}

gboolean sc_settings_parse(const ScSetting *table, void *target, const char *list, GError **error)
{
    g_auto(GStrv) items = g_strsplit(list, ",", -1);

    for (char **item = items; *item; item++) {
        char *value = *item;
        const char *key = g_strchomp(g_strchug(strsep(&value, "=")));
        const ScSetting *setting;

        if (*key == '\0' && !value)
            continue;
        setting = find_setting(table, key, error);
        if (!setting)
            return FALSE;
        if (!value && setting->type != SC_SETTING_SWITCH)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s needs a value: %s=...", key, key);
        if (!parse_value(setting, value ? value : "yes", (char *) target + setting->offset,
                         error)) {
            g_prefix_error(error, "%s: ", key);
            return FALSE;
        }
    }
    return TRUE;
}

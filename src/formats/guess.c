/* SPDX-License-Identifier: MIT */
/* Which format a value is in, going by its form. */

/*
 * A damaged value should get the error of the format that was meant. Above all it must not pass
 * for moves, as most facelets and some hex would.
 */

#include <string.h>

#include "base/error.h"
#include "cube/facelets.h"
#include "formats/format.h"
#include "formats/json.h"
#include "formats/letters.h"
#include "formats/pasted.h"
#include "formats/typed.h"

#define FULL_DIGITS 22
#define FIXED_CENTER_DIGITS 18
#define MARK_DIGIT 7 /* '6' or 'e' in the fixed-center layout */

static gsize count_of(const char *text, const char *characters)
{
    gsize count = 0;

    for (; *text; text++)
        count += strchr(characters, *text) != NULL;
    return count;
}

static gboolean has_only(const char *text, const char *characters)
{
    return !text[strspn(text, characters)];
}

static const char *guess_json(const char *text, GError **error)
{
    g_autoptr(JsonObject) object = sc_json_parse(text, error);

    if (!object)
        return NULL;
    if (json_object_has_member(object, "cp") || json_object_has_member(object, "ep"))
        return "cubies";
    if (json_object_has_member(object, "EDGES") || json_object_has_member(object, "CORNERS"))
        return "kpattern";

    sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
            "the JSON has neither the cp of cubies nor the EDGES of a kpattern");
    return NULL;
}

static gboolean is_legal_twizzle(const char *text)
{
    ScState state;

    return sc_format_read("twizzle", text, &state, NULL) && sc_cube_check(&state.cube, NULL);
}

/* Hex need not have a letter in it. */
static const char *guess_digits(const char *text, GError **error)
{
    g_autofree char *digits = sc_typed_hex_digits(text, NULL);
    gsize count = digits ? strlen(digits) : 0;
    gsize last_group = 0;

    for (const char *p = text; *p; p++)
        last_group = g_ascii_isdigit(*p) ? last_group + 1 : 0;

    if (count == FULL_DIGITS && last_group != 3)
        return "twizzle";
    if (count != FIXED_CENTER_DIGITS || digits[MARK_DIGIT] != '6' || last_group == 3)
        return "cubecode";
    if (digits[0] == '0' || last_group < count)
        return "twizzle";
    if (!is_legal_twizzle(text))
        return "cubecode";

    sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
            "these 18 digits could be cubecode or twizzle-fixed-center; name the format");
    return NULL;
}

/* B2 D2 F2 is hex too, but is not meant so. */
static gboolean looks_like_hex(const char *text)
{
    gsize digits = count_of(text, "0123456789abcdefABCDEF");
    gsize no_moves = count_of(text, "01456789acAC");

    if (g_ascii_strncasecmp(text, "0x", 2) == 0)
        return TRUE;
    if (digits < FIXED_CENTER_DIGITS - 4 || count_of(text, "'()[]/URLurl"))
        return FALSE;
    return no_moves > 0 &&
           count_of(text, "0123456789abcdefABCDEF,:-" SC_SPACES) + 2 >= strlen(text);
}

static gboolean shows_each_piece(const char *text)
{
    ScCube cube;

    return sc_letters_read(text, SC_PUZZLE_3X3X3, &cube, NULL) ||
           sc_letters_read(text, SC_PUZZLE_2X2X2, &cube, NULL);
}

static gboolean looks_like_facelets(ScPuzzle puzzle, const char *text)
{
    g_autoptr(GString) letters = g_string_new("");
    gboolean has_centers;
    guint joined = 0;

    if (count_of(text, "'2([") || strstr(text, "//"))
        return FALSE;

    for (const char *p = text; *p; p++) {
        if (g_ascii_isalpha(*p)) {
            g_string_append_c(letters, g_ascii_toupper(*p));
            joined += g_ascii_isalpha(p[1]) && p[1] != 'w' && p[1] != 'i';
        }
    }

    has_centers = letters->len == SC_N_FACELETS;
    for (guint face = 0; has_centers && face < SC_N_FACES; face++)
        has_centers = letters->str[9 * face + 4] == SC_FACELET_FACES[face];
    return has_centers ||
           joined >= (puzzle == SC_PUZZLE_2X2X2 ? SC_N_POCKET_FACELETS : SC_N_FACELETS) / 2;
}

const char *sc_format_guess_as(ScPuzzle puzzle, const char *text, GError **error)
{
    g_autofree char *plain = g_strstrip(sc_typed_value(text));

    if (!*plain) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the value is empty");
        return NULL;
    }
    if (*plain == '{')
        return guess_json(text, error);
    if (sc_pasted_is_moves(plain))
        return "moves";
    if (shows_each_piece(plain))
        return "facelets";
    if (g_ascii_isdigit(*plain) && has_only(plain, G_CSET_DIGITS SC_SPACES ",.'_:-"))
        return guess_digits(plain, error);
    if (looks_like_hex(plain) && !strchr(plain, '.'))
        return "twizzle";
    if (looks_like_facelets(puzzle, plain))
        return "facelets";

    /* No move starts with two digits, a sign, or a digit and a point. */
    if (*plain == '-' || (g_ascii_isdigit(*plain) && strspn(plain, G_CSET_DIGITS ".,") > 1))
        return "cubecode";
    return "moves";
}

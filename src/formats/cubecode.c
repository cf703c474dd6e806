/* SPDX-License-Identifier: MIT */
/* CubeCode: ((EP × 20160 + CP) × 2048 + EO) × 2187 + CO. */

/*
 * EO and CO leave out the first piece, whose orientation follows from the others. CP is the
 * corners' rank halved: ranks 2k and 2k + 1 differ by a swap of the last two corners, and the
 * edges' parity tells which is meant.
 */

#include "formats/cubecode.h"

#include <string.h>

#include "base/error.h"
#include "cube/rank.h"
#include "formats/typed.h"

#define N_EDGE_PERMUTATIONS 479001600
#define N_CORNER_PERMUTATIONS 20160
#define N_FLIPS 2048
#define N_TWISTS 2187

#define MAX_DIGITS 20
#define SEPARATORS ", .'_"

static void push_digit(ScCubeCode *code, guint32 base, guint32 digit)
{
    guint64 low = (guint64) code->low * base + digit;

    code->high = code->high * base + (low >> 32);
    code->low = (guint32) low;
}

static guint32 pop_digit(ScCubeCode *code, guint32 base)
{
    guint64 rest = code->high % base << 32 | code->low;

    code->high /= base;
    code->low = rest / base;
    return rest % base;
}

static gboolean fail_too_large(GError **error)
{
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "the number is past the last CubeCode, 43252003274489855999");
}

gboolean sc_cubecode_encode(const ScCube *cube, ScCubeCode *code, GError **error)
{
    if (cube->puzzle != SC_PUZZLE_3X3X3)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "CubeCode numbers only a 3x3x3's states");
    if (!sc_cube_check(cube, error))
        return FALSE;

    *code = (ScCubeCode){ .low = sc_permutation_rank(cube->ep, SC_N_EDGES) };
    push_digit(code, N_CORNER_PERMUTATIONS, sc_permutation_rank(cube->cp, SC_N_CORNERS) / 2);
    push_digit(code, N_FLIPS, sc_digits_rank(cube->eo + 1, SC_N_EDGES - 1, 2));
    push_digit(code, N_TWISTS, sc_digits_rank(cube->co + 1, SC_N_CORNERS - 1, 3));
    return TRUE;
}

gboolean sc_cubecode_decode(ScCubeCode code, ScCube *cube, GError **error)
{
    guint32 twists = pop_digit(&code, N_TWISTS);
    guint32 flips = pop_digit(&code, N_FLIPS);
    guint32 corners = pop_digit(&code, N_CORNER_PERMUTATIONS);

    if (code.high || code.low >= N_EDGE_PERMUTATIONS)
        return fail_too_large(error);

    cube->puzzle = SC_PUZZLE_3X3X3;
    sc_permutation_unrank(code.low, cube->ep, SC_N_EDGES);
    sc_permutation_unrank(2 * corners, cube->cp, SC_N_CORNERS);
    sc_digits_unrank(flips, cube->eo + 1, SC_N_EDGES - 1, 2);
    sc_digits_unrank(twists, cube->co + 1, SC_N_CORNERS - 1, 3);
    cube->eo[0] = sc_digits_complement(cube->eo + 1, SC_N_EDGES - 1, 2);
    cube->co[0] = sc_digits_complement(cube->co + 1, SC_N_CORNERS - 1, 3);

    if (sc_permutation_parity(cube->cp, SC_N_CORNERS) !=
        sc_permutation_parity(cube->ep, SC_N_EDGES)) {
        guint8 last = cube->cp[SC_N_CORNERS - 1];

        cube->cp[SC_N_CORNERS - 1] = cube->cp[SC_N_CORNERS - 2];
        cube->cp[SC_N_CORNERS - 2] = last;
    }
    return TRUE;
}

char *sc_cubecode_to_text(ScCubeCode code)
{
    GString *text = g_string_sized_new(MAX_DIGITS);

    do
        g_string_prepend_c(text, '0' + pop_digit(&code, 10));
    while (code.high || code.low);
    return g_string_free(text, FALSE);
}

/* So that 1.5 is not read as 15. In India, groups before the last have two digits. */
static gboolean starts_group(const char *text)
{
    gsize digits = strspn(text, "0123456789");

    return digits == 3 || (digits == 2 && text[digits] == ',');
}

gboolean sc_cubecode_from_text(const char *text, ScCubeCode *code, GError **error)
{
    const char *start = text + strspn(text, SC_SPACES);
    const char *p = start;

    if (!*start)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "there is no number");

    for (*code = (ScCubeCode){ 0 }; *p; p++) {
        if (g_ascii_isdigit(*p))
            push_digit(code, 10, *p - '0');
        else if (p == start || !strchr(SEPARATORS, *p) || !starts_group(p + 1))
            break;
        if (code->high >> 40)
            return fail_too_large(error);
    }

    p += strspn(p, SC_SPACES);
    if (*p)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "unexpected %s at %s: a CubeCode is a whole number",
                       sc_typed_character(p).text, sc_typed_position(text, p).text);
    return TRUE;
}

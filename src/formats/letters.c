/* SPDX-License-Identifier: MIT */
/* Facelets as people write them. */

#include "formats/letters.h"

#include <string.h>

#include "base/error.h"
#include "cube/facelets.h"
#include "formats/typed.h"

#define COLOR_LETTERS "WRGYOB"

typedef struct {
    char text[SC_N_FACES + 1]; /* the letter of each of SC_FACELET_FACES */
} Alphabet;

/* A centre with a letter that no other sticker has is a slip of the hand, and defines nothing. */
static gboolean read_centers(const char *letters, Alphabet *alphabet)
{
    *alphabet = (Alphabet){ "" };
    for (guint face = 0; face < SC_N_FACES; face++) {
        char center = letters[9 * face + 4];

        if (strchr(alphabet->text, center) || strchr(letters, center) == strrchr(letters, center))
            return FALSE;
        alphabet->text[face] = center;
    }
    return TRUE;
}

static Alphabet find_alphabet(const char *text)
{
    g_autoptr(GString) letters = g_string_new("");
    int lead_of_colors = 0;
    Alphabet centers;

    for (const char *p = text; *p; p++) {
        char letter = g_ascii_toupper(*p);

        if (g_ascii_isalpha(letter))
            g_string_append_c(letters, letter);
        lead_of_colors += !!strchr(COLOR_LETTERS, letter) - !!strchr(SC_FACELET_FACES, letter);
    }
    if (letters->len == SC_N_FACELETS && read_centers(letters->str, &centers))
        return centers;
    return lead_of_colors > 0 ? (Alphabet){ COLOR_LETTERS } : (Alphabet){ SC_FACELET_FACES };
}

gboolean sc_letters_read(const char *text, ScPuzzle puzzle, ScCube *cube, GError **error)
{
    g_autoptr(GString) faces = g_string_new("");
    Alphabet alphabet = find_alphabet(text);

    for (const char *p = text; *p; p++) {
        const char *letter = strchr(alphabet.text, g_ascii_toupper(*p));

        if (letter)
            g_string_append_c(faces, SC_FACELET_FACES[letter - alphabet.text]);
        else if (!strchr(SC_FACELET_SEPARATORS, *p))
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s at %s is not one of %s",
                           sc_typed_character(p).text, sc_typed_position(text, p).text,
                           alphabet.text);
    }
    return sc_facelets_to_puzzle(faces->str, puzzle, cube, error);
}

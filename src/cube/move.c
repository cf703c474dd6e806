/* SPDX-License-Identifier: MIT */
/* Face turns. */

#include "cube/move.h"

#include <string.h>

static const char *const names[4 * SC_N_FACES] = {
    "", "U", "U2", "U'", "", "L", "L2", "L'", "", "F", "F2", "F'",
    "", "R", "R2", "R'", "", "B", "B2", "B'", "", "D", "D2", "D'",
};

ScFace sc_face_from_letter(char letter)
{
    static const char letters[] = SC_FACE_LETTERS;
    const char *found = strchr(letters, letter);

    g_assert(found && letter);
    return found - letters;
}

const char *sc_face_color(ScFace face)
{
    static const char *const colors[SC_N_FACES] = {
        "white", "orange", "green", "red", "blue", "yellow",
    };

    return colors[face];
}

ScFace sc_face_opposite(ScFace face)
{
    static const ScFace opposites[SC_N_FACES] = {
        SC_FACE_D, SC_FACE_R, SC_FACE_B, SC_FACE_L, SC_FACE_F, SC_FACE_U,
    };

    return opposites[face];
}

const char *sc_move_name(ScMove move)
{
    return move < G_N_ELEMENTS(names) ? names[move] : "";
}

ScMove sc_move_from_name(const char *name)
{
    for (guint move = 0; move < G_N_ELEMENTS(names); move++) {
        if (g_str_equal(name, names[move]))
            return move;
    }
    return SC_MOVE_NONE;
}

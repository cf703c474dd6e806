/* SPDX-License-Identifier: MIT */
/* Moves, stickers and axes, between a protocol's numbering and ours. */

#include "drivers/codes.h"

#include <string.h>

#include "cube/symmetry.h"

static guint place_of(const char *letters, char letter)
{
    return strchr(letters, letter) - letters;
}

ScMove sc_move_decode(const char *faces, guint code)
{
    if (code >= 2 * strlen(faces))
        return SC_MOVE_NONE;
    return sc_move_new(sc_face_from_letter(faces[code / 2]), code % 2 ? 3 : 1);
}

ScMove sc_move_on_puzzle(ScPuzzle puzzle, ScMove move)
{
    if (puzzle == SC_PUZZLE_3X3X3 || !sc_face_touches_dbl(sc_move_face(move)))
        return move;
    return sc_move_new(sc_face_opposite(sc_move_face(move)), sc_move_turns(move));
}

guint sc_face_encode(const char *faces, ScFace face)
{
    return place_of(faces, SC_FACE_LETTERS[face]);
}

guint sc_move_encode(const char *faces, ScMove move)
{
    if (move == SC_MOVE_NONE)
        return 0;
    return 2 * sc_face_encode(faces, sc_move_face(move)) + (sc_move_turns(move) == 3);
}

gboolean sc_report_prepend(ScReport *report, ScTurn turn)
{
    if (turn.move == SC_MOVE_NONE || report->n_turns == SC_REPORT_MAX_TURNS)
        return FALSE;

    memmove(report->turns + 1, report->turns, report->n_turns++ * sizeof turn);
    report->turns[0] = turn;
    return TRUE;
}

gboolean sc_pieces_take_as(ScPuzzle puzzle, ScCube *cube)
{
    if (puzzle == SC_PUZZLE_2X2X2 && sc_cube_check_pieces(cube, NULL))
        *cube = sc_cube_to_pocket(cube);
    return sc_cube_check(cube, NULL);
}

/* Where each sticker is in a facelet string. Returns how many there are. */
static guint list_places(const ScStickerLayout *layout, guint8 places[SC_N_FACELETS])
{
    guint count = 0;

    for (guint face = 0; face < SC_N_FACES; face++) {
        for (const char *cell = layout->cells[face]; *cell; cell++)
            places[count++] = 9 * place_of(SC_FACELET_FACES, layout->faces[face]) + *cell - '1';
    }
    return count;
}

gboolean sc_stickers_get(const ScStickerLayout *layout, const ScBuffer *buffer, gsize offset,
                         ScCube *cube)
{
    ScFacelets facelets = sc_facelets_from_cube(&sc_cube_solved);
    guint8 places[SC_N_FACELETS];
    guint count = list_places(layout, places);

    if (8 * offset + count * layout->width > 8 * buffer->length)
        return FALSE;

    for (guint i = 0; i < count; i++) {
        guint color = (layout->low_bits_first ? sc_get_bits_le : sc_get_bits)(
            buffer, 8 * offset + i * layout->width, layout->width);

        if (color >= SC_N_FACES)
            return FALSE;
        facelets.text[places[i]] = layout->colors[color];
    }
    return sc_facelets_to_cube(facelets.text, cube, NULL) &&
           sc_pieces_take_as(count == SC_N_POCKET_FACELETS ? SC_PUZZLE_2X2X2 : SC_PUZZLE_3X3X3,
                             cube);
}

void sc_stickers_put(const ScStickerLayout *layout, ScBuffer *buffer, gsize offset,
                     const ScCube *cube)
{
    ScCube full_size = *cube;
    ScFacelets facelets;
    guint8 places[SC_N_FACELETS];
    guint count = list_places(layout, places);

    full_size.puzzle = SC_PUZZLE_3X3X3;
    facelets = sc_facelets_from_cube(&full_size);
    for (guint i = 0; i < count; i++) {
        guint color = place_of(layout->colors, facelets.text[places[i]]);

        (layout->low_bits_first ? sc_put_bits_le : sc_put_bits)(
            buffer, 8 * offset + i * layout->width, layout->width, color);
    }
}

ScQuat sc_quat_from_z_up(ScQuat q)
{
    return (ScQuat){ q.w, q.x, q.z, -q.y };
}

ScQuat sc_quat_to_z_up(ScQuat q)
{
    return (ScQuat){ q.w, q.x, -q.z, q.y };
}

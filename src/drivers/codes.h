/* SPDX-License-Identifier: MIT */
/* Moves, stickers and axes, between a protocol's numbering and ours. */

#pragma once

#include "cube/facelets.h"
#include "cube/quat.h"
#include "drivers/buffer.h"
#include "drivers/report.h"

#define SC_N_MOVE_CODES 12

/*
 * Most protocols number quarter turns 2 × face, plus 1 if anticlockwise. @faces has the
 * letters in the protocol's order. A code that is too high gives SC_MOVE_NONE, which encodes as 0.
 */
ScMove sc_move_decode(const char *faces, guint code);
guint sc_move_encode(const char *faces, ScMove move);

/* A 2×2×2 knows only U, R and F: a turn of another face is that of its opposite. */
ScMove sc_move_on_puzzle(ScPuzzle puzzle, ScMove move);

/* The place of @face among @faces. */
guint sc_face_encode(const char *faces, ScFace face);

/*
 * For packets that list moves newest first: puts @turn before the report's others.
 * FALSE if it is no move or there is no room; anything older is then of no use either.
 */
gboolean sc_report_prepend(ScReport *report, ScTurn turn);

/*
 * How a protocol lists stickers. Centres that it leaves out are taken to be in place. With only the
 * facelets 1, 3, 7 and 9, the cube is a 2×2×2.
 */
typedef struct {
    guint width; /* in bits */
    gboolean low_bits_first;
    const char *colors;            /* the face letter of each sticker value */
    const char *faces;             /* the order of the faces */
    const char *cells[SC_N_FACES]; /* for each of them, its facelets 1 to 9 in the order sent */
} ScStickerLayout;

#define SC_SAME_CELLS(cells)                                                                       \
    {                                                                                              \
        cells, cells, cells, cells, cells, cells                                                   \
    }

/* Takes the pieces that a packet gave as those of @puzzle. FALSE unless that is a legal cube. */
gboolean sc_pieces_take_as(ScPuzzle puzzle, ScCube *cube);

/* The stickers start at byte @offset. FALSE unless they show a legal cube. */
gboolean sc_stickers_get(const ScStickerLayout *layout, const ScBuffer *buffer, gsize offset,
                         ScCube *cube);
void sc_stickers_put(const ScStickerLayout *layout, ScBuffer *buffer, gsize offset,
                     const ScCube *cube);

/* Most gyroscopes have x through R, y through B and z through U, in a world whose z is up. */
ScQuat sc_quat_from_z_up(ScQuat q);
ScQuat sc_quat_to_z_up(ScQuat q);

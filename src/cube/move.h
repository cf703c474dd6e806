/* SPDX-License-Identifier: MIT */
/* Face turns. */

#pragma once

#include <glib.h>

/* Faces are named by their centres: white is U and green is F. */
typedef enum {
    SC_FACE_U,
    SC_FACE_L,
    SC_FACE_F,
    SC_FACE_R,
    SC_FACE_B,
    SC_FACE_D,
} ScFace;

#define SC_N_FACES 6
#define SC_FACE_LETTERS "ULFRBD"

/* 4 × face + clockwise quarter turns (1, 2 or 3), as frames carry it. */
typedef guint8 ScMove;

#define SC_MOVE_NONE 0

static inline ScMove sc_move_new(ScFace face, guint turns)
{
    return 4 * face + turns;
}

static inline ScFace sc_move_face(ScMove move)
{
    return move / 4;
}

static inline guint sc_move_turns(ScMove move)
{
    return move % 4;
}

static inline ScMove sc_move_inverse(ScMove move)
{
    return sc_move_new(sc_move_face(move), 4 - sc_move_turns(move));
}

/* @letter must be one of SC_FACE_LETTERS. */
ScFace sc_face_from_letter(char letter);
ScFace sc_face_opposite(ScFace face);
const char *sc_face_color(ScFace face); /* such as "white" */

static inline gboolean sc_face_touches_dbl(ScFace face)
{
    return face == SC_FACE_D || face == SC_FACE_B || face == SC_FACE_L;
}

/* "R", "R2" or "R'"; "" for anything that is not a move. */
const char *sc_move_name(ScMove move);

/* The reverse: SC_MOVE_NONE for anything that is not such a name. */
ScMove sc_move_from_name(const char *name);

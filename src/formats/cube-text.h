/* SPDX-License-Identifier: MIT */
/* Text in cubes: each holds up to 8 bytes of UTF-8, as its big-endian CubeCode. */

#pragma once

#include "cube/cube.h"

#define SC_CUBE_TEXT_PIECE_SIZE 8

/* @length is at most SC_CUBE_TEXT_PIECE_SIZE. */
ScCube sc_cube_text_to_cube(const char *piece, gsize length);

/* Longer text may be cut inside a character, so reading carries over from cube to cube. */
typedef struct {
    char unfinished[4]; /* the start of a character; "" at first */
    gboolean was_full;  /* whether the last cube had all 8 bytes, so that more may follow */
} ScCubeTextReader;

/*
 * The characters that end in @cube, for the caller to free. What is not UTF-8 or has control
 * characters is refused, and @reader then starts afresh.
 */
char *sc_cube_text_read(ScCubeTextReader *reader, const ScCube *cube, GError **error);

/* Fails if the last cube ended inside a character. */
gboolean sc_cube_text_finish(const ScCubeTextReader *reader, GError **error);

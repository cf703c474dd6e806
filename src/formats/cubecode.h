/* SPDX-License-Identifier: MIT */
/* CubeCode: a number for each legal state, from 0 (solved) to 43,252,003,274,489,855,999. */

#pragma once

#include "cube/cube.h"

/* high × 2³² + low, since 66 bits are needed. */
typedef struct {
    guint64 high;
    guint32 low;
} ScCubeCode;

/* Refuses an illegal state, with the cause. */
gboolean sc_cubecode_encode(const ScCube *cube, ScCubeCode *code, GError **error);
gboolean sc_cubecode_decode(ScCubeCode code, ScCube *cube, GError **error);

/* In decimal. The caller frees the result. */
char *sc_cubecode_to_text(ScCubeCode code);

/* Thousands may be set apart by a comma, a space, or one of . ' _ */
gboolean sc_cubecode_from_text(const char *text, ScCubeCode *code, GError **error);

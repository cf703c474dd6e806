/* SPDX-License-Identifier: MIT */
/* Permutations and orientations as numbers. */

#pragma once

#include <glib.h>

/* 12! is the last factorial that fits 32 bits. */
#define SC_RANK_MAX_PIECES 12

guint32 sc_factorial(guint count);

/* The place of a permutation of 0 to @count - 1 in lexicographic order. */
guint32 sc_permutation_rank(const guint8 *pieces, guint count);

/* The reverse. FALSE, with nothing written, unless @rank is below @count!. */
gboolean sc_permutation_unrank(guint32 rank, guint8 *pieces, guint count);

/* @digits as one number, the first most significant. @base to the @count must fit 32 bits. */
guint32 sc_digits_rank(const guint8 *digits, guint count, guint base);

/* The reverse. FALSE, with nothing written, if @rank needs more than @count digits. */
gboolean sc_digits_unrank(guint32 rank, guint8 *digits, guint count, guint base);

/* The one more digit that makes the sum of @digits a multiple of @base. */
guint8 sc_digits_complement(const guint8 *digits, guint count, guint base);

/* SPDX-License-Identifier: MIT */
/* Permutations and orientations as numbers. */

#include "cube/rank.h"

/* Lists of small numbers live in one word, four bits each, the first lowest. */
#define COUNTING G_GUINT64_CONSTANT(0xFEDCBA9876543210)
#define ONES_BUT_FIRST G_GUINT64_CONSTANT(0x1111111111111110)

guint32 sc_factorial(guint count)
{
    static const guint32 factorials[SC_RANK_MAX_PIECES + 1] = {
        1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880, 3628800, 39916800, 479001600,
    };

    g_assert(count <= SC_RANK_MAX_PIECES);
    return factorials[count];
}

/*
 * @rank / @total as a binary fraction, rounded up. Its digits in any mixed radix then come out
 * by multiplication, most significant first, which saves a division for each.
 */
static guint32 to_fraction(guint32 rank, guint32 total)
{
    return (((guint64) rank << 32) + total - 1) / total;
}

static guint next_digit(guint32 *fraction, guint base)
{
    guint64 scaled = (guint64) *fraction * base;

    *fraction = (guint32) scaled;
    return scaled >> 32;
}

guint32 sc_permutation_rank(const guint8 *pieces, guint count)
{
    guint64 unused_below = COUNTING;
    guint32 rank = 0;

    for (guint i = 0; i < count; i++) {
        guint shift = 4 * (pieces[i] & 0xF);

        rank = rank * (count - i) + (unused_below >> shift & 0xF);
        unused_below -= ONES_BUT_FIRST << shift;
    }
    return rank;
}

gboolean sc_permutation_unrank(guint32 rank, guint8 *pieces, guint count)
{
    guint32 total = sc_factorial(count);
    guint64 unused = COUNTING;
    guint32 fraction;

    if (rank >= total)
        return FALSE;

    fraction = to_fraction(rank, total);
    for (guint i = 0; i < count; i++) {
        guint shift = 4 * next_digit(&fraction, count - i);
        guint64 from_here = G_MAXUINT64 << shift;

        pieces[i] = unused >> shift & 0xF;
        unused = (unused & ~from_here) | (unused >> 4 & from_here);
    }
    return TRUE;
}

guint32 sc_digits_rank(const guint8 *digits, guint count, guint base)
{
    guint32 rank = 0;

    for (guint i = 0; i < count; i++)
        rank = rank * base + digits[i];
    return rank;
}

gboolean sc_digits_unrank(guint32 rank, guint8 *digits, guint count, guint base)
{
    guint32 total = 1;
    guint32 fraction;

    for (guint i = 0; i < count; i++)
        total *= base;
    if (rank >= total)
        return FALSE;

    fraction = to_fraction(rank, total);
    for (guint i = 0; i < count; i++)
        digits[i] = next_digit(&fraction, base);
    return TRUE;
}

guint8 sc_digits_complement(const guint8 *digits, guint count, guint base)
{
    guint shortfall = 0;

    for (guint i = 0; i < count; i++)
        shortfall += (base - 1) * digits[i];
    return shortfall % base;
}

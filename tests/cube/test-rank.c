/* SPDX-License-Identifier: MIT */
/* Permutations and orientations as numbers. */

#include "cube/rank.h"
#include "lib/test.h"

static guint count_inversions(const guint8 *pieces, guint count)
{
    guint inversions = 0;

    for (guint i = 0; i < count; i++) {
        for (guint j = 0; j < i; j++)
            inversions += pieces[j] > pieces[i];
    }
    return inversions;
}

static gboolean is_next_in_order(guint32 rank, guint count)
{
    guint8 before[SC_RANK_MAX_PIECES], pieces[SC_RANK_MAX_PIECES];
    guint seen = 0;

    if (!sc_permutation_unrank(rank - 1, before, count) ||
        !sc_permutation_unrank(rank, pieces, count))
        return FALSE;
    for (guint i = 0; i < count; i++)
        seen |= 1U << pieces[i];

    return seen == (1U << count) - 1 && memcmp(before, pieces, count) < 0 &&
           sc_permutation_rank(pieces, count) == rank &&
           sc_permutation_parity(pieces, count) == count_inversions(pieces, count) % 2;
}

START_TEST(all_permutations_of_eight_come_in_order)
{
    guint32 rank = 1;

    while (is_next_in_order(rank, 8))
        rank++;
    ck_assert_uint_eq(rank, 40320);
}
END_TEST

START_TEST(permutations_of_twelve_come_in_order)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint8 pieces[12];

    for (guint i = 0; i < 5000; i++)
        ck_assert(is_next_in_order(g_rand_int_range(random, 1, 479001600), 12));

    /* Where rounding would show: the ranks at which all later pieces change. */
    for (guint32 rank = 362880; rank < 479001600; rank += 362880)
        ck_assert(is_next_in_order(rank, 12));
    ck_assert(is_next_in_order(479001599, 12));
    ck_assert(!sc_permutation_unrank(479001600, pieces, 12));
}
END_TEST

static const struct {
    guint count, base, total;
} numbers[] = { { 12, 2, 4096 }, { 8, 3, 6561 }, { 6, 4, 4096 } };

START_TEST(digits_count_up_from_the_last)
{
    guint count = numbers[_i].count, base = numbers[_i].base;
    guint8 digits[12];

    for (guint rank = 0; rank < numbers[_i].total; rank++) {
        guint rest = rank, sum = 0;
        gboolean match = sc_digits_unrank(rank, digits, count, base);

        for (guint i = count; i-- > 0; rest /= base) {
            match &= digits[i] == rest % base;
            sum += digits[i];
        }
        ck_assert(match && sc_digits_rank(digits, count, base) == rank &&
                  (sum + sc_digits_complement(digits, count, base)) % base == 0);
    }
    ck_assert(!sc_digits_unrank(numbers[_i].total, digits, count, base));
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, all_permutations_of_eight_come_in_order);
    tcase_add_test(tests, permutations_of_twelve_come_in_order);
    sc_test_add_table(tests, digits_count_up_from_the_last, numbers);
}

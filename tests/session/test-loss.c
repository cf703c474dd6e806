/* SPDX-License-Identifier: MIT */
/* Every protocol on a very bad link. It prints the tables of docs/accuracy.md. */

#include <stdio.h>

#include "session/rig.h"

#define N_TURNS 10000

/* SC_TEST_SEED tries other luck than the documented. */
static guint32 seed(void)
{
    return g_ascii_strtoull(g_getenv("SC_TEST_SEED") ?: "1", NULL, 10);
}

/* Bursts of 20 to 80 turns at about six a second, with a rest after each. */
static Rig *play(guint index, ScFaultSetup faults)
{
    Rig *rig = rig_new(sc_virtual_model(index), NULL, seed());

    rig_open(rig);
    faults.interval_us = 30000;
    rig_set_faults(rig, faults);
    rig->failed_reads = faults.lose;

    while (rig->turns->len < N_TURNS) {
        guint count = g_rand_int_range(rig->random, 20, 81);

        rig_scramble(rig, MIN(count, N_TURNS - rig->turns->len), 60, 270);
        rig_run(rig, 3000);
    }
    rig_run(rig, 3000);
    return rig;
}

static void print_row(const char *table, const Rig *rig)
{
    printf("# %s | %-9s | in order %6.2f %% | recovered %4u | inferred %3u | resyncs %4u | "
           "never made %2u | bad packets %4u\n",
           table, rig->model->id, 100.0 * (rig->moves->len - rig->n_strays) / N_TURNS,
           (guint) rig->statistics.recovered, (guint) rig->statistics.inferred, rig->n_lost_resyncs,
           rig->n_strays, (guint) rig->statistics.bad_packets);
}

START_TEST(test_lost_and_doubled)
{
    g_autoptr(Rig) rig = play(_i, (ScFaultSetup){ .lose = 0.2, .duplicate = 0.1 });

    print_row("lost", rig);
    rig_assert_true_state(rig);
    rig_check(rig, rig->n_strays == 0);
    rig_check(rig, rig->moves->len == N_TURNS || rig->n_lost_resyncs > 0);

    /*
     * Without a counter, what is lost just before a rest is declared, not guessed. So is a longer
     * gap, if two states do not settle it and a packet repeats only one move.
     */
    if (g_str_equal(rig->driver->id, "draft"))
        rig_check(rig, rig->moves->len >= N_TURNS - N_TURNS / 100);
    else if (rig->driver->order == SC_ORDER_SERIAL)
        rig_check(rig, rig->moves->len >= N_TURNS - N_TURNS / 1000);
    else if (rig->driver->order == SC_ORDER_TIME)
        rig_check(rig, rig->moves->len >= N_TURNS - N_TURNS / 100);
}
END_TEST

START_TEST(test_corrupted)
{
    g_autoptr(Rig) rig = play(_i, (ScFaultSetup){ .corrupt = 0.05 });

    print_row("corrupted", rig);
    rig_assert_true_state(rig);
    rig_check(rig, rig->statistics.bad_packets > 0 || rig->n_ops[SC_GATT_OP_SUBSCRIBE] == 0);
}
END_TEST

void sc_test_register(TCase *tests)
{
    rig_add_test(tests, test_lost_and_doubled, rig_is_dialect);
    rig_add_test(tests, test_corrupted, rig_is_dialect);
}

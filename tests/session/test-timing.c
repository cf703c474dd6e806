/* SPDX-License-Identifier: MIT */
/* How well a solve is timed, by four methods. It prints the table of docs/accuracy.md. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "session/rig.h"

#define N_SESSIONS 100
#define SOLVES_PER_SESSION 5
#define N_SOLVES (N_SESSIONS * SOLVES_PER_SESSION)
#define SCRAMBLE_TURNS 25
#define SOLVE_TURNS 60

enum {
    ARRIVAL,
    RAW,
    LEAST_SQUARES,
    OURS,
    N_METHODS
};

static const char *const method_names[N_METHODS] = { "arrival times", "raw cube times",
                                                     "least squares", "smartcubed" };

static gboolean has_clock(const ScPersonaModel *model)
{
    return rig_is_dialect(model) && (model->capabilities & SC_CAN_CLOCK);
}

/* Of arrival against cube time, over one solve. */
static double least_squares_slope(const RigMove *moves)
{
    double sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;

    for (guint i = 0; i < SOLVE_TURNS; i++) {
        double x = moves[i].reading.cube_time_us - moves[0].reading.cube_time_us;
        double y = moves[i].arrival_us - moves[0].arrival_us;

        sum_x += x;
        sum_y += y;
        sum_xx += x * x;
        sum_xy += x * y;
    }
    return (SOLVE_TURNS * sum_xy - sum_x * sum_y) / (SOLVE_TURNS * sum_xx - sum_x * sum_x);
}

static void solve(Rig *rig, double errors_ms[N_METHODS][N_SOLVES], guint index)
{
    guint start = rig->turns->len + SCRAMBLE_TURNS, end = start + SOLVE_TURNS - 1;
    const RigMove *first, *last;
    double true_us, cube_us, lengths_us[N_METHODS];

    rig_scramble(rig, SCRAMBLE_TURNS, 200, 500);
    rig_run(rig, g_rand_int_range(rig->random, 8000, 15000));
    rig_scramble(rig, SOLVE_TURNS, 60, 280);
    rig_run(rig, g_rand_int_range(rig->random, 3000, 10000));

    first = rig_move(rig, start);
    last = rig_move(rig, end);
    true_us = rig_turned(rig, end)->time_us - rig_turned(rig, start)->time_us;
    cube_us = last->reading.cube_time_us - first->reading.cube_time_us;

    lengths_us[ARRIVAL] = last->arrival_us - first->arrival_us;
    lengths_us[RAW] = cube_us;
    lengths_us[LEAST_SQUARES] = cube_us * least_squares_slope(first);
    lengths_us[OURS] = cube_us * (1 + last->reading.rate_ppm / 1e6);
    for (guint method = 0; method < N_METHODS; method++)
        errors_ms[method][index] = fabs(lengths_us[method] - true_us) / 1000;
}

static int compare_doubles(const void *a, const void *b)
{
    double x = *(const double *) a, y = *(const double *) b;

    return (x > y) - (x < y);
}

START_TEST(test_solve_length)
{
    const ScPersonaModel *model = sc_virtual_model(_i);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double errors_ms[N_METHODS][N_SOLVES];
    double tick_ms = 1000.0 / rig_find_driver(model->driver_id)->clock.ticks_per_second;
    double median_ms[N_METHODS], tail_ms[N_METHODS];

    for (guint session = 0; session < N_SESSIONS; session++) {
        ScPersonaSetup setup = sc_virtual_default_setup(model, 0);
        g_autoptr(Rig) rig = NULL;

        setup.gyro_period_us = G_USEC_PER_SEC;
        rig = rig_new(model, &setup, session);
        sc_virtual_skew(rig->device, g_rand_int_range(random, -10000, 10001));
        rig_set_faults(rig, (ScFaultSetup){ .interval_us = 30000, .late = 0.1 });
        rig_open(rig);
        for (guint i = 0; i < SOLVES_PER_SESSION; i++)
            solve(rig, errors_ms, session * SOLVES_PER_SESSION + i);
        rig_assert_exact(rig);
    }

    printf("# %-8s", model->id);
    for (guint method = 0; method < N_METHODS; method++) {
        qsort(errors_ms[method], N_SOLVES, sizeof(double), compare_doubles);
        median_ms[method] = errors_ms[method][N_SOLVES / 2];
        tail_ms[method] = errors_ms[method][N_SOLVES * 95 / 100];
        printf(" | %s %.2f / %.2f", method_names[method], median_ms[method], tail_ms[method]);
    }
    printf(" (ms off, median / 95th percentile)\n");

    /* Reading a clock twice is off by 0.29 of a tick at the median, and some are 2 or 10 ms. */
    ck_assert_double_le(median_ms[OURS], fmax(0.5, 0.35 * tick_ms));
    ck_assert_double_le(tail_ms[OURS], fmax(2, tick_ms));
}
END_TEST

void sc_test_register(TCase *tests)
{
    rig_add_test(tests, test_solve_length, has_clock);
}

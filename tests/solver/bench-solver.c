/* SPDX-License-Identifier: MIT */
/* Measures the solver on seeded random states, in CPU time: bench-solver [COUNT] */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "solver/solver.h"

static double cpu_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double) now.tv_sec * 1e3 + (double) now.tv_nsec / 1e6;
}

static int compare_times(const void *a, const void *b)
{
    double first = *(const double *) a, second = *(const double *) b;

    return (first > second) - (first < second);
}

static void measure_random_states(const ScSolver *solver, guint count)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *times_ms = g_new(double, count);
    guint longest = 0, total = 0;

    for (guint i = 0; i < count; i++) {
        double start_ms = cpu_ms();
        ScCube cube;
        guint length = sc_solver_scramble(solver, random, &cube).length;

        times_ms[i] = cpu_ms() - start_ms;
        longest = MAX(longest, length);
        total += length;
    }
    qsort(times_ms, count, sizeof *times_ms, compare_times);

    printf("random states     %8u\n", count);
    printf("median            %8.1f ms\n", times_ms[count / 2]);
    printf("95th percentile   %8.1f ms\n", times_ms[count * 95 / 100]);
    printf("slowest           %8.1f ms\n", times_ms[count - 1]);
    printf("mean solution     %8.1f turns\n", (double) total / count);
    printf("longest solution  %8u turns\n", longest);
}

static void measure_superflip(const ScSolver *solver)
{
    ScCube superflip = sc_cube_solved;
    double start_ms = cpu_ms();
    ScSolution solution;

    memset(superflip.eo, 1, sizeof superflip.eo);
    if (sc_solver_solve(solver, &superflip, &solution, NULL))
        printf("superflip         %8.1f ms, %u turns\n", cpu_ms() - start_ms, solution.length);
}

int main(int argc, char **argv)
{
    g_autoptr(ScSolver) solver = NULL;
    guint64 count = 1000;
    struct rusage usage;

    if (argc > 1 && !g_ascii_string_to_unsigned(argv[1], 10, 1, 1000000, &count, NULL)) {
        fputs("usage: bench-solver [COUNT]\n", stderr);
        return EXIT_FAILURE;
    }

    solver = sc_solver_new(SC_PUZZLE_3X3X3, NULL);
    printf("cold start        %8.1f ms\n", cpu_ms());
    measure_random_states(solver, count);
    measure_superflip(solver);

    getrusage(RUSAGE_SELF, &usage);
    printf("peak memory       %8.1f MiB\n", (double) usage.ru_maxrss / 1024);
    return EXIT_SUCCESS;
}

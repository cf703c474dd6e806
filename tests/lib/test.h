/* SPDX-License-Identifier: MIT */
/* What every C test shares: a main() that runs its suite and prints TAP. */

#pragma once

#include <check.h>
#include <glib.h>

#include "cube/cube.h"

/* Each test program defines this. */
void sc_test_register(TCase *tests);

/*
 * The path of a file among the recordings and vectors that are kept outside the project, in
 * $SC_SHARED_DIR or ../shared. If it is absent, reports @what as skipped and returns NULL; so
 * call it from sc_test_register(). The caller frees the result.
 */
char *sc_test_shared_file(const char *name, const char *what);

/* The solved cube after face turns such as "R U2 F'". */
ScCube sc_test_cube(const char *moves);

ScMove sc_test_random_quarter_turn(GRand *random);

#define sc_test_add_table(tests, test, table)                                                      \
    tcase_add_loop_test(tests, test, 0, G_N_ELEMENTS(table))

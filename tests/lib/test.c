/* SPDX-License-Identifier: MIT */
/* What every C test shares. */

#include "lib/test.h"

#include <stdio.h>
#include <stdlib.h>

/* Only there to end a hung test, even under a sanitizer on a busy machine. */
#define TIMEOUT_S 600

static guint reported;

char *sc_test_shared_file(const char *name, const char *what)
{
    const char *shared = g_getenv("SC_SHARED_DIR");
    const char *source = g_getenv("SC_SOURCE_DIR");
    g_autofree char *path = shared ? g_build_filename(shared, name, NULL)
                                   : g_build_filename(source ?: ".", "..", "shared", name, NULL);

    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);

    printf("ok %u - %s # SKIP %s is not here\n", ++reported, what, name);
    return NULL;
}

ScCube sc_test_cube(const char *moves)
{
    g_auto(GStrv) names = g_strsplit(moves, " ", -1);
    ScCube cube = sc_cube_solved;

    for (char **name = names; *name; name++) {
        ck_assert_msg(sc_move_from_name(*name) != SC_MOVE_NONE, "%s is not a move", *name);
        sc_cube_turn(&cube, sc_move_from_name(*name));
    }
    return cube;
}

ScMove sc_test_random_quarter_turn(GRand *random)
{
    ScFace face = g_rand_int_range(random, 0, SC_N_FACES);

    return sc_move_new(face, g_rand_boolean(random) ? 1 : 3);
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argv[0]);
    TCase *tests = tcase_create("all");
    SRunner *runner = srunner_create(suite);
    TestResult **results;
    int failed;

    setvbuf(stdout, NULL, _IOLBF, 0);
    tcase_set_timeout(tests, TIMEOUT_S);
    sc_test_register(tests);
    suite_add_tcase(suite, tests);

    /* The normal mode prints only failures, each with its test's name and row. */
    srunner_run_all(runner, CK_NORMAL);

    results = srunner_results(runner);
    for (int i = 0; i < srunner_ntests_run(runner); i++) {
        g_autofree char *message = g_strescape(tr_msg(results[i]), "\"");

        printf("%s %u - %s:%d %s\n", tr_rtype(results[i]) == CK_PASS ? "ok" : "not ok", ++reported,
               tr_lfile(results[i]), tr_lno(results[i]), message);
    }
    printf("1..%u\n", reported);

    failed = srunner_ntests_failed(runner);
    free(results);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* SPDX-License-Identifier: MIT */
/* The cubie model and facelets. */

#include "cube/facelets.h"
#include "lib/test.h"

START_TEST(two_turns_show_on_the_facelets)
{
    ScCube cube = sc_test_cube("R U");
    ScFacelets facelets = sc_facelets_from_cube(&cube);

    ck_assert_str_eq(facelets.text, "UUUUUUFFFUBBRRRRRRRRRFFDFFDDDBDDBDDBFFDLLLLLLLLLUBBUBB");
}
END_TEST

START_TEST(the_superflip_flips_every_edge_and_nothing_else)
{
    ScCube cube = sc_test_cube("U R2 F B R B2 R U2 L B2 R U' D' R2 F R' L B2 U2 F2");
    ScCube superflip = sc_cube_solved;

    memset(superflip.eo, 1, sizeof superflip.eo);
    ck_assert(sc_cube_equal(&cube, &superflip));
}
END_TEST

START_TEST(turning_stays_legal_and_survives_facelets)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ScCube cube = sc_cube_solved;

    for (guint i = 0; i < 500; i++) {
        ScCube inverse, product, parsed;

        sc_cube_turn(&cube, sc_test_random_quarter_turn(random));
        inverse = sc_cube_inverse(&cube);
        product = sc_cube_multiply(&cube, &inverse);
        ck_assert(sc_cube_check(&cube, NULL));
        ck_assert(sc_cube_is_solved(&product));
        ck_assert(sc_facelets_to_cube(sc_facelets_from_cube(&cube).text, &parsed, NULL));
        ck_assert(sc_cube_equal(&parsed, &cube));
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, two_turns_show_on_the_facelets);
    tcase_add_test(tests, the_superflip_flips_every_edge_and_nothing_else);
    tcase_add_test(tests, turning_stays_legal_and_survives_facelets);
}

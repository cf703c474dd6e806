/* SPDX-License-Identifier: MIT */
/* The cubie model and facelets. */

#include "cube/facelets.h"
#include "cube/symmetry.h"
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

START_TEST(a_pocket_cube_has_24_facelets_and_either_parity)
{
    ScCube cube = sc_cube_new(SC_PUZZLE_2X2X2);
    ScFacelets facelets;

    ck_assert(sc_cube_is_solved(&cube) && !sc_cube_equal(&cube, &sc_cube_solved));
    sc_cube_turn(&cube, sc_move_from_name("R"));
    facelets = sc_facelets_from_cube(&cube);
    ck_assert_str_eq(facelets.text, "UFUFRRRRFDFDDBDBLLLLUBUB");
    ck_assert(sc_cube_check(&cube, NULL));
    sc_cube_turn(&cube, sc_move_from_name("L'"));
    ck_assert(sc_cube_is_solved(&cube));
}
END_TEST

START_TEST(a_pocket_cube_is_the_corners_in_any_hold)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ScCube whole = sc_cube_solved, pocket = sc_cube_new(SC_PUZZLE_2X2X2);

    for (guint i = 0; i < 500; i++) {
        ScMove move = sc_test_random_quarter_turn(random);
        ScCube rotation = sc_symmetry_to_cube(sc_symmetry_nth(i % SC_N_ROTATIONS));
        ScCube held, parsed;

        if (sc_face_touches_dbl(sc_move_face(move)))
            continue;
        sc_cube_turn(&whole, move);
        sc_cube_turn(&pocket, move);
        held = sc_cube_to_pocket(&whole);
        ck_assert(sc_cube_check(&pocket, NULL) && sc_cube_equal(&held, &pocket));

        held = sc_cube_multiply(&pocket, &rotation);
        ck_assert(sc_facelets_to_puzzle(sc_facelets_from_cube(&held).text, SC_PUZZLE_2X2X2, &parsed,
                                        NULL));
        ck_assert_int_eq(sc_cube_check(&parsed, NULL), i % SC_N_ROTATIONS == 0);
        parsed = sc_cube_to_pocket(&parsed);
        ck_assert(sc_cube_equal(&parsed, &pocket));
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, a_pocket_cube_has_24_facelets_and_either_parity);
    tcase_add_test(tests, a_pocket_cube_is_the_corners_in_any_hold);
    tcase_add_test(tests, two_turns_show_on_the_facelets);
    tcase_add_test(tests, the_superflip_flips_every_edge_and_nothing_else);
    tcase_add_test(tests, turning_stays_legal_and_survives_facelets);
}

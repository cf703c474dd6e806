/* SPDX-License-Identifier: MIT */
/* The group laws, and the 48 symmetries. */

#include "cube/symmetry.h"
#include "lib/test.h"

static ScCube product(ScCube a, ScCube b)
{
    return sc_cube_multiply(&a, &b);
}

static gboolean same(ScCube a, ScCube b)
{
    return sc_cube_equal(&a, &b);
}

/* Turned, and perhaps rotated or mirrored. */
static ScCube random_element(GRand *random)
{
    ScCube cube = sc_cube_solved;

    for (guint i = 0; i < 30; i++)
        sc_cube_turn(&cube, sc_test_random_quarter_turn(random));
    return product(
        cube, sc_symmetry_to_cube(sc_symmetry_nth(g_rand_int_range(random, 0, SC_N_SYMMETRIES))));
}

START_TEST(cubes_and_their_mirror_images_form_a_group)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (guint i = 0; i < 300; i++) {
        ScCube a = random_element(random), b = random_element(random), c = random_element(random);

        ck_assert(same(product(product(a, b), c), product(a, product(b, c))));
        ck_assert(same(product(a, sc_cube_solved), a) && same(product(sc_cube_solved, a), a));
        ck_assert(same(product(a, sc_cube_inverse(&a)), sc_cube_solved));
        ck_assert(same(product(sc_cube_inverse(&a), a), sc_cube_solved));
    }
}
END_TEST

START_TEST(the_48_symmetries_differ_and_multiply_as_their_cubes_do)
{
    ck_assert(sc_symmetry_equal(sc_symmetry_nth(0), sc_symmetry_identity));
    for (guint i = 0; i < SC_N_SYMMETRIES; i++) {
        ScSymmetry a = sc_symmetry_nth(i);

        ck_assert_int_eq(sc_symmetry_to_cube(a).co[0] >= SC_MIRRORED, i >= SC_N_ROTATIONS);
        for (guint j = 0; j < SC_N_SYMMETRIES; j++) {
            ScSymmetry b = sc_symmetry_nth(j);

            ck_assert_int_eq(sc_symmetry_equal(a, b), i == j);
            ck_assert(same(sc_symmetry_to_cube(sc_symmetry_multiply(a, b)),
                           product(sc_symmetry_to_cube(a), sc_symmetry_to_cube(b))));
        }
    }
}
END_TEST

START_TEST(the_images_of_moves_lead_to_the_image_of_their_state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (guint i = 0; i < SC_N_SYMMETRIES; i++) {
        ScState state = { .cube = sc_cube_solved, .has_centers = TRUE };
        ScState turned = state, image;

        for (guint k = 0; k < 30; k++) {
            ScMove move = sc_test_random_quarter_turn(random);

            sc_state_turn(&state, move);
            sc_state_turn(&turned, sc_symmetry_map_move(sc_symmetry_nth(i), move));
        }
        image = sc_symmetry_map_state(sc_symmetry_nth(i), &state);
        ck_assert(same(image.cube, turned.cube));
        ck_assert_mem_eq(image.centers, turned.centers, SC_N_FACES);
    }
}
END_TEST

START_TEST(the_mirror_swaps_left_and_right)
{
    ScCube cube = sc_test_cube("R U F2 L'");

    ck_assert(same(sc_symmetry_map_cube(sc_symmetry_mirror, &cube), sc_test_cube("L' U' F2 R")));
}
END_TEST

START_TEST(a_pose_names_each_rotation)
{
    for (guint i = 0; i < SC_N_ROTATIONS; i++) {
        ScSymmetry rotation = sc_symmetry_nth(i);
        ScPose pose = sc_symmetry_to_pose(rotation);

        ck_assert(sc_symmetry_equal(sc_symmetry_from_pose(pose), rotation));
        ck_assert_int_eq(rotation.to[sc_pose_front(pose)], SC_FACE_F);
        ck_assert_int_eq(sc_pose_from_front(pose.up, sc_pose_front(pose)).left, pose.left);
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, cubes_and_their_mirror_images_form_a_group);
    tcase_add_test(tests, the_48_symmetries_differ_and_multiply_as_their_cubes_do);
    tcase_add_test(tests, the_images_of_moves_lead_to_the_image_of_their_state);
    tcase_add_test(tests, the_mirror_swaps_left_and_right);
    tcase_add_test(tests, a_pose_names_each_rotation);
}

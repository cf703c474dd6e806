/* SPDX-License-Identifier: MIT */
/* From orientations to poses. */

#include "cube/pose.h"
#include "cube/symmetry.h"
#include "lib/test.h"

START_TEST(test_rotations_agree_with_the_symmetries)
{
    static const ScFace axes[] = { SC_FACE_R, SC_FACE_U, SC_FACE_F };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ScSymmetry rotation = sc_symmetry_identity;
    ScQuat held = SC_QUAT_IDENTITY;
    ScState state = { 0 };

    for (guint i = 0; i < 500; i++) {
        guint axis = g_rand_int_range(random, 0, 3);
        ScPose expected;

        held = sc_quat_multiply(sc_quat_from_axis(axis == 0, axis == 1, axis == 2, -G_PI_2), held);
        rotation =
            sc_symmetry_multiply(rotation, sc_symmetry_from_move(sc_move_new(axes[axis], 1)));
        expected = sc_symmetry_to_pose(rotation);

        sc_pose_follow(&state, sc_quat_multiply(sc_quat_from_axis(0.6, 0.8, 0, 0.4), held));
        ck_assert(state.has_pose && state.pose.up == expected.up &&
                  state.pose.left == expected.left);
    }
}
END_TEST

START_TEST(test_no_flicker_at_45_degrees)
{
    static const struct {
        double degrees;
        ScFace up;
    } path[] = {
        { 44, SC_FACE_U }, { 46, SC_FACE_U }, { 49, SC_FACE_U }, { 51, SC_FACE_F },
        { 44, SC_FACE_F }, { 41, SC_FACE_F }, { 39, SC_FACE_U }, { 180, SC_FACE_D },
    };
    ScState state = { 0 };

    for (guint i = 0; i < G_N_ELEMENTS(path); i++) {
        sc_pose_follow(&state, sc_quat_from_axis(1, 0, 0, -path[i].degrees * G_PI / 180));
        ck_assert_int_eq(state.pose.up, path[i].up);
        ck_assert_int_eq(state.pose.left, SC_FACE_L);
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, test_rotations_agree_with_the_symmetries);
    tcase_add_test(tests, test_no_flicker_at_45_degrees);
}

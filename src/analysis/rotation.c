/* SPDX-License-Identifier: MIT */
/* The 24 rotations as small numbers. */

#include "analysis/rotation.h"

#include "formats/moves.h"

static ScRotations tables;
static char names[SC_N_ROTATIONS][sizeof "x' y'"];

static ScRotation number_of(ScSymmetry symmetry)
{
    ScRotation rotation = 0;

    while (!sc_symmetry_equal(sc_symmetry_nth(rotation), symmetry))
        rotation++;
    return rotation;
}

/* Any rotation is some x, then some y, then some z. */
static void fill_quats(void)
{
    for (guint turns = 0; turns < 4 * 4 * 4; turns++) {
        static const ScFace axes[] = { SC_FACE_R, SC_FACE_U, SC_FACE_F };
        ScQuat quat = SC_QUAT_IDENTITY;
        ScRotation rotation = 0;

        for (guint axis = 0; axis < 3; axis++) {
            guint amount = turns >> 2 * axis & 3;

            rotation = tables.product[rotation][tables.with_move[sc_move_new(axes[axis], amount)]];
            quat = sc_quat_multiply(
                sc_quat_from_axis(axis == 0, axis == 1, axis == 2, -G_PI_2 * amount), quat);
        }
        tables.quat[rotation] = quat;
    }
}

static gpointer fill_tables(gpointer unused)
{
    for (guint a = 0; a < SC_N_ROTATIONS; a++) {
        ScSymmetry first = sc_symmetry_nth(a);
        g_autofree char *name = sc_pose_to_text(sc_symmetry_to_pose(first));

        g_strlcpy(names[a], name, sizeof names[a]);
        memcpy(tables.to[a], first.to, sizeof first.to);
        tables.inverse[a] = number_of(sc_symmetry_inverse(first));
        for (guint b = 0; b < SC_N_ROTATIONS; b++)
            tables.product[a][b] = number_of(sc_symmetry_multiply(first, sc_symmetry_nth(b)));
    }
    for (guint move = 0; move < G_N_ELEMENTS(tables.with_move); move++)
        tables.with_move[move] = number_of(sc_symmetry_from_move(move));
    fill_quats();
    return &tables;
}

const ScRotations *sc_rotations(void)
{
    static GOnce once = G_ONCE_INIT;

    return g_once(&once, fill_tables, NULL);
}

const char *sc_rotation_name(ScRotation rotation)
{
    sc_rotations();
    return names[rotation];
}

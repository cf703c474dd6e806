/* SPDX-License-Identifier: MIT */
/* Faces in mid-turn. */

#include "cube/angles.h"

ScAngles sc_angles_new(const int degrees[SC_N_FACES])
{
    ScAngles angles = { 0 };
    ScFace furthest = 0;

    for (ScFace face = 0; face < SC_N_FACES; face++) {
        if (ABS(degrees[face]) > ABS(degrees[furthest]))
            furthest = face;
    }
    for (ScFace face = 0; face < SC_N_FACES; face++) {
        if (face == furthest || face == sc_face_opposite(furthest))
            angles.degrees[face] = (gint8) CLAMP(degrees[face], -90, 90);
    }
    return angles;
}

int sc_angles_axis(ScAngles angles)
{
    for (ScFace face = SC_FACE_U; face <= SC_FACE_F; face++) {
        if (angles.degrees[face] || angles.degrees[sc_face_opposite(face)])
            return face;
    }
    return -1;
}

guint sc_angles_distance(ScAngles a, ScAngles b)
{
    int most = 0;

    for (ScFace face = 0; face < SC_N_FACES; face++)
        most = MAX(most, ABS(a.degrees[face] - b.degrees[face]));
    return most;
}

void sc_angles_turn(ScAngles *angles, ScMove move)
{
    ScFace face = sc_move_face(move), opposite = sc_face_opposite(face);
    int direction = 2 - (int) sc_move_turns(move);
    ScAngles after = { 0 };

    after.degrees[opposite] = angles->degrees[opposite];
    if (angles->degrees[face] * direction > 0)
        after.degrees[face] = (gint8) (-direction * SC_ANGLE_HALFWAY);
    *angles = after;
}

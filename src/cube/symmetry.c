/* SPDX-License-Identifier: MIT */
/* The cube's 48 symmetries. */

#include "cube/symmetry.h"

#include <string.h>

#include "cube/facelets.h"

enum {
    U,
    L,
    F,
    R,
    B,
    D
};

const ScSymmetry sc_symmetry_identity = { { U, L, F, R, B, D } };
const ScSymmetry sc_symmetry_mirror = { { U, R, F, L, B, D } };

/* Each face's neighbours, clockwise from the one above it in the cube's net. */
static const guint8 rings[SC_N_FACES][4] = {
    [U] = { B, R, F, L }, [L] = { U, F, D, B }, [F] = { U, R, D, L },
    [R] = { U, B, D, F }, [B] = { U, L, D, R }, [D] = { F, R, B, L },
};

static guint place_in_ring(ScFace face, ScFace neighbor)
{
    guint place = 0;

    while (place < 3 && rings[face][place] != neighbor)
        place++;
    return place;
}

static ScFace around(ScFace face, ScFace neighbor, guint turns)
{
    return rings[face][(place_in_ring(face, neighbor) + turns) % 4];
}

ScFace sc_pose_front(ScPose pose)
{
    return around(pose.up, pose.left, 3);
}

ScPose sc_pose_from_front(ScFace up, ScFace front)
{
    return (ScPose){ up, around(up, front, 1) };
}

static gboolean is_mirrored(ScSymmetry symmetry)
{
    return around(symmetry.to[U], symmetry.to[F], 1) != symmetry.to[L];
}

ScSymmetry sc_symmetry_nth(guint index)
{
    ScFace up = index % SC_N_ROTATIONS / 4;
    ScSymmetry rotation = sc_symmetry_from_pose((ScPose){ up, rings[up][3 - index % 4] });

    return index < SC_N_ROTATIONS ? rotation : sc_symmetry_multiply(rotation, sc_symmetry_mirror);
}

ScSymmetry sc_symmetry_from_move(ScMove move)
{
    const guint8 *ring = rings[sc_move_face(move)];
    ScSymmetry rotation = sc_symmetry_identity;

    for (guint place = 0; place < 4; place++)
        rotation.to[ring[place]] = ring[(place + sc_move_turns(move)) % 4];
    return rotation;
}

ScSymmetry sc_symmetry_from_pose(ScPose pose)
{
    ScFace front = sc_pose_front(pose);

    return sc_symmetry_inverse((ScSymmetry){ {
        [U] = pose.up,
        [L] = pose.left,
        [F] = front,
        [R] = sc_face_opposite(pose.left),
        [B] = sc_face_opposite(front),
        [D] = sc_face_opposite(pose.up),
    } });
}

ScPose sc_symmetry_to_pose(ScSymmetry rotation)
{
    ScSymmetry back = sc_symmetry_inverse(rotation);

    return (ScPose){ back.to[U], back.to[L] };
}

ScSymmetry sc_symmetry_multiply(ScSymmetry a, ScSymmetry b)
{
    ScSymmetry product;

    for (guint face = 0; face < SC_N_FACES; face++)
        product.to[face] = b.to[a.to[face]];
    return product;
}

ScSymmetry sc_symmetry_inverse(ScSymmetry symmetry)
{
    ScSymmetry inverse = sc_symmetry_identity;

    for (guint face = 0; face < SC_N_FACES; face++)
        inverse.to[symmetry.to[face]] = face;
    return inverse;
}

gboolean sc_symmetry_equal(ScSymmetry a, ScSymmetry b)
{
    return memcmp(a.to, b.to, sizeof a.to) == 0;
}

/* A piece's name lists its faces, so its slot is the one named by the images of those. */
static void move_orbit(ScSymmetry symmetry, const char *(*name_of)(guint), guint count,
                       guint8 *pieces, guint8 *orientations)
{
    for (guint piece = 0; piece < count; piece++) {
        const char *name = name_of(piece);
        char image[4] = "";
        guint slot = 0;

        for (guint k = 0; name[k]; k++)
            image[k] = SC_FACE_LETTERS[symmetry.to[sc_face_from_letter(name[k])]];
        while (name_of(slot)[strspn(name_of(slot), image)])
            slot++;
        pieces[slot] = piece;
        orientations[slot] = strchr(name_of(slot), image[0]) - name_of(slot);
    }
}

ScCube sc_symmetry_to_cube(ScSymmetry symmetry)
{
    ScCube cube = sc_cube_solved;

    move_orbit(symmetry, sc_corner_name, SC_N_CORNERS, cube.cp, cube.co);
    move_orbit(symmetry, sc_edge_name, SC_N_EDGES, cube.ep, cube.eo);
    if (is_mirrored(symmetry)) {
        for (guint slot = 0; slot < SC_N_CORNERS; slot++)
            cube.co[slot] = SC_MIRRORED + (3 - cube.co[slot]) % 3;
    }
    return cube;
}

guint sc_symmetry_center_twist(ScSymmetry rotation, ScFace face)
{
    return place_in_ring(rotation.to[face], rotation.to[rings[face][0]]);
}

ScMove sc_symmetry_map_move(ScSymmetry symmetry, ScMove move)
{
    ScMove image = sc_move_new(symmetry.to[sc_move_face(move)], sc_move_turns(move));

    return is_mirrored(symmetry) ? sc_move_inverse(image) : image;
}

ScState sc_state_to_pocket(const ScState *state)
{
    ScState pocket = { .has_pose = state->has_pose };
    ScCube none = sc_cube_new(SC_PUZZLE_2X2X2);
    ScCube alone = sc_cube_multiply(&none, &state->cube);
    ScSymmetry rotation;
    guint index = 0;

    do {
        ScCube turned = sc_symmetry_to_cube(rotation = sc_symmetry_nth(index));

        pocket.cube = sc_cube_multiply(&alone, &turned);
    } while ((pocket.cube.cp[SC_CORNER_DBL] != SC_CORNER_DBL || pocket.cube.co[SC_CORNER_DBL]) &&
             ++index < SC_N_ROTATIONS);

    if (state->has_pose)
        pocket.pose = sc_symmetry_to_pose(sc_symmetry_multiply(sc_symmetry_inverse(rotation),
                                                               sc_symmetry_from_pose(state->pose)));
    return pocket;
}

ScCube sc_cube_to_pocket(const ScCube *cube)
{
    return sc_state_to_pocket(&(ScState){ .cube = *cube }).cube;
}

ScCube sc_symmetry_map_cube(ScSymmetry symmetry, const ScCube *cube)
{
    ScCube there = sc_symmetry_to_cube(symmetry);
    ScCube back = sc_cube_inverse(&there);
    ScCube product = sc_cube_multiply(&back, cube);

    return sc_cube_multiply(&product, &there);
}

ScState sc_symmetry_map_state(ScSymmetry symmetry, const ScState *state)
{
    ScState image = *state;

    image.cube = sc_symmetry_map_cube(symmetry, &state->cube);
    for (guint face = 0; face < SC_N_FACES; face++) {
        guint turns = state->centers[face];

        image.centers[symmetry.to[face]] = is_mirrored(symmetry) ? (4 - turns) % 4 : turns;
    }
    if (state->has_pose) {
        ScSymmetry held = sc_symmetry_from_pose(state->pose);

        held = sc_symmetry_multiply(sc_symmetry_inverse(symmetry), held);
        image.pose = sc_symmetry_to_pose(sc_symmetry_multiply(held, symmetry));
    }
    return image.cube.puzzle == SC_PUZZLE_2X2X2 ? sc_state_to_pocket(&image) : image;
}

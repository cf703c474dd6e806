/* SPDX-License-Identifier: MIT */
/* The Twizzle binary state, in its four layouts. */

#include "formats/twizzle.h"

#include <string.h>

#include "base/error.h"
#include "cube/rank.h"
#include "cube/symmetry.h"
#include "formats/reid.h"

typedef enum {
    END,
    CP,
    CO,
    CO_FIRST_3,
    CO_LAST_5,
    EP,
    EO,
    EO_FIRST_11,
    PO_U,
    PO_L,
    PO_F,
    MARK,
    HAS_MO,
    MO,
    N_FIELDS
} Field;

#define FIXED_CENTER_MARK 6 /* where the full layout has PO_U */
#define UNKNOWN_UP 7
#define UNKNOWN_FRONT 3
#define LAST_5_TWISTS 243
#define SIZE_WITHOUT_MO 10

static const struct {
    const char *name;
    guint bits;
    guint32 limit;
} fields[N_FIELDS] = {
    [CP] = { "corner permutation", 16, 40320 },
    [CO] = { "corner orientation", 13, 6561 },
    [CO_FIRST_3] = { "orientation of the first three corners", 5, 27 },
    [CO_LAST_5] = { "orientation of the last five corners", 8, LAST_5_TWISTS },
    [EP] = { "edge permutation", 29, 479001600 },
    [EO] = { "edge orientation", 12, 4096 },
    [EO_FIRST_11] = { "edge orientation", 11, 2048 },
    [PO_U] = { "top centre", 3, 8 },
    [PO_L] = { "left centre", 2, 4 },
    [PO_F] = { "front centre", 2, 4 },
    [MARK] = { "mark", 3, 8 },
    [HAS_MO] = { "centre orientation flag", 1, 2 },
    [MO] = { "centre orientation", 12, 4096 },
};

/* Fields run from the most significant bit of the first byte. */
static const struct {
    const char *name;
    gsize size;
    guint8 fields[10];
} layouts[SC_N_LAYOUTS] = {
    [SC_LAYOUT_FULL] = { "full", 11, { CP, CO, PO_U, EP, PO_L, HAS_MO, EO, MO } },
    [SC_LAYOUT_FIXED_CENTER] = { "fixed-center", 9, { CP, CO, MARK, EP, EO_FIRST_11 } },
    [SC_LAYOUT_CUBINGJS] = { "cubingjs", 11, { EP, EO, CP, CO, PO_U, PO_L, HAS_MO, MO } },
    [SC_LAYOUT_DRAFT] = { "draft",
                          11,
                          { EP, PO_U, PO_F, HAS_MO, CO_FIRST_3, CO_LAST_5, CP, EO, MO } },
};

gboolean sc_layout_from_name(const char *name, ScLayout *layout)
{
    for (guint i = 0; i < SC_N_LAYOUTS; i++) {
        if (g_ascii_strcasecmp(name, layouts[i].name) == 0) {
            *layout = i;
            return TRUE;
        }
    }
    return FALSE;
}

/* PO_L and PO_F count the faces in their usual order, without the top and the bottom. */
static guint side_to_number(ScFace up, ScFace side)
{
    return side - (side > up) - (side > sc_face_opposite(up));
}

static ScFace side_from_number(ScFace up, guint number)
{
    ScFace down = sc_face_opposite(up);
    guint side = number + (number >= MIN(up, down));

    return side + (side >= MAX(up, down));
}

static void state_to_values(const ScState *state, guint32 values[N_FIELDS])
{
    ScCube cube = sc_reid_swap(&state->cube);
    ScPose pose = state->pose;

    values[CP] = sc_permutation_rank(cube.cp, SC_N_CORNERS);
    values[CO] = sc_digits_rank(cube.co, SC_N_CORNERS, 3);
    values[CO_FIRST_3] = values[CO] / LAST_5_TWISTS;
    values[CO_LAST_5] = values[CO] % LAST_5_TWISTS;
    values[EP] = sc_permutation_rank(cube.ep, SC_N_EDGES);
    values[EO] = sc_digits_rank(cube.eo, SC_N_EDGES, 2);
    values[EO_FIRST_11] = values[EO] / 2;
    values[PO_U] = state->has_pose ? pose.up : UNKNOWN_UP;
    values[PO_L] = state->has_pose ? side_to_number(pose.up, pose.left) : 0;
    values[PO_F] = state->has_pose ? side_to_number(pose.up, sc_pose_front(pose)) : UNKNOWN_FRONT;
    values[MARK] = FIXED_CENTER_MARK;
    values[HAS_MO] = !!state->has_centers;
    values[MO] = state->has_centers ? sc_digits_rank(state->centers, SC_N_FACES, 4) : 0;
}

gsize sc_twizzle_encode(const ScState *state, ScLayout layout, guint8 out[SC_TWIZZLE_SIZE])
{
    guint32 values[N_FIELDS];
    guint64 pending = 0;
    guint n_pending = 0;

    state_to_values(state, values);
    memset(out, 0, SC_TWIZZLE_SIZE);
    for (const guint8 *field = layouts[layout].fields; *field != END; field++) {
        pending = pending << fields[*field].bits | values[*field];
        for (n_pending += fields[*field].bits; n_pending >= 8; n_pending -= 8)
            *out++ = pending >> (n_pending - 8);
    }
    return layouts[layout].size;
}

/* The values are in range. A field that @layout lacks is 0. */
static void state_from_values(const guint32 values[N_FIELDS], ScLayout layout, ScState *state)
{
    guint32 twists = values[CO] + values[CO_FIRST_3] * LAST_5_TWISTS + values[CO_LAST_5];
    ScFace up = values[PO_U];
    ScCube cube = sc_cube_solved;

    sc_permutation_unrank(values[CP], cube.cp, SC_N_CORNERS);
    sc_permutation_unrank(values[EP], cube.ep, SC_N_EDGES);
    sc_digits_unrank(twists, cube.co, SC_N_CORNERS, 3);
    sc_digits_unrank(values[EO] + 2 * values[EO_FIRST_11], cube.eo, SC_N_EDGES, 2);
    if (layout == SC_LAYOUT_FIXED_CENTER)
        cube.eo[SC_N_EDGES - 1] = sc_digits_complement(cube.eo, SC_N_EDGES - 1, 2);

    *state = (ScState){
        .cube = sc_reid_swap(&cube),
        .has_centers = values[HAS_MO],
        .has_pose = layout != SC_LAYOUT_FIXED_CENTER && values[PO_U] != UNKNOWN_UP,
    };
    if (state->has_centers)
        sc_digits_unrank(values[MO], state->centers, SC_N_FACES, 4);
    if (state->has_pose && layout == SC_LAYOUT_DRAFT)
        state->pose = sc_pose_from_front(up, side_from_number(up, values[PO_F]));
    else if (state->has_pose)
        state->pose = (ScPose){ up, side_from_number(up, values[PO_L]) };
}

static gboolean has_fixed_center_mark(const guint8 *data, gsize length)
{
    return length > 3 && (data[3] & 7) == FIXED_CENTER_MARK;
}

static gboolean length_fits(const guint8 *data, gsize length, ScLayout layout)
{
    if (layout == SC_LAYOUT_FIXED_CENTER && length == SC_TWIZZLE_SIZE)
        return data[9] == 0 && data[10] == 0;
    if (layout == SC_LAYOUT_FULL && length == SIZE_WITHOUT_MO)
        return (data[7] & 1) == 0; /* HAS_MO */
    return length == layouts[layout].size;
}

gboolean sc_twizzle_decode(const guint8 *data, gsize length, ScLayout layout, ScState *state,
                           GError **error)
{
    guint32 values[N_FIELDS] = { 0 };
    guint64 pending = 0;
    guint n_pending = 0;
    gsize used = 0;

    if (layout == SC_LAYOUT_FULL && has_fixed_center_mark(data, length))
        layout = SC_LAYOUT_FIXED_CENTER;
    if (!length_fits(data, length, layout))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the %s layout has %zu bytes, not %zu",
                       layouts[layout].name, layouts[layout].size, length);
    if (layout == SC_LAYOUT_FIXED_CENTER && !has_fixed_center_mark(data, length))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "the mark of the fixed-center layout is missing");

    for (const guint8 *field = layouts[layout].fields; *field != END; field++) {
        guint bits = fields[*field].bits;

        for (; n_pending < bits; n_pending += 8)
            pending = pending << 8 | (used < length ? data[used++] : 0);
        n_pending -= bits;
        values[*field] = pending >> n_pending & ((1U << bits) - 1);
        if (values[*field] >= fields[*field].limit)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the %s is %u, which is not below %u",
                           fields[*field].name, values[*field], fields[*field].limit);
    }
    if (values[PO_U] == FIXED_CENTER_MARK)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the %s is %u, which names no face",
                       fields[PO_U].name, values[PO_U]);

    state_from_values(values, layout, state);
    return TRUE;
}

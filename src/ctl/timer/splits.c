/* SPDX-License-Identifier: MIT */
/* Where the stages of CFOP end in a solve. */

#include "ctl/timer/splits.h"

#include "cube/facelets.h"

static const char *const corner_slots[SC_N_CORNERS] = {
    "URF", "UFL", "ULB", "UBR", "DFR", "DLF", "DBL", "DRB",
};
static const char *const edge_slots[SC_N_EDGES] = {
    "UR", "UF", "UL", "UB", "DR", "DF", "DL", "DB", "FR", "FL", "BL", "BR",
};

static gboolean touches(const char *slot, ScFace face)
{
    return strchr(slot, SC_FACE_LETTERS[face]) != NULL;
}

static gboolean has_cross(const ScCube *cube, ScFace face)
{
    for (guint i = 0; i < SC_N_EDGES; i++) {
        if (touches(edge_slots[i], face) && (cube->ep[i] != i || cube->eo[i]))
            return FALSE;
    }
    return TRUE;
}

static gboolean has_all_but_layer(const ScCube *cube, ScFace face)
{
    for (guint i = 0; i < SC_N_EDGES; i++) {
        if (!touches(edge_slots[i], face) && (cube->ep[i] != i || cube->eo[i]))
            return FALSE;
    }
    for (guint i = 0; i < SC_N_CORNERS; i++) {
        if (!touches(corner_slots[i], face) && (cube->cp[i] != i || cube->co[i]))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_one_color(const ScCube *cube, ScFace face)
{
    ScFacelets facelets = sc_facelets_from_cube(cube);
    const char letter[] = { SC_FACE_LETTERS[face], '\0' };

    return strspn(facelets.text + 9 * strcspn(SC_FACELET_FACES, letter), letter) >= 9;
}

static guint count_stages(const ScCube *cube, ScFace cross)
{
    ScFace last_layer = sc_face_opposite(cross);

    if (!has_cross(cube, cross))
        return 0;
    if (!has_all_but_layer(cube, last_layer))
        return 1;
    return is_one_color(cube, last_layer) ? 3 : 2;
}

static ScSplits splits_on(const ScSolve *solve, ScFace cross)
{
    ScSplits splits = { .cross = cross };
    ScCube cube = solve->start;
    guint stage = 0;

    for (guint made = 0; made < solve->n_turns; made++) {
        for (guint complete = count_stages(&cube, cross); stage < complete; stage++)
            splits.ends[stage] = made;
        sc_cube_turn(&cube, solve->moves[made]);
    }
    for (; stage < SC_N_STAGES; stage++)
        splits.ends[stage] = solve->n_turns;
    return splits;
}

/* Any colour's cross may come about by chance, but hardly its first two layers. */
ScSplits sc_splits_find(const ScSolve *solve)
{
    ScSplits best = splits_on(solve, 0);

    for (ScFace face = 1; face < SC_N_FACES; face++) {
        ScSplits other = splits_on(solve, face);
        ScStage decider =
            other.ends[SC_STAGE_F2L] == best.ends[SC_STAGE_F2L] ? SC_STAGE_CROSS : SC_STAGE_F2L;

        if (other.ends[decider] < best.ends[decider])
            best = other;
    }
    return best;
}

static guint stage_start(const ScSplits *splits, ScStage stage)
{
    return stage == SC_STAGE_CROSS ? 0 : splits->ends[stage - 1];
}

guint sc_splits_turns(const ScSplits *splits, ScStage stage)
{
    return splits->ends[stage] - stage_start(splits, stage);
}

/* The last turn takes with it the time to stop a smart timer, so that the stages add up. */
static gint64 time_after_ms(const ScSolve *solve, guint turns)
{
    if (turns == 0)
        return 0;
    if (turns == solve->n_turns)
        return solve->time_ms;
    return MIN((solve->times_us[turns - 1] + 500) / 1000, solve->time_ms);
}

gint64 sc_splits_time_ms(const ScSplits *splits, const ScSolve *solve, ScStage stage)
{
    return time_after_ms(solve, splits->ends[stage]) -
           time_after_ms(solve, stage_start(splits, stage));
}

const char *sc_stage_name(ScStage stage)
{
    static const char *const names[SC_N_STAGES] = { "cross", "f2l", "oll", "pll" };

    return names[stage];
}

const char *sc_face_color(ScFace face)
{
    static const char *const colors[SC_N_FACES] = {
        "white", "orange", "green", "red", "blue", "yellow",
    };

    return colors[face];
}

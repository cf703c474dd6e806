/* SPDX-License-Identifier: MIT */
/*
 * Methods and their stages.
 *
 * A piece's place and twist together are the rotation that it has undergone, seen from the
 * centres. So it is home if that is none, and pieces form a block if theirs are the same.
 */

#include "analysis/stages.h"

#include <string.h>

#include "cube/facelets.h"

#define N_PIECES (SC_N_CORNERS + SC_N_EDGES)

/* However fast the turning, halves this close are a slice. */
#define SURE_SLICE_GAP_US (10 * G_TIME_SPAN_MILLISECOND)

const ScMethodInfo sc_methods[SC_N_METHODS] = {
    [SC_METHOD_CFOP] = { { "cfop", "CFOP" },
                         7,
                         { { "cross", "Cross" },
                           { "pair-1", "Pair 1" },
                           { "pair-2", "Pair 2" },
                           { "pair-3", "Pair 3" },
                           { "pair-4", "Pair 4" },
                           { "oll", "OLL" },
                           { "pll", "PLL" } } },
    [SC_METHOD_ROUX] = { { "roux", "Roux" },
                         4,
                         { { "first-block", "1st block" },
                           { "second-block", "2nd block" },
                           { "cmll", "CMLL" },
                           { "lse", "LSE" } } },
};

/* The pieces as the methods speak of them, by their place in the hands. */
enum {
    DF,
    DB,
    DL,
    FL,
    BL,
    DLF,
    DBL,
    DR,
    FR,
    BR,
    DFR,
    DRB,
    URF,
    UFL,
    ULB,
    UBR,
    UR,
    UF,
    UL,
    UB
};

static const char *const places[N_PIECES] = {
    "DF",  "DB",  "DL",  "FL",  "BL",  "DLF", "DBL", "DR", "FR", "BR",
    "DFR", "DRB", "URF", "UFL", "ULB", "UBR", "UR",  "UF", "UL", "UB",
};

/* The pieces after each number of turns: corners, then edges. */
typedef struct {
    guint n_turns;
    ScRotation of[N_PIECES][SC_SOLVE_MAX_TURNS + 1];
    guint8 in_slice[SC_SOLVE_MAX_TURNS + 1]; /* no stage ends there */
} Course;

/* One way to hold the solved cube. */
typedef struct {
    ScRotation hold;
    ScFace top, left;
    guint8 piece_at[N_PIECES];
} View;

static struct {
    const ScRotations *rotations;
    ScRotation placed[N_PIECES][SC_N_EDGES][3]; /* by piece, slot and orientation */
    ScRotation turned[4 * SC_N_FACES][N_PIECES][SC_N_ROTATIONS];
    View views[SC_N_ROTATIONS];
    ScRotation cross_holds[SC_N_FACES];
} tables;

/* The faces that @name's letters go to, a bit for each. */
static guint faces_of(const char *name, ScRotation rotation)
{
    guint faces = 0;

    for (; *name; name++)
        faces |= 1U << tables.rotations->to[rotation][sc_face_from_letter(*name)];
    return faces;
}

static const char *piece_name(guint piece)
{
    return piece < SC_N_CORNERS ? sc_corner_name(piece) : sc_edge_name(piece - SC_N_CORNERS);
}

static void fill_view(ScRotation hold)
{
    ScRotation back = tables.rotations->inverse[hold];
    View *view = &tables.views[hold];

    *view = (View){
        hold, tables.rotations->to[back][SC_FACE_U], tables.rotations->to[back][SC_FACE_L], { 0 }
    };
    for (guint place = 0; place < N_PIECES; place++) {
        while (faces_of(piece_name(view->piece_at[place]), 0) != faces_of(places[place], back))
            view->piece_at[place]++;
    }
}

static void fill_pieces(ScRotation rotation)
{
    const ScRotations *rotations = tables.rotations;
    ScCube cube = sc_symmetry_to_cube(sc_symmetry_nth(rotation));

    for (guint slot = 0; slot < SC_N_CORNERS; slot++)
        tables.placed[cube.cp[slot]][slot][cube.co[slot]] = rotation;
    for (guint slot = 0; slot < SC_N_EDGES; slot++)
        tables.placed[SC_N_CORNERS + cube.ep[slot]][slot][cube.eo[slot]] = rotation;

    for (guint piece = 0; piece < N_PIECES; piece++) {
        guint faces = faces_of(piece_name(piece), rotation);

        for (guint move = 0; move < G_N_ELEMENTS(tables.turned); move++)
            tables.turned[move][piece][rotation] =
                faces & 1U << sc_move_face(move)
                    ? rotations->product[rotation][rotations->with_move[move]]
                    : rotation;
    }
}

static gpointer fill_tables(gpointer unused)
{
    /* What cubers do to get each colour down: z2, z', x', z, x and nothing. */
    static const char *const ways_down[SC_N_FACES] = { "F2", "F'", "R'", "F", "R", "" };

    tables.rotations = sc_rotations();
    for (guint rotation = 0; rotation < SC_N_ROTATIONS; rotation++) {
        fill_view(rotation);
        fill_pieces(rotation);
    }
    for (ScFace face = 0; face < SC_N_FACES; face++)
        tables.cross_holds[face] = tables.rotations->with_move[sc_move_from_name(ways_down[face])];
    return NULL;
}

/* R' may end a pair and L begin the next, so here halves must be closer than turns usually are. */
static void mark_slices(const ScSolve *solve, Course *course)
{
    guint n = solve->n_turns;
    gint64 usual_us = n > 1 ? (solve->times_us[n - 1] - solve->times_us[0]) / (n - 1) : 0;
    gint64 gap_us = CLAMP(usual_us * 2 / 3, SURE_SLICE_GAP_US, SC_SLICE_GAP_US);

    memset(course->in_slice, FALSE, n + 1);
    for (guint made = 0; made < n; made++) {
        for (guint left = sc_solve_slice_length(solve, made, n, gap_us); left > 1; left--)
            course->in_slice[++made] = TRUE;
    }
}

static void replay(const ScSolve *solve, Course *course)
{
    const ScCube *cube = &solve->start;

    course->n_turns = solve->n_turns;
    for (guint slot = 0; slot < SC_N_CORNERS; slot++)
        course->of[cube->cp[slot]][0] = tables.placed[cube->cp[slot]][slot][cube->co[slot]];
    for (guint slot = 0; slot < SC_N_EDGES; slot++) {
        guint piece = SC_N_CORNERS + cube->ep[slot];

        course->of[piece][0] = tables.placed[piece][slot][cube->eo[slot]];
    }
    for (gsize made = 0; made < solve->n_turns; made++) {
        for (gsize piece = 0; piece < N_PIECES; piece++)
            course->of[piece][made + 1] =
                tables.turned[solve->moves[made]][piece][course->of[piece][made]];
    }
    mark_slices(solve, course);
}

/* One state of a course, in one view. */
typedef struct {
    const Course *course;
    const View *view;
    guint made;
} Look;

#define AT(place) (look->course->of[look->view->piece_at[place]][look->made])

static ScFace image(ScRotation rotation, ScFace face)
{
    return tables.rotations->to[rotation][face];
}

static gboolean all_have(const Look *look, guint first, guint last, ScRotation rotation)
{
    for (guint place = first; place <= last; place++) {
        if (AT(place) != rotation)
            return FALSE;
    }
    return TRUE;
}

/* These two say how many stages are complete. */
static guint count_cfop(const Look *look)
{
    guint pairs =
        !(AT(FL) | AT(DLF)) + !(AT(BL) | AT(DBL)) + !(AT(FR) | AT(DFR)) + !(AT(BR) | AT(DRB));

    if (AT(DF) | AT(DB) | AT(DL) | AT(DR))
        return 0;
    if (pairs < 4)
        return 1 + pairs;
    for (guint place = URF; place <= UB; place++) {
        if (image(AT(place), look->view->top) != look->view->top)
            return 5;
    }
    return all_have(look, URF, UB, 0) ? 7 : 6;
}

static guint count_roux(const Look *look)
{
    if (!all_have(look, FL, DBL, AT(DL)) || image(AT(DL), look->view->left) != look->view->left)
        return 0;
    if (!all_have(look, DR, DRB, AT(DL)))
        return 1;
    if (!all_have(look, URF, UBR, AT(URF)) ||
        image(AT(URF), look->view->top) != image(AT(DL), look->view->top))
        return 2;
    return all_have(look, DF, UB, 0) ? 4 : 3;
}

/* A cross may face any way. Blocks are in one place, and the centres between them turn. */
static ScRotationSet upright_holds(ScMethod method, const Look *look)
{
    const ScRotations *rotations = tables.rotations;
    ScRotationSet holds = 0;

    if (method == SC_METHOD_ROUX)
        return 1U << rotations->product[rotations->inverse[AT(DL)]][look->view->hold];
    for (guint turns = 0; turns < 4; turns++)
        holds |= 1U << rotations->product[look->view->hold]
                                         [rotations->with_move[sc_move_new(SC_FACE_U, turns)]];
    return holds;
}

typedef struct {
    ScStages stages;
    double mean_end;
} Reading;

/* Replaces @best if this reading is better. */
static void try_reading(const Course *course, ScMethod method, const View *view, Reading *best)
{
    guint n_stages = sc_methods[method].n_stages, last = course->n_turns, sum = 0;
    guint to_beat = (guint) (best->mean_end * n_stages);
    ScStages stages = { .method = method, .hold = view->hold };

    /* Most readings are given up early, since what is left of them would end too late. */
    for (Look look = { course, view, 0 };
         look.made <= last &&
         sum + last + (n_stages - 1 - stages.n_complete) * look.made <= to_beat;
         look.made++) {
        guint complete = 0;

        if (!course->in_slice[look.made])
            complete = method == SC_METHOD_CFOP ? count_cfop(&look) : count_roux(&look);
        if (look.made < last)
            complete = MIN(complete, n_stages - 1);
        for (; stages.n_complete < complete; stages.n_complete++) {
            sum += stages.ends[stages.n_complete] = look.made;
            stages.upright[stages.n_complete] = upright_holds(method, &look);
        }
    }

    for (guint stage = stages.n_complete; stage < n_stages; stage++)
        sum += stages.ends[stage] = last;
    if ((double) sum / n_stages < best->mean_end)
        *best = (Reading){ stages, (double) sum / n_stages };
}

ScStages sc_stages_find(const ScSolve *solve, ScMethod method)
{
    static GOnce once = G_ONCE_INIT;
    Reading best = { .mean_end = solve->n_turns + 1 };
    Course course;

    g_once(&once, fill_tables, NULL);
    replay(solve, &course);
    for (guint face = 0; method != SC_METHOD_ROUX && face < SC_N_FACES; face++)
        try_reading(&course, SC_METHOD_CFOP, &tables.views[tables.cross_holds[face]], &best);
    for (guint hold = 0; method != SC_METHOD_CFOP && hold < SC_N_ROTATIONS; hold++)
        try_reading(&course, SC_METHOD_ROUX, &tables.views[hold], &best);
    return best.stages;
}

ScMethod sc_method_from_name(const char *name)
{
    ScMethod method = 0;

    while (method < SC_N_METHODS && g_ascii_strcasecmp(name, sc_methods[method].name.name) != 0)
        method++;
    return method;
}

const char *sc_stages_color(const ScStages *stages, ScFace place)
{
    const ScRotations *rotations = sc_rotations();

    return sc_face_color(rotations->to[rotations->inverse[stages->hold]][place]);
}

/* The last turn takes with it the time to stop a smart timer, so that the stages add up. */
static gint64 time_after_ms(const ScSolve *solve, guint turns)
{
    if (turns == 0)
        return 0;
    if (turns == solve->n_turns)
        return solve->time_ms;
    return MIN(sc_solve_turn_ms(solve, turns - 1), solve->time_ms);
}

ScSplit sc_stages_split(const ScStages *stages, const ScSolve *solve, guint first, guint last)
{
    guint start = sc_stages_start(stages, first), end = stages->ends[last];
    gint64 start_ms = time_after_ms(solve, start);
    ScSplit split = { .time_ms = time_after_ms(solve, end) - start_ms, .turns = end - start };

    if (split.turns)
        split.recognition_ms = MIN(sc_solve_turn_ms(solve, start) - start_ms, split.time_ms);
    return split;
}

/* SPDX-License-Identifier: MIT */
/* Works out lost moves from the states on either side. */

#include "tracker/infer.h"

#include <string.h>

#define N_QUARTER_TURNS (2 * SC_N_FACES)
#define MAX_LENGTH (SC_INFER_MAX_KNOWN + SC_INFER_MAX_MOVES)

/* The distinct sequences found so far. Two are as bad as many. */
typedef struct {
    guint count;
    ScMove first[MAX_LENGTH];
} Answers;

static ScMove quarter_turn(guint index)
{
    return sc_move_new(index / 2, index % 2 ? 3 : 1);
}

/* On a 2×2×2, D would be a second name for U. */
static gboolean can_turn(const ScCube *cube, ScMove move)
{
    return cube->puzzle == SC_PUZZLE_3X3X3 || !sc_face_touches_dbl(sc_move_face(move));
}

/* TRUE if it is the first. */
static gboolean add_answer(Answers *answers, const ScMove *moves, guint length)
{
    if (answers->count == 0) {
        memcpy(answers->first, moves, length);
        answers->count = 1;
        return TRUE;
    }
    if (memcmp(answers->first, moves, length) != 0)
        answers->count = 2;
    return FALSE;
}

static guint count_differing_edges(const ScCube *a, const ScCube *b)
{
    guint count = 0;

    for (guint i = 0; i < SC_N_EDGES; i++)
        count += a->ep[i] != b->ep[i] || a->eo[i] != b->eo[i];
    return count;
}

static void search(ScCube cube, const ScCube *goal, ScMove *moves, guint at, guint length,
                   Answers *answers)
{
    while (at < length && moves[at] != SC_MOVE_NONE)
        sc_cube_turn(&cube, moves[at++]);

    /* A turn moves four edges. */
    if (count_differing_edges(&cube, goal) > 4 * (length - at))
        return;

    if (at == length) {
        if (sc_cube_equal(&cube, goal))
            add_answer(answers, moves, length);
        return;
    }

    for (guint i = 0; i < N_QUARTER_TURNS && answers->count < 2; i++) {
        moves[at] = quarter_turn(i);
        if (!can_turn(&cube, moves[at]))
            continue;
        search(cube, goal, moves, at, length, answers);
    }
    moves[at] = SC_MOVE_NONE;
}

gboolean sc_infer_blanks(const ScCube *from, const ScCube *to, ScMove *moves, guint count)
{
    Answers answers = { 0 };
    ScCube goal = *to;
    guint n_blanks = 0;

    while (count > 0 && moves[count - 1] != SC_MOVE_NONE)
        sc_cube_turn(&goal, sc_move_inverse(moves[--count]));
    for (guint i = 0; i < count; i++)
        n_blanks += moves[i] == SC_MOVE_NONE;
    if (n_blanks > SC_INFER_MAX_MOVES || count > MAX_LENGTH)
        return FALSE;

    search(*from, &goal, moves, 0, count, &answers);
    if (answers.count == 1)
        memcpy(moves, answers.first, count);
    return answers.count == 1;
}

guint sc_infer_shortest(const ScCube *from, const ScCube *to, ScMove moves[SC_INFER_MAX_MOVES])
{
    for (guint length = 0; length <= SC_INFER_MAX_MOVES; length++) {
        ScMove blanks[SC_INFER_MAX_MOVES] = { SC_MOVE_NONE };
        Answers answers = { 0 };

        search(*from, to, blanks, 0, length, &answers);
        if (answers.count > 0) {
            memcpy(moves, answers.first, length);
            return answers.count == 1 ? length : 0;
        }
    }
    return 0;
}

/*
 * A move m that was lost before the known moves S leaves the cube as if S' m S had come after
 * them. So the search compares such effects with the difference between the states.
 */
typedef struct {
    const ScMove *known;
    guint n_known;
    ScCube effects[(SC_INFER_MAX_KNOWN + 1) * N_QUARTER_TURNS]; /* by position, then move */
    Answers answers;
    ScInsertion *found;
} Insertions;

static void list_effects(Insertions *all)
{
    ScCube suffix = sc_cube_solved;

    for (guint position = all->n_known + 1; position-- > 0;) {
        ScCube undo = sc_cube_inverse(&suffix), before = sc_cube_solved;

        for (guint i = 0; i < N_QUARTER_TURNS; i++) {
            ScCube turned = undo;

            sc_cube_turn(&turned, quarter_turn(i));
            all->effects[position * N_QUARTER_TURNS + i] = sc_cube_multiply(&turned, &suffix);
        }
        if (position > 0)
            sc_cube_turn(&before, all->known[position - 1]);
        suffix = sc_cube_multiply(&before, &suffix);
    }
}

static void add_insertions(Insertions *all, const guint *effects, guint count)
{
    ScInsertion insertions[SC_INFER_MAX_MOVES];
    ScMove moves[MAX_LENGTH];
    guint length = 0, next = 0;

    for (guint position = 0; position <= all->n_known; position++) {
        for (; next < count && effects[next] / N_QUARTER_TURNS == position; next++) {
            insertions[next] =
                (ScInsertion){ position, quarter_turn(effects[next] % N_QUARTER_TURNS) };
            moves[length++] = insertions[next].move;
        }
        if (position < all->n_known)
            moves[length++] = all->known[position];
    }
    if (add_answer(&all->answers, moves, length))
        memcpy(all->found, insertions, count * sizeof *insertions);
}

static guint search_insertions(Insertions *all, const ScCube *difference)
{
    guint n_effects = (all->n_known + 1) * N_QUARTER_TURNS;

    for (guint i = n_effects; i-- > 0;) {
        if (sc_cube_equal(&all->effects[i], difference))
            add_insertions(all, &i, 1);
    }
    if (all->answers.count > 0)
        return 1;

    /* The earlier move's effect comes first: S' a S, then T' b T, where T ends S. */
    for (guint i = n_effects; i-- > 0;) {
        ScCube undo = sc_cube_inverse(&all->effects[i]);
        ScCube rest = sc_cube_multiply(&undo, difference);

        for (guint j = n_effects; j-- > i - i % N_QUARTER_TURNS;) {
            if (sc_cube_equal(&all->effects[j], &rest))
                add_insertions(all, (guint[]){ i, j }, 2);
        }
    }
    return 2;
}

guint sc_infer_insertions(const ScCube *from, const ScCube *to, const ScMove *known, guint n_known,
                          ScInsertion found[SC_INFER_MAX_MOVES])
{
    Insertions insertions = { .known = known, .n_known = n_known, .found = found };
    ScCube expected = *from, difference;
    ScMove moves[SC_INFER_MAX_MOVES];
    guint count;

    if (n_known == 0) {
        count = sc_infer_shortest(from, to, moves);
        for (guint i = 0; i < count; i++)
            found[i] = (ScInsertion){ 0, moves[i] };
        return count;
    }

    for (guint i = 0; i < n_known; i++)
        sc_cube_turn(&expected, known[i]);
    if (n_known > SC_INFER_MAX_KNOWN || sc_cube_equal(&expected, to))
        return 0;

    expected = sc_cube_inverse(&expected);
    difference = sc_cube_multiply(&expected, to);
    list_effects(&insertions);
    count = search_insertions(&insertions, &difference);
    return insertions.answers.count == 1 ? count : 0;
}

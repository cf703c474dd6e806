/* SPDX-License-Identifier: MIT */
/* The turns that lead a page over a gap. */

#include "host/way.h"
#include "lib/test.h"

#define ANY ""

static const struct {
    ScPuzzle puzzle;
    const char *from, *to, *way;
} gaps[] = {
    { SC_PUZZLE_3X3X3, "F", "F R U' L D", "R U' L D" },
    { SC_PUZZLE_3X3X3, "R U", "", "U' R'" },
    { SC_PUZZLE_3X3X3, "F", "F U2", "U U" },
    { SC_PUZZLE_3X3X3, "", "R U F L D B R2 U2 F L2 D B", ANY },
    { SC_PUZZLE_2X2X2, "R", "R U", "U" },
    { SC_PUZZLE_2X2X2, "R U", "F R2 U F' R U2", ANY },

    /* The shortest way is through solved. */
    { SC_PUZZLE_3X3X3, "R", "F U L B D", ANY },
    { SC_PUZZLE_3X3X3, "U'", "U", ANY },
    { SC_PUZZLE_2X2X2, "R", "F U R F U", ANY },

    /* Solved, and not by the one short way. */
    { SC_PUZZLE_3X3X3, "R U F L D", "", NULL },
    { SC_PUZZLE_3X3X3, "U2", "", NULL },
    { SC_PUZZLE_2X2X2, "R U F R U F R", "", NULL },
};

static ScCube after(ScPuzzle puzzle, const char *moves)
{
    g_auto(GStrv) names = g_strsplit(moves, " ", -1);
    ScCube cube = sc_cube_new(puzzle);

    for (char **name = names; *name; name++)
        sc_cube_turn(&cube, sc_move_from_name(*name));
    return cube;
}

START_TEST(test_way)
{
    ScCube cube = after(gaps[_i].puzzle, gaps[_i].from), to = after(gaps[_i].puzzle, gaps[_i].to);
    g_autoptr(GArray) way = sc_way_find(&cube, &to);
    g_autoptr(GString) names = g_string_new(NULL);

    ck_assert(!way == !gaps[_i].way);
    for (guint i = 0; way && i < way->len; i++) {
        ScMove move = g_array_index(way, ScMove, i);

        sc_cube_turn(&cube, move);
        ck_assert_uint_ne(sc_move_turns(move), 2);
        ck_assert(*gaps[_i].way || !sc_cube_is_solved(&cube));
        g_string_append_printf(names, "%s%s", i ? " " : "", sc_move_name(move));
    }
    ck_assert(!way || sc_cube_equal(&cube, &to));
    if (way && *gaps[_i].way)
        ck_assert_str_eq(names->str, gaps[_i].way);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_way, gaps);
}

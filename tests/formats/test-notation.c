/* SPDX-License-Identifier: MIT */
/* Move sequences. */

#include "base/error.h"
#include "cube/symmetry.h"
#include "formats/moves.h"
#include "formats/notation.h"
#include "lib/test.h"

static const struct {
    const char *text, *turns, *rotation;
} sequences[] = {
    { "", "", "" },
    { "RUR'U'", "R U R' U'", "" },
    { "R’ U′\u00A0F` Ｄ²", "R' U' F' D2", "" },
    { "R2' U'2 F3 D4 L0 B5'", "R2 U2 F' B'", "" },
    { "R999999999", "R'", "" },
    { "R // not U\nF . D", "R F D", "" },
    { "M", "L' R", "x'" },
    { "E", "D' U", "y'" },
    { "S2", "F2 B2", "z2" },
    { "Rw U", "L F", "x" },
    { "r U", "L F", "x" },
    { "2Rw 2r'", "L L'", "" },
    { "2R", "R' L", "x" },
    { "3R 1R", "L' R", "" },
    { "2-3Rw", "R'", "x" },
    { "3Rw Uv", "", "x y" },
    { "y R", "B", "y" },
    { "X Y Z", "", "x2 y" },
    { "(R U)2", "R U R U", "" },
    { "(R U2 F)'", "F' U2 R'", "" },
    { "((R)2 U)2'", "U' R' R' U' R' R'", "" },
    { "(R U)0 ()999999999 F", "F", "" },
    { "[R, U]", "R U R' U'", "" },
    { "[R U: F]", "R U F U' R'", "" },
    { "[F: [R, U]]", "F R U R' U' F'", "" },
    { "[F: R, U]", "F R U R' U' F'", "" },
    { "[R,U]'", "U R U' R'", "" },
    { "[y: R]", "B", "" },
    { "(R U)x3", "R U R U R U", "" },
    { "(R) x3 (U)X4 (F) x 3", "R R R U U U U F F F", "" },
    { "[R, U]x3", "R U R' U' R U R' U' R U R' U'", "" },
    { "(R)x11", "R R R R R R R R R R R", "" },
    { "(R)*3 (U) * 2 (F)×2 (D)' × 2", "R R R U U F F D' D'", "" },
    { "(R U) x2", "R U", "x2" },
    { "(R U)x", "R U", "x" },
    { "(R U) x3'", "R U", "x" },
    { "R x3", "R", "x'" },
    { "R, U, R', U'", "R U R' U'", "" },
    { "(R,U,F)2", "R U F R U F", "" },
    { "Ri Ui RiUi", "R' U' R' U'", "" },
    { "R /* U\n F */ D/**/", "R D", "" },
    { "R‘ Uʼ Fʹ D´ L＇ B‛ Rꞌ U׳", "R' U' F' D' L' B' R' U'", "" },
    { "D@0 B'@198 R2@1200", "D B' R2", "" },
    { "R[120] U'[300] [F, D]", "R U' F D F' D'", "" },
    { "[\"D@0 B'@198\",\"333\"]", "D B'", "" },
    { "[\"D@0 B'@198\"]", "D B'", "" },
    { "\"D@0 B'@198\"", "D B'", "" },
    { "https://alg.cubing.net/?setup=F2_D-&alg=R_U-", "F2 D' R U'", "" },
    { "https://alg.cubing.net/?alg=R_%2F%2F_U%0AF&setup=D&title=L#B", "D R F", "" },
    { "alg.cubing.net/?alg=2%26%2345%3B3Rw", "R'", "x" },
    { "https://alpha.twizzle.net/edit/?alg=R+U%27", "R U'", "" },
    { "https://alpha.twizzle.net/edit/?setup-alg=R+U%27&alg=U+%2F%2F+cross%0AR%27", "R U' U R'",
      "" },
};

START_TEST(notation_comes_down_to_face_turns)
{
    g_autoptr(GError) error = NULL;
    ScPose pose;
    g_autoptr(GByteArray) moves = sc_moves_parse(sequences[_i].text, &pose, &error);
    g_autofree char *turns = NULL;
    g_autofree char *rotation = NULL;

    ck_assert_msg(moves, "%s", error->message);
    turns = sc_moves_to_text(moves->data, moves->len);
    rotation = sc_pose_to_text(pose);
    ck_assert_str_eq(turns, sequences[_i].turns);
    ck_assert_str_eq(rotation, sequences[_i].rotation);
}
END_TEST

static const struct {
    const char *text, *message;
} mistakes[] = {
    { "R U F Q", "unknown move Q at column 7" },
    { "R’\u00A0U’ Q", "unknown move Q at column 7" },
    { "R\nU 4Rw", "unknown move 4Rw at line 2, column 3" },
    { "3-2Rw", "unknown move 3-2Rw at column 1" },
    { "R''", "unexpected ' at column 3" },
    { "R U 2'", "unexpected 2 at column 5" },
    { "R+", "unexpected + at column 2" },
    { "R*3", "unexpected * at column 2" },
    { "R@", "unexpected @ at column 2" },
    { "R /* U", "nothing closes the comment at column 3" },
    { "(R)x999999", "the sequence expands to over the limit of 100000 moves" },
    { "[\"R@0\",\"222\"]", "these moves are for the puzzle 2x2x2, not 3x3x3" },
    { "https://example.org/", "a link must have its moves in alg, setup or setup-alg" },
    { "https://alg.cubing.net/?alg=R%2", "the link has a damaged % escape" },
    { "R 2", "unexpected 2 at column 3" },
    { "R \x1b", "unexpected \uFFFD at column 3" },
    { "R \xff", "unexpected \uFFFD at column 3" },
    { "R'2U", "a space must show which move has the number at column 3" },
    { "R (U", "nothing closes the bracket at column 3" },
    { "R U)", "unexpected ) at column 4" },
    { "(R, U)", "unexpected , at column 3" },
    { "[R, U, F]", "unexpected , at column 6" },
    { "[R U]", "a comma or a colon is missing before the ] at column 5" },
    { "R4294967297", "an amount over the limit of 999999999 at column 2" },
    { "((R)999999)999999", "the sequence expands to over the limit of 100000 moves" },
    { "((R)60000)0 ((R)60000)0", "the sequence expands to over the limit of 100000 moves" },
    { "[[[[[[[[[[[[[[[[[R,U],U],U],U],U],U],U],U],U],U],U],U],U],U],U],U],U]",
      "the sequence expands to over the limit of 100000 moves" },
};

START_TEST(a_mistake_is_named_with_its_place)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(sc_moves_parse(mistakes[_i].text, NULL, &error));
    ck_assert_str_eq(error->message, mistakes[_i].message);
}
END_TEST

static gboolean is_within_limits(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GByteArray) moves = sc_moves_parse(text, NULL, &error);

    ck_assert(moves || g_error_matches(error, SC_ERROR, SC_ERROR_LIMIT_EXCEEDED));
    return moves != NULL;
}

START_TEST(each_limit_is_exact)
{
    g_autofree char *long_text = g_strnfill(SC_NOTATION_MAX_SIZE + 1, 'R');
    g_autoptr(GString) nested = g_string_new("R");

    ck_assert(is_within_limits(long_text + 1) && !is_within_limits(long_text));
    ck_assert(is_within_limits("(R)100000") && !is_within_limits("(R)100001"));
    for (guint depth = 1; depth <= SC_NOTATION_MAX_DEPTH + 1; depth++) {
        g_string_append_c(g_string_prepend_c(nested, '('), ')');
        ck_assert_int_eq(is_within_limits(nested->str), depth <= SC_NOTATION_MAX_DEPTH);
    }

    memset(long_text, ':', SC_NOTATION_MAX_SIZE + 1);
    long_text[1] = '[';
    ck_assert(!is_within_limits(long_text + 1));
}
END_TEST

START_TEST(each_pose_has_its_rotations)
{
    for (guint i = 0; i < SC_N_ROTATIONS; i++) {
        ScPose pose = sc_symmetry_to_pose(sc_symmetry_nth(i));
        g_autofree char *text = sc_pose_to_text(pose);
        ScState state;

        ck_assert(sc_moves_to_state_as(SC_PUZZLE_3X3X3, text, &state, NULL));
        ck_assert(state.pose.up == pose.up && state.pose.left == pose.left);
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, notation_comes_down_to_face_turns, sequences);
    sc_test_add_table(tests, a_mistake_is_named_with_its_place, mistakes);
    tcase_add_test(tests, each_limit_is_exact);
    tcase_add_test(tests, each_pose_has_its_rotations);
}

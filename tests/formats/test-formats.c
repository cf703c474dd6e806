/* SPDX-License-Identifier: MIT */
/* Every format: round trips, untidy input, refusals, and guessing. */

#include "base/error.h"
#include "cube/rank.h"
#include "cube/symmetry.h"
#include "formats/format.h"
#include "formats/twizzle.h"
#include "lib/test.h"

#define R_U "UUUUUUFFFUBBRRRRRRRRRFFDFFDDDBDDBDDBFFDLLLLLLLLLUBBUBB"
#define CUBIES(cp, co, ep, eo)                                                                     \
    "{\"cp\":[" cp ",2,3,4,5,6,7],\"co\":[" co ",0,0,0,0,0,0,0],\"ep\":[" ep                       \
    ",2,3,4,5,6,7,8,9,10,11],\"eo\":[" eo ",0,0,0,0,0,0,0,0,0,0,0]}"
#define SOLVED_CUBIES CUBIES("0,1", "0", "0,1", "0")
#define KPATTERN(first_edges, centers)                                                             \
    "{\"EDGES\":{\"orientation\":[0,0,0,0,0,0,0,0,0,0,0,0],\"pieces\":[" first_edges               \
    ",2,3,4,5,6,7,8,9,10,11]},\"CORNERS\":{\"pieces\":[0,1,2,3,4,5,6,7],\"orientation\":"          \
    "[0,0,0,0,0,0,0,0]},\"CENTERS\":{\"pieces\":[" centers "],\"orientation\":[0,0,0,0,0,0]}}"

/* Any way to put the pieces together: one in twelve is legal. */
static ScState random_state(GRand *random)
{
    ScState state = { .has_centers = g_rand_boolean(random), .has_pose = g_rand_boolean(random) };

    sc_permutation_unrank(g_rand_int_range(random, 0, 40320), state.cube.cp, SC_N_CORNERS);
    sc_permutation_unrank(g_rand_int_range(random, 0, 479001600), state.cube.ep, SC_N_EDGES);
    sc_digits_unrank(g_rand_int_range(random, 0, 6561), state.cube.co, SC_N_CORNERS, 3);
    sc_digits_unrank(g_rand_int_range(random, 0, 4096), state.cube.eo, SC_N_EDGES, 2);
    if (state.has_centers)
        sc_digits_unrank(g_rand_int_range(random, 0, 4096), state.centers, SC_N_FACES, 4);
    if (state.has_pose)
        state.pose =
            sc_symmetry_to_pose(sc_symmetry_nth(g_rand_int_range(random, 0, SC_N_ROTATIONS)));
    return state;
}

static gboolean holds_anything(const ScCube *cube)
{
    return TRUE;
}

static gboolean holds_even_flips(const ScCube *cube)
{
    return sc_digits_complement(cube->eo, SC_N_EDGES, 2) == 0;
}

static gboolean holds_legal(const ScCube *cube)
{
    return sc_cube_check(cube, NULL);
}

static const struct {
    const char *format;
    gboolean (*holds)(const ScCube *cube);
    gboolean keeps_centers_and_pose;
} round_trips[] = {
    { "twizzle", holds_anything, TRUE },       { "twizzle-cubingjs", holds_anything, TRUE },
    { "twizzle-draft", holds_anything, TRUE }, { "twizzle-fixed-center", holds_even_flips, FALSE },
    { "kpattern", holds_anything, TRUE },      { "facelets", holds_anything, FALSE },
    { "cubies", holds_anything, FALSE },       { "cubecode", holds_legal, FALSE },
};

START_TEST(a_state_comes_back_whole_or_is_refused)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    const char *format = round_trips[_i].format;
    gboolean keeps = round_trips[_i].keeps_centers_and_pose;

    for (guint i = 0; i < 1000; i++) {
        g_autoptr(GError) error = NULL;
        ScState state = random_state(random), back;
        g_autofree char *text = sc_format_write(format, &state, &error);

        if (!round_trips[_i].holds(&state.cube)) {
            ck_assert(!text && g_error_matches(error, SC_ERROR, SC_ERROR_ILLEGAL_STATE));
            continue;
        }
        ck_assert(text && sc_format_read(format, text, &back, NULL));
        ck_assert(sc_cube_equal(&back.cube, &state.cube));
        ck_assert_int_eq(back.has_centers, keeps && state.has_centers);
        ck_assert(!keeps || memcmp(back.centers, state.centers, SC_N_FACES) == 0);
        ck_assert_int_eq(back.has_pose, keeps && (state.has_pose || *text == '{'));
        ck_assert(!keeps || !state.has_pose ||
                  (back.pose.up == state.pose.up && back.pose.left == state.pose.left));
    }
}
END_TEST

START_TEST(random_bytes_are_refused_or_show_each_piece_once)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint decoded = 0;

    for (guint i = 0; i < 20000; i++) {
        gsize length = g_rand_int_range(random, 0, SC_TWIZZLE_SIZE + 2);
        g_autofree guint8 *data = g_malloc(length);
        ScState state;

        for (gsize k = 0; k < length; k++)
            data[k] = g_rand_int(random);
        if (sc_twizzle_decode(data, length, i % SC_N_LAYOUTS, &state, NULL)) {
            ck_assert(sc_cube_check_pieces(&state.cube, NULL));
            decoded++;
        }
    }
    ck_assert_uint_gt(decoded, 0);
}
END_TEST

static char *convert(const char *from, const char *text, const char *to, GError **error)
{
    const char *format = from ?: sc_format_guess_as(SC_PUZZLE_3X3X3, text, error);
    ScState state;

    if (!format || !sc_format_read(format, text, &state, error))
        return NULL;
    return sc_format_write(to, &state, error);
}

static const struct {
    const char *from, *text, *to, *expected;
} conversions[] = {
    { NULL, "R U", "facelets", R_U },
    { NULL, "z y'", "twizzle", "0000000100000005000000" },
    { NULL, "0X00 00 00 01 00 00 00 05 00 00 00", "twizzle-draft", "00000001e0000000000000" },
    { NULL, "0x0, 0x0, 0x0, 0x6, 0x0, 0x0, 0x0, 0x0, 0x0", "cubecode", "0" },
    { NULL, "00:00:00:06:00:00:00:00:00", "cubecode", "0" },
    { NULL, "000000060000000000", "cubecode", "0" },
    { NULL, "0000000600000000000000", "cubecode", "0" },
    { "twizzle", "0000000700000000000", "cubecode", "0" },
    { "TWIZZLE-DRAFT", "00000007C0000000000000", "cubecode", "0" },
    { NULL, "0000000700000006000fff", "twizzle", "0000000700000000000000" },
    { NULL, "B2 D2 F2 B2 D2 F2 F2 D2 B2 F2 D2 B2", "cubecode", "0" },
    { NULL, "uuuuuufff ubbrrrrrr\u00A0rrrffdffd\nddbddbddb/ffdllllll,lllubbubb", "facelets", R_U },
    { NULL, "\uFEFF \"" R_U "\"\r\n", "facelets", R_U },
    { NULL, "43,252,003,274,489,855,999", "cubies",
      "{\"cp\":[7,6,5,4,3,2,1,0],\"co\":[1,2,2,2,2,2,2,2],\"ep\":[11,10,9,8,7,6,5,4,3,2,1,0],"
      "\"eo\":[1,1,1,1,1,1,1,1,1,1,1,1]}" },
    { NULL, "1\u202F234\u202F567", "cubecode", "1234567" },
    { NULL, "12,34,567", "cubecode", "1234567" },
    { NULL, "123456789012345678", "cubecode", "123456789012345678" },
    { NULL, "100,000,060,000,000,000", "cubecode", "100000060000000000" },
    { NULL, SOLVED_CUBIES, "cubecode", "0" },
    { NULL, KPATTERN("0,1", "0,1,2,3,4,5"), "cubecode", "0" },
    { NULL,
      "{'cp': [0,1,2,3,4,5,6,7], “co”:\u00A0[0,0,0,0,0,0,0,0.0], 'center': [0,1,2,3,4,5],\n"
      "'ep': [0,1,2,3,4,5,6,7,8,9,10,11], 'eo': [0,0,0,0,0,0,0,0,0,0,0,0]}",
      "cubecode", "0" },
    { "text", "Hi", "cubecode", "18537" },
    { "text", "", "cubecode", "0" },
    { "text", " é’ ", "text", " é’ " },
    { "moves", "", "text", "" },
};

START_TEST(input_as_people_have_it_is_understood)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text =
        convert(conversions[_i].from, conversions[_i].text, conversions[_i].to, &error);

    ck_assert_msg(text, "%s", error->message);
    ck_assert_str_eq(text, conversions[_i].expected);
}
END_TEST

static const struct {
    const char *from, *text, *to, *message;
} refusals[] = {
    { NULL, " ", "cubies", "the value is empty" },
    { "nonsense", "R", "cubies", "the formats are twizzle, twizzle-fixed-center" },
    { NULL, "R", "moves", "takes a solver" },
    { NULL, CUBIES("0,1", "1", "0,1", "0"), "cubecode", "corner twists do not sum to 0" },
    { NULL, CUBIES("0,1", "0", "0,1", "1"), "cubecode", "edge flips do not sum to 0" },
    { NULL, CUBIES("1,0", "0", "0,1", "0"), "text", "parity" },
    { NULL, CUBIES("0,1", "0", "0,1", "1"), "twizzle-fixed-center", "would drop a flip" },
    { NULL, CUBIES("1,1", "0", "0,1", "0"), "cubies", "corner 1 is there twice" },
    { NULL, CUBIES("0,1", "3", "0,1", "0"), "cubies", "co[0]: 3 is not" },
    { NULL, CUBIES("0,257", "0", "0,1", "0"), "cubies", "cp[1]: 257 is not" },
    { NULL, CUBIES("0,1", "0.5", "0,1", "0"), "cubies", "co[0]: 0.5 is not" },
    { NULL, CUBIES("0,1", "null", "0,1", "0"), "cubies", "co[0]: must be a number" },
    { NULL, CUBIES("0", "0", "0,1", "0"), "cubies", "cp: must have 8 entries, not 7" },
    { NULL, SOLVED_CUBIES "{}", "cubies", "unexpected { at column" },
    { NULL, "{\"cp\":[0,1", "cubies", "ends inside" },
    { NULL, "{\"cp\" 1}", "cubies", "not valid near" },
    { NULL, "{\"cp\":[],\"center\":[1,0,2,3,4,5]}", "cubies", "center: " },
    { NULL, "{\"a\":[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "cubies", "limit of 32" },
    { NULL, "{}", "cubies", "neither" },
    { "cubies", "[]", "cubies", "not a JSON object" },
    { NULL, KPATTERN("0,0", "0,1,2,3,4,5"), "cubies", "EDGES.pieces[1]" },
    { NULL, KPATTERN("0,1", "0,3,2,1,4,5"), "cubies", "CENTERS.pieces" },
    { NULL, "9d80000000000000000000", "cubies", "corner permutation is 40320" },
    { NULL, "0000cd0800000000000000", "cubies", "corner orientation is 6561" },
    { NULL, "00000000e467e000000000", "cubies", "edge permutation is 479001600" },
    { NULL, "00620755000348f700000", "cubies", "21 hex digits" },
    { NULL, "00620755000348f700000g", "cubies", "g at column 22 is not a hex digit" },
    { "twizzle", "00000000000000010000", "cubies", "11 bytes, not 10" },
    { "twizzle-cubingjs", "0000000000000000030000", "cubies", "names no face" },
    { "twizzle-draft", "000000001b000000000000", "cubies", "first three corners is 27" },
    { "twizzle-draft", "0000000000f30000000000", "cubies", "last five corners is 243" },
    { "twizzle-fixed-center", "000000070000000000", "cubies", "mark" },
    { NULL, "215717961575996000", "cubies", "could be cubecode or" },
    { NULL, "43252003274489856000", "cubies", "past the last CubeCode" },
    { NULL, "340282366920938463463374607431768211456", "cubies", "past the last CubeCode" },
    { NULL, "1,5", "cubies", "a CubeCode is a whole number" },
    { NULL, "4.3252E+19", "cubies", "a CubeCode is a whole number" },
    { NULL, "-1", "cubies", "unexpected - at column 1" },
    { NULL, R_U "U", "cubies", "55 facelets" },
    { NULL, "UUUUUUFFFXBBRRRRRRRRRFFDFFDDDBDDBDDBFFDLLLLLLLLLUBBUBB", "cubies", "X at column 10" },
    { NULL, "UUUUUUFFF0BBRRRRRRRRRFFDFFDDDBDDBDDBFFDLLLLLLLLLUBBUBB", "cubies", "0 at column 10" },
    { "text", "123456789", "cubies", "holds 8 bytes" },
    { "text", "\xff", "cubies", "not UTF-8" },
    { NULL, "43252003274489855999", "text", "longer than 8 bytes" },
    { NULL, "255", "text", "not UTF-8" },
    { NULL, "27", "text", "control characters" },
    { NULL, "16640", "text", "zero byte" },
    { NULL, "4702111234474983875", "text", "ends inside a character" },
};

START_TEST(what_is_wrong_is_named)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = convert(refusals[_i].from, refusals[_i].text, refusals[_i].to, &error);

    ck_assert_pstr_eq(text, NULL);
    ck_assert_msg(strstr(error->message, refusals[_i].message), "%s", error->message);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, a_state_comes_back_whole_or_is_refused, round_trips);
    tcase_add_test(tests, random_bytes_are_refused_or_show_each_piece_once);
    sc_test_add_table(tests, input_as_people_have_it_is_understood, conversions);
    sc_test_add_table(tests, what_is_wrong_is_named, refusals);
}

/* SPDX-License-Identifier: MIT */
/* The frame codec, against bytes laid out by hand. */

#include "base/hex.h"
#include "frame/frame.h"
#include "lib/test.h"

static const char wire[] = "5457"
                           "01"
                           "01"
                           "02"
                           "0102030405060708090a0b"
                           "ab12345cd0f1"
                           "0d"
                           "4b"
                           "0000000100000002"
                           "0000000300000004"
                           "ffffd8f0"
                           "00000029"
                           "4000c0000001ffff"
                           "00007530"
                           "0011"
                           "02"
                           "00";

static const ScFrame fields = {
    .type = SC_FRAME_MOVE,
    .layout = SC_LAYOUT_CUBINGJS,
    .state = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 },
    .address = { { 0xAB, 0x12, 0x34, 0x5C, 0xD0, 0xF1 } },
    .move = 13,
    .battery_percent = 75,
    .time_us = 0x100000002,
    .cube_time_us = 0x300000004,
    .rate_ppm = -10000,
    .move_count = 41,
    .orientation = { 16384, -16384, 1, -1 },
    .value = 30000,
    .flags = SC_FLAG_SOLVED | SC_FLAG_HAS_CLOCK,
    .mode = 2,
};

static void assert_encodes_to_wire(const ScFrame *frame)
{
    guint8 bytes[SC_FRAME_SIZE];
    g_autofree char *hex = NULL;

    sc_frame_encode(frame, bytes);
    hex = sc_hex_encode(bytes, sizeof bytes);
    ck_assert_str_eq(hex, wire);
}

START_TEST(each_field_has_its_place)
{
    assert_encodes_to_wire(&fields);
}
END_TEST

START_TEST(decoding_keeps_every_field_of_our_version_alone)
{
    guint8 bytes[SC_FRAME_SIZE];
    ScFrame frame = { 0 };

    ck_assert_int_eq(sc_hex_decode(wire, bytes, sizeof bytes), SC_FRAME_SIZE);
    ck_assert(sc_frame_decode(bytes, &frame));
    assert_encodes_to_wire(&frame);

    bytes[2] = 2;
    ck_assert(!sc_frame_decode(bytes, &frame));
}
END_TEST

START_TEST(a_pocket_cube_has_types_of_its_own)
{
    ScState state = { .cube = sc_cube_new(SC_PUZZLE_2X2X2) }, decoded;
    ScFrame frame = { .type = SC_FRAME_CONNECTED, .puzzle = SC_PUZZLE_2X2X2, .layout = _i };
    guint8 bytes[SC_FRAME_SIZE];

    /* With its edges solved, this would be no legal 3×3×3. */
    sc_state_turn(&state, sc_move_from_name("R"));
    sc_twizzle_encode(&state, frame.layout, frame.state);
    sc_frame_encode(&frame, bytes);
    ck_assert_int_eq(bytes[3], 81);

    ck_assert(sc_frame_decode(bytes, &frame) && sc_frame_get_state(&frame, &decoded));
    ck_assert(frame.type == SC_FRAME_CONNECTED && frame.puzzle == SC_PUZZLE_2X2X2);
    ck_assert(sc_cube_equal(&decoded.cube, &state.cube));

    bytes[3] = 128 + SC_FRAME_MOVE;
    ck_assert(sc_frame_decode(bytes, &frame) && !sc_frame_type_name(frame.type));
}
END_TEST

START_TEST(unknown_numbers_have_no_name)
{
    ck_assert_pstr_eq(sc_frame_type_name(SC_FRAME_TIMER), "timer");
    ck_assert_ptr_null(sc_frame_type_name(5));
    ck_assert_ptr_null(sc_frame_type_name(255));
    ck_assert_ptr_null(sc_frame_flag_name(0));
    ck_assert_ptr_null(sc_frame_flag_name(1 << 15));
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, each_field_has_its_place);
    tcase_add_test(tests, decoding_keeps_every_field_of_our_version_alone);
    tcase_add_loop_test(tests, a_pocket_cube_has_types_of_its_own, 0, SC_N_LAYOUTS);
    tcase_add_test(tests, unknown_numbers_have_no_name);
}

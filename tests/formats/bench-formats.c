/* SPDX-License-Identifier: MIT */
/* Measures the Twizzle and CubeCode codecs on seeded random states, in CPU time. */

#include <stdio.h>
#include <time.h>

#include "formats/cubecode.h"
#include "formats/twizzle.h"

/* Enough states that the processor cannot learn their branches. */
#define N_STATES 16384
#define N_ROUNDS 40

static struct {
    ScState state, decoded;
    guint8 twizzle[SC_TWIZZLE_SIZE];
    ScCubeCode code;
} samples[N_STATES];

static void encode_twizzle(guint i)
{
    sc_twizzle_encode(&samples[i].state, SC_LAYOUT_CUBINGJS, samples[i].twizzle);
}

static void decode_twizzle(guint i)
{
    sc_twizzle_decode(samples[i].twizzle, SC_TWIZZLE_SIZE, SC_LAYOUT_CUBINGJS, &samples[i].decoded,
                      NULL);
}

static void encode_cubecode(guint i)
{
    sc_cubecode_encode(&samples[i].state.cube, &samples[i].code, NULL);
}

static void decode_cubecode(guint i)
{
    sc_cubecode_decode(samples[i].code, &samples[i].decoded.cube, NULL);
}

static void measure(const char *name, void (*codec)(guint))
{
    clock_t start = clock();

    for (guint i = 0; i < N_ROUNDS * N_STATES; i++)
        codec(i % N_STATES);
    printf("%-16s %6.0f ns\n", name,
           1e9 * (double) (clock() - start) / CLOCKS_PER_SEC / (N_ROUNDS * N_STATES));
}

int main(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ScState state = { .cube = sc_cube_solved, .has_centers = TRUE, .has_pose = TRUE };

    state.pose = (ScPose){ SC_FACE_U, SC_FACE_L };
    for (guint i = 0; i < N_STATES; i++) {
        for (guint turns = 0; turns < 20; turns++)
            sc_state_turn(&state, sc_move_new(g_rand_int_range(random, 0, SC_N_FACES), 1));
        samples[i].state = state;
    }

    measure("twizzle encode", encode_twizzle);
    measure("twizzle decode", decode_twizzle);
    measure("cubecode encode", encode_cubecode);
    measure("cubecode decode", decode_cubecode);
    return 0;
}

/* SPDX-License-Identifier: MIT */
/* A simulated cuber. */

#include "analysis/cuber.h"

#include <math.h>

#include "cube/quat.h"
#include "formats/moves.h"

#define DEGREE (G_PI / 180)

/* As recorded on a GAN: from before a turn's packet to just after. */
#define SWING_LEAD_MS 160
#define SWING_MS 190
#define ROTATION_MS 600

/* The core turns by a quarter about an axis of the hands. */
typedef struct {
    gint64 start_ms;
    guint axis;
    int clockwise;
} Swing;

static ScSolve solve;

static ScQuat orientation_at(const GArray *swings, gint64 time_ms)
{
    ScQuat q = SC_QUAT_IDENTITY;

    for (guint i = 0; i < swings->len; i++) {
        Swing swing = g_array_index(swings, Swing, i);
        double part = CLAMP((double) (time_ms - swing.start_ms) / SWING_MS, 0, 1);

        q = sc_quat_multiply(sc_quat_from_axis(swing.axis == 0, swing.axis == 1, swing.axis == 2,
                                               -G_PI_2 * part * swing.clockwise),
                             q);
    }
    return q;
}

static void add_samples(const Cuber *cuber, const GArray *swings, GRand *random)
{
    for (gint64 ms = -400; ms <= solve.time_ms; ms += cuber->sample_ms) {
        double s = (double) ms / 1000;
        ScQuat tilt = sc_quat_from_axis(
            1, 0, 0, (cuber->wobble * sin(2 * s + 2) + g_rand_double(random)) * DEGREE);
        ScQuat heading =
            sc_quat_from_axis(0, 1, 0, (cuber->heading + cuber->drift_per_s * s) * DEGREE);
        ScQuat q = sc_quat_multiply(heading, sc_quat_multiply(tilt, orientation_at(swings, ms)));

        sc_solve_add_sample(&solve, 1000 * ms,
                            (gint16[]){ q.w * 16384, q.x * 16384, q.y * 16384, q.z * 16384 });
    }
}

static void add_swing(GArray *swings, char letter, gboolean prime, gint64 time_ms)
{
    static const char letters[] = "xrlMyudEzfbS";
    const char *found = strchr(letters, letter);
    Swing swing = { .start_ms = time_ms - SWING_LEAD_MS };

    if (!found)
        return;
    swing.axis = (found - letters) / 4;
    swing.clockwise = (strchr("lMdEb", letter) != NULL) == prime ? 1 : -1;
    g_array_append_val(swings, swing);
}

/* Adds the turns that @written has gained. */
static void add_turns(const Cuber *cuber, const char *written, gint64 time_ms, GRand *random)
{
    g_autoptr(GByteArray) moves = sc_moves_parse(written, NULL, NULL);
    guint first = solve.n_turns, swap = moves->len - first == 2 && g_rand_boolean(random);

    for (guint i = 0; first + i < moves->len; i++) {
        solve.moves[solve.n_turns] = moves->data[first + (i ^ swap)];
        solve.time_ms = time_ms + i * cuber->slice_ms;
        solve.times_us[solve.n_turns++] = 1000 * solve.time_ms;
    }
}

ScSolve *cuber_solve(const Cuber *cuber, const char *text)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(cuber->seed);
    g_autoptr(GArray) swings = g_array_new(FALSE, FALSE, sizeof(Swing));
    g_autoptr(GString) written = g_string_new(NULL);
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    ScCube turned = sc_cube_solved;
    gint64 time_ms = 0;

    solve = (ScSolve){ .has_cube = TRUE };
    for (char **word = words; *word; word++) {
        gboolean prime = strchr(*word, '\'') != NULL;

        for (guint quarters = !!**word + !!strchr(*word, '2'); quarters > 0; quarters--) {
            gboolean is_rotation = strchr("xyz", **word) != NULL;

            g_string_append_printf(written, "%c%s ", **word, prime ? "'" : "");
            if (is_rotation && solve.n_turns == 0) {
                add_swing(swings, **word, prime, -5000);
                continue;
            }
            time_ms += is_rotation ? ROTATION_MS / 2 : 0;
            add_swing(swings, **word, prime, time_ms);
            add_turns(cuber, written->str, time_ms, random);
            time_ms += is_rotation ? ROTATION_MS : cuber->turn_ms;
        }
    }
    if (cuber->sample_ms)
        add_samples(cuber, swings, random);
    for (guint i = 0; i < solve.n_turns; i++)
        sc_cube_turn(&turned, solve.moves[i]);
    solve.start = sc_cube_inverse(&turned);
    return &solve;
}

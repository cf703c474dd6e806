/* SPDX-License-Identifier: MIT */
/* The steps that ask for a colour on top, and find which axis of a gyroscope is reversed. */

#include "ctl/verify/verification.h"
#include "cube/pose.h"

#define STILL_RADIANS (20 * G_PI / 180)
#define MOVED_RADIANS (50 * G_PI / 180)
#define STILL_AT_FIRST_US SC_MS(3000) /* white may be on top by chance, and askew */
#define STILL_IF_RIGHT_US SC_MS(800)
#define STILL_IF_WRONG_US SC_MS(4000) /* and twice that when asked again */

/*
 * Only the top is judged, since a gyroscope's heading is arbitrary. The fronts make the owner
 * rotate the cube about z, x and y in turn.
 */
static const struct {
    ScFace top, front;
} holds[] = {
    { SC_FACE_U, SC_FACE_F },
    { SC_FACE_R, SC_FACE_F },
    { SC_FACE_F, SC_FACE_D },
    { SC_FACE_L, SC_FACE_D },
};

#define N_HOLDS G_N_ELEMENTS(holds)

static const char *const axes[] = { "x axis, through red and orange",
                                    "y axis, through white and yellow",
                                    "z axis, through green and blue" };

static ScQuat orientation_of(const ScFrame *frame)
{
    ScQuat q = { frame->orientation[0], frame->orientation[1], frame->orientation[2],
                 frame->orientation[3] };

    return sc_quat_multiply(q, (ScQuat){ .w = 1.0 / SC_FRAME_QUAT_ONE });
}

/* Where white pointed in @upright is taken to be up, since not every gyroscope knows gravity. */
static ScFace top_of(ScQuat orientation, ScQuat upright)
{
    ScState state = { 0 };

    sc_pose_follow(&state, sc_quat_multiply(sc_quat_inverse(upright), orientation));
    return state.pose.up;
}

static ScQuat upright_for(guint index, const ScQuat seen[N_HOLDS])
{
    return index ? seen[0] : SC_QUAT_IDENTITY;
}

static ScQuat reverse(ScQuat q, guint axis_bits)
{
    return (ScQuat){ q.w, axis_bits & 1 ? -q.x : q.x, axis_bits & 2 ? -q.y : q.y,
                     axis_bits & 4 ? -q.z : q.z };
}

static gboolean fits(const ScQuat seen[N_HOLDS], guint axis_bits)
{
    for (guint i = 1; i < N_HOLDS; i++) {
        if (top_of(reverse(seen[i], axis_bits), reverse(seen[0], axis_bits)) != holds[i].top)
            return FALSE;
    }
    return TRUE;
}

static JsonObject *ask_for_hold(ScVerification *self, guint index, const char *lead)
{
    ScFace top = holds[index].top, front = holds[index].front;
    g_autofree char *text = NULL;

    if (self->frame.puzzle == SC_PUZZLE_3X3X3)
        text = g_strdup_printf("%sHold the cube still, with %s on top and %s toward you.", lead,
                               sc_face_color(top), sc_face_color(front));
    else
        text = g_strdup_printf(
            "%sHold the cube still, with that corner's %s sticker facing %s and "
            "its %s sticker %s you.",
            lead, sc_face_color(sc_face_touches_dbl(top) ? top : sc_face_opposite(top)),
            sc_face_touches_dbl(top) ? "up" : "down",
            sc_face_color(front == SC_FACE_D ? front : SC_FACE_B),
            front == SC_FACE_D ? "toward" : "away from");
    return sc_verification_ask(self, "top", sc_face_color(top), text);
}

/* Waits until the cube is held still, in another way than at the step before. */
static gboolean await_hold(ScVerification *self, guint index, const ScQuat seen[N_HOLDS],
                           gint64 if_wrong_us)
{
    const gint64 limit_us = self->now_us + SC_VERIFY_PATIENCE_US;
    ScQuat resting = orientation_of(&self->frame);
    gint64 since_us = self->now_us;

    while (!self->is_cut_short && self->now_us < limit_us) {
        ScQuat now = orientation_of(&self->frame);
        gint64 due_us = limit_us;

        if (sc_quat_angle(now, resting) > STILL_RADIANS) {
            resting = now;
            since_us = self->now_us;
        }
        if (index == 0 || sc_quat_angle(now, seen[index - 1]) > MOVED_RADIANS)
            due_us =
                since_us + (top_of(now, upright_for(index, seen)) != holds[index].top ? if_wrong_us
                            : index == 0 ? STILL_AT_FIRST_US
                                         : STILL_IF_RIGHT_US);

        if (self->now_us >= due_us)
            return TRUE;
        sc_verification_wait(self, MIN(due_us, limit_us));
    }
    return FALSE;
}

/* Sets seen[index]. FALSE if there was no answer. */
static gboolean run_hold(ScVerification *self, guint index, ScQuat seen[N_HOLDS])
{
    ScQuat upright = upright_for(index, seen);
    ScFace top = holds[index].top;

    for (guint n_tries = 0; n_tries < 2; n_tries++) {
        JsonObject *ask = ask_for_hold(self, index, n_tries ? "Once more, please. " : "");
        g_autofree char *asked = g_strdup_printf("%s on top", sc_face_color(top));
        gboolean is_right;

        if (self->by_key)
            return sc_verification_confirm(self, ask);
        if (!await_hold(self, index, seen, (n_tries + 1) * STILL_IF_WRONG_US)) {
            if (!self->is_cut_short)
                sc_verification_fail_silent(self, ask, "gyroscope", asked);
            return FALSE;
        }

        seen[index] = orientation_of(&self->frame);
        is_right = top_of(seen[index], upright) == top;
        sc_json_set_text(ask, "came_top", sc_face_color(top_of(seen[index], upright)));
        sc_verification_close(self, ask, is_right ? "right" : n_tries ? "wrong" : "slip");
        if (is_right)
            break;
    }
    return TRUE;
}

static void fail_holds(ScVerification *self, const ScQuat seen[N_HOLDS])
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 1; i < N_HOLDS; i++) {
        if (top_of(seen[i], seen[0]) != holds[i].top)
            g_string_append_printf(text, "Asked for %s on top, and %s came. ",
                                   sc_face_color(holds[i].top),
                                   sc_face_color(top_of(seen[i], seen[0])));
    }

    /* These holds leave at most one set of axes that explains them. */
    for (guint axis_bits = 1; axis_bits < 1U << G_N_ELEMENTS(axes); axis_bits++) {
        if (!fits(seen, axis_bits))
            continue;
        for (guint axis = 0; axis < G_N_ELEMENTS(axes); axis++) {
            if (axis_bits & 1U << axis)
                g_string_append_printf(text, "The %s, is reversed. ", axes[axis]);
        }
        break;
    }
    sc_verification_check(self, "gyroscope", SC_CHECK_FAILED, "%s", g_strchomp(text->str));
}

void sc_verify_gyroscope(ScVerification *self)
{
    ScQuat seen[N_HOLDS] = { { 0 } }, latest = orientation_of(&self->frame);

    if (self->is_cut_short)
        return;
    if (!self->by_key && !sc_quat_normalize(&latest)) {
        sc_verification_check(self, "gyroscope", SC_CHECK_SKIPPED, "No gyroscope has reported.");
        return;
    }

    for (guint i = 0; i < N_HOLDS; i++) {
        if (!run_hold(self, i, seen))
            return;
    }

    if (self->by_key)
        return;
    if (!fits(seen, 0))
        fail_holds(self, seen);
    else
        sc_verification_check(
            self, "gyroscope", SC_CHECK_OK, "Each colour came on top.%s%s",
            fits(seen, 2) ? " The y axis went untried, since yellow was not toward you." : "",
            top_of(seen[0], SC_QUAT_IDENTITY) == SC_FACE_U
                ? ""
                : " The gyroscope does not know which way is up: run 'smartcubectl calibrate'.");
}

/* SPDX-License-Identifier: MIT */
/* The steps for a smart timer: its phases, and one result against the computer's clock. */

#include "ctl/verify/verification.h"

/* Packets may be late, and a Stackmat's result is held back for half a second. */
#define TOLERANCE_MS 900
#define SHORTEST_COMPARED_MS 2000
#define MAX_PHASES_KEPT 8

/* Collects the names of the phases that come, until @wanted. FALSE if that does not come. */
static gboolean run_phase(ScVerification *self, ScTimerPhase wanted, const char *text,
                          GPtrArray *names)
{
    JsonObject *ask = sc_verification_ask(self, "phase", sc_phase_name(wanted), text);
    gint64 limit_us = self->now_us + 2 * SC_VERIFY_PATIENCE_US;

    if (self->by_key)
        return sc_verification_confirm(self, ask);

    while (self->now_us < limit_us && !self->is_cut_short) {
        if (sc_verification_wait(self, limit_us) != SC_NEWS_FRAME ||
            self->frame.type != SC_FRAME_TIMER)
            continue;
        if (names->len == MAX_PHASES_KEPT)
            g_ptr_array_remove_index(names, 0);
        g_ptr_array_add(names, (char *) (sc_phase_name(self->frame.move) ?: "unknown"));
        if (self->frame.move == wanted) {
            sc_verification_close(self, ask, "right");
            return TRUE;
        }
    }
    if (!self->is_cut_short)
        sc_verification_fail_silent(self, ask, "phases", sc_phase_name(wanted));
    return FALSE;
}

static void judge_phases(ScVerification *self, GPtrArray *names)
{
    g_autofree char *came = NULL;
    gboolean is_right;

    g_ptr_array_add(names, NULL);
    came = g_strjoinv(", ", (char **) names->pdata);

    /* Not every timer tells of hands. */
    is_right = g_str_has_suffix(came, strstr(came, "ready") ? "ready, running, stopped"
                                                            : "running, stopped");
    sc_verification_check(self, "phases", is_right ? SC_CHECK_OK : SC_CHECK_FAILED, "%s %s.",
                          is_right ? "Got" : "Asked for ready, running and stopped, and there came",
                          came);
}

static void judge_result(ScVerification *self, gint64 elapsed_ms)
{
    JsonObject *ask = json_array_get_object_element(self->asks, 1);
    gint64 result_ms = self->frame.value;
    ScCheckResult result = result_ms > 0 && ABS(result_ms - elapsed_ms) <= TOLERANCE_MS
                               ? SC_CHECK_OK
                           : elapsed_ms < SHORTEST_COMPARED_MS ? SC_CHECK_SKIPPED
                                                               : SC_CHECK_FAILED;

    json_object_set_int_member(ask, "came_ms", result_ms);
    json_object_set_int_member(ask, "elapsed_ms", elapsed_ms);
    sc_verification_check(self, "result", result,
                          "The timer told %.3f s, and ran for %.1f s by this computer's clock%s.",
                          result_ms / 1e3, elapsed_ms / 1e3,
                          result == SC_CHECK_SKIPPED ? ", which is too short to compare" : "");
}

void sc_verify_timer(ScVerification *self)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    gint64 started_us;

    if (self->is_cut_short ||
        !run_phase(self, SC_PHASE_RUNNING,
                   "Reset the timer, lay both hands on it until it is ready, and lift them.",
                   names))
        return;
    started_us = self->frame.time_us;
    if (!run_phase(self, SC_PHASE_STOPPED, "Let it run for about five seconds, and stop it.",
                   names) ||
        self->by_key)
        return;

    judge_phases(self, names);
    judge_result(self, (self->frame.time_us - started_us) / 1000);
}

/* SPDX-License-Identifier: MIT */
/* What all steps share: asking, listening, and keeping the results. */

#include "ctl/verify/verification.h"

#include "formats/moves.h"

/* The file's header is one line of limited length. */
#define MAX_TURNS_KEPT 12

void sc_verification_init(ScVerification *self)
{
    *self = (ScVerification){ .wait = self->wait, .say = self->say, .data = self->data };
    self->asks = json_array_new();
    self->checks = json_array_new();
    self->answer.told = g_string_new(NULL);
    self->made = g_string_new(NULL);
    self->turned = g_array_new(FALSE, FALSE, sizeof(ScFrame));
}

void sc_verification_clear(ScVerification *self)
{
    json_array_unref(self->asks);
    json_array_unref(self->checks);
    g_string_free(self->answer.told, TRUE);
    g_string_free(self->made, TRUE);
    g_array_unref(self->turned);
}

void sc_verification_check(ScVerification *self, const char *check, ScCheckResult result,
                           const char *format, ...)
{
    static const char *const results[] = { "ok", "failed", "skipped" };
    JsonObject *line = json_object_new();
    g_autofree char *message = NULL;
    va_list arguments;

    va_start(arguments, format);
    message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    sc_json_set_text(line, "type", "check");
    sc_json_set_text(line, "check", check);
    sc_json_set_text(line, "result", results[result]);
    sc_json_set_text(line, "message", message);
    self->say(line, self->data);
    self->has_failed |= result == SC_CHECK_FAILED;

    json_object_remove_member(line, "type");
    json_array_add_object_element(self->checks, line);
}

JsonObject *sc_verification_ask(ScVerification *self, const char *key, const char *value,
                                const char *text)
{
    g_autofree char *whole = g_strconcat(text, self->by_key ? " Then press Enter." : "", NULL);
    JsonObject *line = json_object_new();

    self->answer = (ScAnswer){ g_string_truncate(self->answer.told, 0), .asked_us = self->now_us };
    sc_json_set_text(line, "type", "ask");
    sc_json_set_text(line, "text", whole);
    sc_json_set_text(line, key, value);
    self->say(line, self->data);

    json_object_remove_member(line, "type");
    json_object_remove_member(line, "text");
    json_object_set_int_member(line, "t_us", self->now_us);
    sc_json_set_text(line, "outcome", "cut");
    json_array_add_object_element(self->asks, line);
    return line;
}

void sc_verification_close(ScVerification *self, JsonObject *ask, const char *outcome)
{
    g_autofree char *came = sc_moves_to_text((ScMove *) self->answer.told->str,
                                             MIN(self->answer.told->len, MAX_TURNS_KEPT));

    sc_json_set_text(ask, "outcome", outcome);
    if (*came)
        sc_json_set_text(ask, "came", came);
    if (self->answer.disagrees)
        json_object_set_boolean_member(ask, "state_disagreed", TRUE);

    self->n_silences = g_str_equal(outcome, "silent") ? self->n_silences + 1 : 0;
    self->is_cut_short |= self->n_silences == SC_VERIFY_MAX_SILENCES;
}

void sc_verification_add_made(ScVerification *self, const char *turns)
{
    GString *made = self->made;

    for (; *turns; turns++) {
        ScFace face = sc_move_face(*turns);
        guint quarters = sc_move_turns(*turns);

        /* The opposite face may lie between, as in a slice. */
        for (gsize at = made->len; at-- > 0;) {
            if (sc_move_face(made->str[at]) == face) {
                quarters += sc_move_turns(made->str[at]);
                g_string_erase(made, at, 1);
            } else if (sc_move_face(made->str[at]) != sc_face_opposite(face)) {
                break;
            }
        }
        if (quarters % 4)
            g_string_append_c(made, sc_move_new(face, quarters % 4));
    }
}

static void take_move(ScVerification *self, const ScFrame *frame)
{
    gboolean is_half = sc_move_turns(frame->move) == 2;
    char quarter = is_half ? sc_move_new(sc_move_face(frame->move), 1) : frame->move;
    char turns[] = { quarter, is_half ? quarter : 0, 0 };

    sc_verification_add_made(self, turns);
    if (frame->flags & SC_FLAG_INFERRED)
        self->answer.disagrees = TRUE;
    else
        g_string_append(self->answer.told, turns);

    if (!(frame->flags & (SC_FLAG_INFERRED | SC_FLAG_RECOVERED))) {
        self->answer.is_live = TRUE;
        g_array_append_val(self->turned, *frame);
    }
}

ScNews sc_verification_wait(ScVerification *self, gint64 deadline_us)
{
    ScNews news = self->wait(deadline_us, &self->frame, &self->now_us, self->data);
    guint type = news == SC_NEWS_FRAME ? self->frame.type : SC_FRAME_REPLY;

    self->is_cut_short |= news == SC_NEWS_END;
    if (type == SC_FRAME_MOVE)
        take_move(self, &self->frame);
    if (type == SC_FRAME_RESYNC)
        self->answer.disagrees = self->answer.was_replaced = TRUE;
    if (type == SC_FRAME_MOVE || type == SC_FRAME_RESYNC)
        self->answer.latest_us = self->now_us;
    return news;
}

gboolean sc_verification_confirm(ScVerification *self, JsonObject *ask)
{
    ScNews news;

    do
        news = sc_verification_wait(self, self->answer.asked_us + 2 * SC_VERIFY_PATIENCE_US);
    while (news == SC_NEWS_FRAME);

    if (news == SC_NEWS_ENTER)
        sc_verification_close(self, ask, "confirmed");
    if (news == SC_NEWS_NONE) {
        sc_verification_close(self, ask, "silent");
        sc_verification_check(self, "step", SC_CHECK_SKIPPED,
                              "Enter was not pressed. Press it after each step.");
    }
    return news == SC_NEWS_ENTER;
}

void sc_verification_fail_silent(ScVerification *self, JsonObject *ask, const char *check,
                                 const char *asked)
{
    sc_verification_close(self, ask, "silent");
    sc_verification_check(self, check, SC_CHECK_FAILED,
                          "Asked for %s, and nothing came. If you did it, move closer to the "
                          "computer, or charge the device.",
                          asked);
}

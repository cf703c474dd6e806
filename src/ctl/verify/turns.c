/* SPDX-License-Identifier: MIT */
/* The steps that ask for turns, and tell a slip of the hand from a fault of the driver. */

#include <string.h>

#include "ctl/verify/verification.h"
#include "formats/moves.h"

/* How long the cube must rest before an answer counts. The daemon asks for its state within that.
 */
#define REST_IF_RIGHT_US SC_MS(600)
#define REST_IF_WRONG_US SC_MS(2000)
#define REST_IF_BEGUN_US SC_MS(8000)

/* As many as can be kept in mind, and as every cube can report at once. */
#define MAX_AT_ONCE 4
#define MAX_PUT_BACKS 12
#define MAX_TURNS_NAMED 6
#define MAX_TURNS_TOLD 200

typedef struct {
    const char *check, *turns;
    const char *manner;
} Step;

/* Each step is followed by its inverse, so that the cube is never far from its first state. */
static const Step steps[] = {
    { "face", "U", NULL },
    { "face", "R", NULL },
    { "face", "F", NULL },
    { "face", "D", NULL },
    { "face", "L", NULL },
    { "face", "B", NULL },
    { "half-turn", "F2", NULL },
    { "slice", "R L'", "In one movement, by holding those two sides and pushing the middle layer" },
    { "burst", "R U R' U'", "As fast as you can" },
};

static GString *inverse(const char *turns)
{
    GString *back = g_string_new(NULL);

    for (; *turns; turns++)
        g_string_prepend_c(back, sc_move_inverse(*turns));
    return back;
}

static gboolean is_pocket(const ScVerification *self)
{
    return self->frame.puzzle == SC_PUZZLE_2X2X2;
}

/* A 2×2×2 has no centres, and so no colours to name its faces by. */
static const char *name_face(const ScVerification *self, ScFace face)
{
    static const char *const layers[] = { "the top",   "the left", "the front",
                                          "the right", "the back", "the bottom" };

    return is_pocket(self) ? layers[face] : sc_face_color(face);
}

/* Such as "red clockwise, white anticlockwise (R U')". */
static char *describe(const ScVerification *self, const char *turns)
{
    static const char *const ways[] = { "", "clockwise", "by a half turn", "anticlockwise" };
    g_autofree char *notation =
        sc_moves_to_text((const ScMove *) turns, strnlen(turns, MAX_TURNS_TOLD));
    GString *text = g_string_new(NULL);

    for (gsize i = 0; turns[i] && i < MAX_TURNS_NAMED; i++)
        g_string_append_printf(text, "%s%s %s", i ? ", " : "",
                               name_face(self, sc_move_face(turns[i])),
                               ways[sc_move_turns(turns[i])]);
    g_string_append_printf(text, "%s (%s)", strlen(turns) > MAX_TURNS_NAMED ? " and so on" : "",
                           notation);
    return g_string_free(text, FALSE);
}

static char *describe_answer(const ScVerification *self)
{
    g_autofree char *told = describe(self, self->answer.told->str);

    if (self->answer.told->len == 0)
        return g_strdup("a new state without its turn");
    return g_strconcat(told, self->answer.is_live ? "" : " only on request", NULL);
}

/*
 * What is left of @asked after the quarter turns @told; -1 if they are something else. A half turn
 * may go either way, and turns of opposite faces may come in either order.
 */
static int count_left(const char *asked, const char *told)
{
    g_autoptr(GString) left = g_string_new(asked);

    for (; *told; told++) {
        ScFace face = sc_move_face(*told);
        gsize at = left->len > 1 && sc_move_face(left->str[0]) == sc_face_opposite(face);

        if (left->str[at] == (char) sc_move_new(face, 2))
            left->str[at] = *told;
        else if (left->str[at] == *told)
            g_string_erase(left, at, 1);
        else
            return -1;
    }
    return (int) left->len;
}

/* As count_left(). Someone who is asked again may first take back their @slip. */
static int count_left_now(const ScVerification *self, const char *asked, const char *slip)
{
    g_autoptr(GString) undoing = inverse(slip);
    const char *told = self->answer.told->str;
    int left = count_left(asked, told);

    return left < 0 && g_str_has_prefix(told, undoing->str) ? count_left(asked, told + undoing->len)
                                                            : left;
}

static gint64 answer_deadline_us(const ScVerification *self, int left)
{
    const ScAnswer *answer = &self->answer;
    gint64 rest_us = left == 0                       ? REST_IF_RIGHT_US
                     : left > 0 && answer->told->len ? REST_IF_BEGUN_US
                                                     : REST_IF_WRONG_US;

    if (!answer->latest_us)
        return answer->asked_us + SC_VERIFY_PATIENCE_US;

    /* Uneven, so that the steady pace of a program is not taken for the connection interval. */
    rest_us += SC_MS(17) * (json_array_get_length(self->asks) % 7);
    return MIN(answer->latest_us + rest_us, answer->asked_us + 2 * SC_VERIFY_PATIENCE_US);
}

/* Whatever came since the way was @before, the owner is taken to have made the turns @asked. */
static void believe_owner(ScVerification *self, const char *before, const char *asked)
{
    g_string_assign(self->made, before);
    sc_verification_add_made(self, asked);
}

/* Returns whether the answer is right. @slip is "" unless they are asked for again. */
static gboolean try_turns(ScVerification *self, const char *asked, const char *lead,
                          const char *manner, const char *slip, JsonObject **ask)
{
    g_autofree char *notation = sc_moves_to_text((const ScMove *) asked, strlen(asked));
    g_autofree char *words = describe(self, asked);
    g_autofree char *text =
        g_strdup_printf("%s%s%s %s.", lead, manner ?: "", manner ? ", turn" : "Turn", words);
    g_autofree char *made = g_strdup(self->made->str);
    int left = 1;

    *ask = sc_verification_ask(self, "turns", notation, text);
    if (self->by_key) {
        if (sc_verification_confirm(self, *ask))
            sc_verification_add_made(self, asked);
        return FALSE;
    }

    while (self->now_us < answer_deadline_us(self, left) &&
           sc_verification_wait(self, answer_deadline_us(self, left)) != SC_NEWS_END)
        left = count_left_now(self, asked, slip);

    if (self->answer.was_replaced || (self->answer.disagrees && self->answer.is_live))
        believe_owner(self, made, asked);
    return left == 0 && self->answer.is_live;
}

/* Returns the one turn that came both times in place of @asked, if there is one. */
static ScMove run_step(ScVerification *self, const Step *step, const char *asked, const char *lead)
{
    g_autofree char *made = g_strdup(self->made->str);
    g_autofree char *words = describe(self, asked);
    g_autofree char *slip = NULL, *first = NULL, *second = NULL;
    JsonObject *ask, *first_ask = NULL;
    gboolean is_right = try_turns(self, asked, lead, step->manner, "", &ask);

    if (!is_right && self->answer.latest_us && !self->is_cut_short) {
        g_autofree char *again = NULL;

        first_ask = ask;
        sc_verification_close(self, ask, "slip");
        slip = g_strdup(self->answer.told->str);
        first = describe_answer(self);
        again = g_strdup_printf("That came as %s. Once more, please. ", first);
        is_right = try_turns(self, asked, again, step->manner, slip, &ask);
    }

    if (self->by_key || (self->is_cut_short && !is_right))
        return SC_MOVE_NONE;
    if (!self->answer.latest_us) {
        sc_verification_fail_silent(self, ask, step->check, words);
        return SC_MOVE_NONE;
    }

    self->n_disagreements += self->answer.disagrees;
    sc_verification_close(self, ask, is_right ? "right" : "wrong");
    if (is_right) {
        sc_verification_check(self, step->check, SC_CHECK_OK, "Got %s.", words);
        return SC_MOVE_NONE;
    }

    second = describe_answer(self);
    if (g_strcmp0(first, second) != 0) {
        sc_verification_check(self, step->check, SC_CHECK_FAILED,
                              "Asked for %s. First came %s, and then %s.", words, first, second);
        return SC_MOVE_NONE;
    }

    /* The same twice is no slip, so the cube has been turned as it was asked. */
    sc_json_set_text(first_ask, "outcome", "wrong");
    believe_owner(self, made, asked);
    sc_verification_add_made(self, asked);
    sc_verification_check(self, step->check, SC_CHECK_FAILED, "Asked for %s, and twice came %s.",
                          words, second);
    return self->answer.told->len == 1 ? self->answer.told->str[0] : SC_MOVE_NONE;
}

void sc_verify_put_back(ScVerification *self)
{
    gboolean is_trusted = !self->has_failed;

    while (self->made->len && !self->is_cut_short && self->n_put_backs++ < MAX_PUT_BACKS) {
        g_autoptr(GString) back = inverse(self->made->str);
        g_autofree char *made = g_strdup(self->made->str);
        JsonObject *ask;
        gboolean is_right;

        g_string_truncate(back, MAX_AT_ONCE);
        is_right = try_turns(self, back->str, "This puts the cube back. ", NULL, "", &ask);
        if (self->by_key || self->is_cut_short)
            return;
        sc_verification_close(self, ask, is_right ? "right" : "slip");
        if (!self->answer.latest_us)
            return;
        if (!is_right && !is_trusted)
            believe_owner(self, made, back->str);
    }
}

void sc_verify_tell_way_back(ScVerification *self)
{
    g_autoptr(GString) back = inverse(self->made->str);
    g_autofree char *way = describe(self, back->str);

    if (back->len)
        sc_verification_check(self, "put-back", SC_CHECK_SKIPPED,
                              "To have the cube as it was, turn %s.", way);
}

/* @mistaken has what came for each face's clockwise turn, where that was twice the same. */
static void name_faults(ScVerification *self, const ScMove mistaken[SC_N_FACES])
{
    for (ScFace face = 0; face < SC_N_FACES; face++) {
        ScFace other = sc_move_face(mistaken[face]);

        if (mistaken[face] == sc_move_new(face, 3))
            sc_verification_check(self, "faces", SC_CHECK_FAILED,
                                  "The driver has the directions of %s (%c) reversed.",
                                  name_face(self, face), SC_FACE_LETTERS[face]);
        else if (other > face && mistaken[other] && sc_move_face(mistaken[other]) == face)
            sc_verification_check(self, "faces", SC_CHECK_FAILED,
                                  "The driver has %s (%c) and %s (%c) swapped.",
                                  name_face(self, face), SC_FACE_LETTERS[face],
                                  name_face(self, other), SC_FACE_LETTERS[other]);
    }
}

void sc_verify_turns(ScVerification *self)
{
    ScMove mistaken[SC_N_FACES] = { SC_MOVE_NONE };

    for (const Step *step = steps; step < steps + G_N_ELEMENTS(steps); step++) {
        g_autoptr(GByteArray) moves = sc_moves_parse(step->turns, NULL, NULL);
        g_autoptr(GString) there = g_string_new_len((char *) moves->data, moves->len);
        g_autoptr(GString) back = inverse(there->str);
        const char *lead = step > steps ? ""
                           : is_pocket(self)
                               ? "Hold the cube with its yellow, blue and orange corner at the "
                                 "bottom, back and left, the yellow sticker down. "
                               : "A face goes by the colour of its centre. ";
        ScMove came;

        if (self->is_cut_short)
            break;
        if (is_pocket(self) && strpbrk(step->turns, "DLB"))
            continue;

        came = run_step(self, step, there->str, lead);
        if (g_str_equal(step->check, "face"))
            mistaken[sc_move_face(there->str[0])] = came;
        if (!self->is_cut_short)
            run_step(self, step, back->str, "");
        sc_verify_put_back(self);
    }
    name_faults(self, mistaken);
}

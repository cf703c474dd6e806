/* SPDX-License-Identifier: MIT */
/* All that can be told of one solve. */

#include "analysis/review.h"

static gboolean turns_one_face(const ScSolve *solve, guint first, guint end)
{
    for (guint i = first + 1; i < end; i++) {
        if (sc_move_face(solve->moves[i]) != sc_move_face(solve->moves[first]))
            return FALSE;
    }
    return TRUE;
}

static const char *title_of(const ScStages *stages, const ScSolve *solve, guint stage)
{
    guint start = sc_stages_start(stages, stage), end = stages->ends[stage];

    if (stages->method == SC_METHOD_CFOP && stage < stages->n_complete && start < end) {
        if (stage == SC_CFOP_CROSS && stages->n_complete > 1 && stages->ends[1] == end)
            return stages->n_complete > 2 && stages->ends[2] == end ? "XX-cross" : "X-cross";
        if (stage == SC_CFOP_PLL && turns_one_face(solve, start, end))
            return "PLL skip";
    }
    return sc_methods[stages->method].stages[stage].title;
}

static void review_stage(ScReview *review, const ScSolve *solve, const ScHeld *held, guint stage)
{
    const ScStages *stages = &review->stages;
    guint start = sc_stages_start(stages, stage), end = stages->ends[stage];

    review->stage[stage] = (ScStageReview){
        .name = sc_methods[stages->method].stages[stage].name,
        .title = title_of(stages, solve, stage),
        .split = sc_stages_split(stages, solve, stage, stage),
        .moves = sc_held_text(held, start, end, TRUE),
        .stm = sc_held_count(held, start, end).stm,
    };
}

static void count_pauses(ScReview *review, const ScSolve *solve)
{
    for (guint i = 1; i < solve->n_turns; i++) {
        gint64 rest_ms = sc_solve_turn_ms(solve, i) - sc_solve_turn_ms(solve, i - 1);

        if (rest_ms >= SC_PAUSE_MS) {
            review->n_pauses++;
            review->paused_ms += rest_ms;
            review->longest_pause_ms = MAX(review->longest_pause_ms, rest_ms);
        }
    }
}

/* A line for the opening and for each stage, with its name as a comment. */
static char *commented_moves(const ScReview *review, const ScHeld *held)
{
    GString *text = g_string_new(NULL);

    if (*sc_held_opening(held))
        g_string_append_printf(text, "%s // Inspection", sc_held_opening(held));
    for (guint stage = 0; stage < review->n_stages; stage++) {
        g_autofree char *moves = sc_held_text(held, sc_stages_start(&review->stages, stage),
                                              review->stages.ends[stage], FALSE);

        if (*moves)
            g_string_append_printf(text, "%s%s // %s", text->len ? "\n" : "", moves,
                                   review->stage[stage].title);
    }
    return g_string_free(text, FALSE);
}

/* Primes are escaped too, or terminals would end the link at the first. */
static void append_parameter(GString *link, const char *name, const char *value)
{
    g_autofree char *escaped = g_uri_escape_string(value, " ", FALSE);

    g_string_append_printf(link, "%s=%s", name, g_strdelimit(escaped, " ", '+'));
}

static char *twizzle_link(ScPuzzle puzzle, const char *scramble, const char *moves)
{
    GString *link = g_string_new("https://alpha.twizzle.net/edit/");

    append_parameter(link, "?setup-alg", scramble);
    append_parameter(link, "&alg", moves);
    if (puzzle != SC_PUZZLE_3X3X3)
        append_parameter(link, "&puzzle", sc_puzzle_name(puzzle));
    return g_string_free(link, FALSE);
}

ScReview *sc_review_new(const ScSolve *solve, ScMethod method, const char *scramble)
{
    g_autofree char *commented = NULL;
    g_autoptr(ScHeld) held = NULL;
    ScReview *review;

    if (!solve->has_cube || solve->interrupted)
        return NULL;

    review = g_new0(ScReview, 1);
    if (sc_discipline_has_stages(solve->discipline)) {
        review->stages = sc_stages_find(solve, method);
        review->n_stages = sc_methods[review->stages.method].n_stages;
    }
    held = sc_held_new(solve, review->n_stages ? &review->stages : NULL);
    for (guint stage = 0; stage < review->n_stages; stage++)
        review_stage(review, solve, held, stage);
    review->as_held = sc_held_text(held, 0, solve->n_turns, TRUE);
    review->metrics = sc_held_count(held, 0, solve->n_turns);
    count_pauses(review, solve);

    commented = review->n_stages ? commented_moves(review, held) : g_strdup(review->as_held);
    review->link = twizzle_link(solve->discipline.puzzle, scramble, commented);
    return review;
}

void sc_review_free(ScReview *review)
{
    for (guint stage = 0; stage < review->n_stages; stage++)
        g_free(review->stage[stage].moves);
    g_free(review->as_held);
    g_free(review->link);
    g_free(review);
}

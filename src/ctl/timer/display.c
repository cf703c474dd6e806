/* SPDX-License-Identifier: MIT */
/* What the timer shows during an attempt. */

#include "ctl/timer/display.h"

#include "analysis/statistics.h"
#include "ctl/terminal.h"
#include "formats/moves.h"

#define STYLE_NEXT_MOVE "1;7"

/* For the phases that need neither scramble nor clock. */
static const char *instruction(const ScAttempt *attempt)
{
    if (attempt->phase == SC_ATTEMPT_RESTORING)
        return "Solve the cube to go on.";
    if (attempt->phase == SC_ATTEMPT_READY && attempt->discipline.blind)
        return "Press a key to start the clock, and again when you are done.";
    if (attempt->phase == SC_ATTEMPT_READY)
        return "The cube is scrambled. Your first turn starts the clock.";
    if (attempt->phase == SC_ATTEMPT_SCRAMBLING &&
        (attempt->guide.abandoned || attempt->guide.n_moves == 0))
        return attempt->discipline.blind ? "Scramble as you like, then press a key."
                                         : "Scramble as you like, then rest for two seconds.";
    return NULL;
}

static char *way_back_of(const ScGuide *guide)
{
    ScMove back[SC_GUIDE_MAX_DETOUR];

    return sc_moves_to_text(back, sc_guide_way_back(guide, back));
}

static const char *mistake_of(const ScGuide *guide)
{
    return guide->n_led_back ? "Too easy to be timed." : "Wrong turn.";
}

static gboolean is_memorising(const ScAttempt *attempt)
{
    return attempt->discipline.blind && attempt->solve.has_cube && attempt->solve.n_turns == 0;
}

void sc_append_label(GString *text, const char *label)
{
    sc_append_styled(text, SC_STYLE_DIM, "%-*s", SC_LABEL_WIDTH, label);
}

/* Moves that are done fade; without colour or room, they go. */
static void append_scramble(GString *text, const ScGuide *guide)
{
    g_autofree char *whole = sc_moves_to_text(guide->moves, guide->n_moves);
    gboolean keep_done =
        sc_terminal_has_color() && SC_LABEL_WIDTH + strlen(whole) < sc_terminal_size().columns;

    sc_append_label(text, "Scramble");
    for (guint i = keep_done ? 0 : guide->n_done; i < guide->n_moves; i++) {
        const char *style = i < guide->n_done ? SC_STYLE_DIM : NULL;

        sc_append_styled(text, i == guide->n_done ? STYLE_NEXT_MOVE : style, "%s",
                         sc_move_name(guide->moves[i]));
        g_string_append_c(text, ' ');
    }
}

static void append_inspection(GString *text, const ScAttempt *attempt, gint64 elapsed_ms)
{
    int penalty = sc_attempt_inspection_penalty(attempt, elapsed_ms);
    gint64 limit_ms = attempt->inspection_limit_ms;

    sc_append_label(text, "Inspect");
    if (penalty)
        sc_append_styled(text, SC_STYLE_BAD, penalty == SC_DNF ? "DNF" : "+2");
    else
        sc_append_styled(text, SC_STYLE_WARNING, "%d",
                         (int) ((limit_ms ? limit_ms - elapsed_ms + 999 : elapsed_ms) / 1000));
    sc_append_styled(text, SC_STYLE_DIM, "   Your first turn starts the clock.");
}

char *sc_display_live_line(const ScAttempt *attempt, gint64 now_us)
{
    g_autofree char *way_back = way_back_of(&attempt->guide);
    gint64 elapsed_ms = MAX(now_us - attempt->since_us, 0) / 1000;
    GString *text = g_string_new(instruction(attempt));

    if (text->len > 0)
        return g_string_free(text, FALSE);

    if (attempt->phase == SC_ATTEMPT_SCRAMBLING) {
        append_scramble(text, &attempt->guide);
        if (*way_back) {
            g_string_append_printf(text, "\n%s Go back with ", mistake_of(&attempt->guide));
            sc_append_styled(text, SC_STYLE_BAD, "%s", way_back);
        }
    } else if (attempt->phase == SC_ATTEMPT_INSPECTING) {
        append_inspection(text, attempt, elapsed_ms);
    } else if (attempt->phase == SC_ATTEMPT_SOLVING) {
        ScTimeText time = sc_time_format(elapsed_ms);
        char *point = strchr(time.text, '.');

        if (point)
            point[2] = '\0'; /* hundredths would only flicker */
        sc_append_label(text, is_memorising(attempt) ? "Memorise" : "Solving");
        sc_append_styled(text, SC_STYLE_BOLD, "%s", time.text);
        sc_append_styled(text, SC_STYLE_DIM, "   Esc gives up.");
    }
    return g_string_free(text, FALSE);
}

char *sc_display_plain_line(const ScAttempt *attempt)
{
    const ScGuide *guide = &attempt->guide;
    g_autofree char *way_back = way_back_of(guide);
    g_autofree char *rest =
        sc_moves_to_text(guide->moves + guide->n_done, guide->n_moves - guide->n_done);

    if (instruction(attempt))
        return g_strdup(instruction(attempt));
    if (attempt->phase == SC_ATTEMPT_INSPECTING)
        return g_strdup("Inspect. Your first turn starts the clock.");
    if (attempt->phase == SC_ATTEMPT_SOLVING)
        return g_strdup(is_memorising(attempt) ? "Memorise." : "Solving.");
    if (attempt->phase != SC_ATTEMPT_SCRAMBLING)
        return NULL;
    if (*way_back)
        return g_strdup_printf("%s Go back with %s and go on with %s", mistake_of(guide), way_back,
                               rest);
    return guide->n_done == 0 ? g_strdup_printf("%-*s%s", SC_LABEL_WIDTH, "Scramble", rest) : NULL;
}

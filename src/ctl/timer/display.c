/* SPDX-License-Identifier: MIT */
/* What the timer shows. */

#include "ctl/timer/display.h"

#include <stdio.h>

#include "ctl/terminal.h"
#include "formats/moves.h"

#define LABEL_WIDTH 10
#define SPLIT_WIDTH 26
#define STYLE_NEXT_MOVE "1;7"

/* For the phases that need neither scramble nor clock. */
static const char *instruction(const ScAttempt *attempt)
{
    if (attempt->phase == SC_ATTEMPT_RESTORING)
        return "Solve the cube to go on.";
    if (attempt->phase == SC_ATTEMPT_READY)
        return "The cube is scrambled. Your first turn starts the clock.";
    if (attempt->phase == SC_ATTEMPT_SCRAMBLING &&
        (attempt->guide.abandoned || attempt->guide.n_moves == 0))
        return "Scramble as you like, then rest for two seconds.";
    return NULL;
}

static void append_label(GString *text, const char *label)
{
    sc_append_styled(text, SC_STYLE_DIM, "%-*s", LABEL_WIDTH, label);
}

/* Moves that are done fade; without colour or room, they go. */
static void append_scramble(GString *text, const ScGuide *guide)
{
    g_autofree char *whole = sc_moves_to_text(guide->moves, guide->n_moves);
    gboolean keep_done =
        sc_terminal_has_color() && LABEL_WIDTH + strlen(whole) < sc_terminal_size().columns;

    append_label(text, "Scramble");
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

    append_label(text, "Inspect");
    if (penalty)
        sc_append_styled(text, SC_STYLE_BAD, penalty == SC_DNF ? "DNF" : "+2");
    else
        sc_append_styled(text, SC_STYLE_WARNING, "%d",
                         (int) ((limit_ms ? limit_ms - elapsed_ms + 999 : elapsed_ms) / 1000));
    sc_append_styled(text, SC_STYLE_DIM, "   Your first turn starts the clock.");
}

char *sc_display_live_line(const ScAttempt *attempt, gint64 now_us)
{
    g_autofree char *way_back = sc_guide_way_back(&attempt->guide);
    gint64 elapsed_ms = MAX(now_us - attempt->since_us, 0) / 1000;
    GString *text = g_string_new(instruction(attempt));

    if (text->len > 0)
        return g_string_free(text, FALSE);

    if (attempt->phase == SC_ATTEMPT_SCRAMBLING && *way_back) {
        g_string_append(text, "Wrong turn. Go back with ");
        sc_append_styled(text, SC_STYLE_BAD, "%s", way_back);
    } else if (attempt->phase == SC_ATTEMPT_SCRAMBLING) {
        append_scramble(text, &attempt->guide);
    } else if (attempt->phase == SC_ATTEMPT_INSPECTING) {
        append_inspection(text, attempt, elapsed_ms);
    } else if (attempt->phase == SC_ATTEMPT_SOLVING) {
        ScTimeText time = sc_time_format(elapsed_ms);

        append_label(text, "Solving");
        sc_append_styled(text, SC_STYLE_BOLD, "%.*s", (int) strlen(time.text) - 2, time.text);
    }
    return g_string_free(text, FALSE);
}

char *sc_display_plain_line(const ScAttempt *attempt)
{
    const ScGuide *guide = &attempt->guide;
    g_autofree char *way_back = sc_guide_way_back(guide);
    g_autofree char *rest =
        sc_moves_to_text(guide->moves + guide->n_done, guide->n_moves - guide->n_done);

    if (instruction(attempt))
        return g_strdup(instruction(attempt));
    if (attempt->phase == SC_ATTEMPT_INSPECTING)
        return g_strdup("Inspect. Your first turn starts the clock.");
    if (attempt->phase == SC_ATTEMPT_SOLVING)
        return g_strdup("Solving.");
    if (attempt->phase != SC_ATTEMPT_SCRAMBLING)
        return NULL;
    if (*way_back)
        return g_strdup_printf("Wrong turn. Go back with %s and go on with %s", way_back, rest);
    return guide->n_done == 0 ? g_strdup_printf("%-*s%s", LABEL_WIDTH, "Scramble", rest) : NULL;
}

static void append_averages(GString *text, const ScResults *results)
{
    append_label(text, "Averages");
    g_string_append_printf(text, "ao5 %s   ao12 %s\n",
                           sc_time_format(sc_results_average_ms(results, 5)).text,
                           sc_time_format(sc_results_average_ms(results, 12)).text);
}

static void append_result(GString *text, JsonObject *solve)
{
    gint64 result_ms = json_object_get_int_member(solve, "result_ms");
    gint64 penalty_ms = json_object_get_int_member(solve, "penalty_ms");
    ScTimeText time = sc_time_format(json_object_get_int_member(solve, "time_ms"));

    append_label(text, "Time");
    sc_append_styled(text, result_ms == SC_DNF ? SC_STYLE_BAD : SC_STYLE_BOLD ";" SC_STYLE_GOOD,
                     "%s", sc_time_format(result_ms).text);
    if (result_ms == SC_DNF)
        g_string_append_printf(text, " (%s)", time.text);
    else if (penalty_ms)
        g_string_append_printf(text, " (%s +%d)", time.text, (int) (penalty_ms / 1000));
    if (json_object_has_member(solve, "turns"))
        g_string_append_printf(text, "   %d turns, %.2f a second",
                               (int) json_object_get_int_member(solve, "turns"),
                               json_object_get_double_member(solve, "tps"));
    if (json_object_has_member(solve, "cross"))
        g_string_append_printf(text, ", %s cross", json_object_get_string_member(solve, "cross"));
    g_string_append_c(text, '\n');
}

/* Breaks between moves, where the terminal would break within one. */
static void append_wrapped(GString *text, const char *moves, guint indent)
{
    g_auto(GStrv) words = g_strsplit(moves, " ", -1);
    gsize columns = sc_terminal_is_live() ? sc_terminal_size().columns : G_MAXSIZE;
    gsize column = indent;

    for (char **word = words; *word; word++) {
        if (word > words && column + 1 + strlen(*word) >= columns) {
            g_string_append_printf(text, "\n%*s", indent, "");
            column = indent;
        } else if (word > words) {
            g_string_append_c(text, ' ');
            column++;
        }
        g_string_append(text, *word);
        column += strlen(*word);
    }
    g_string_append_c(text, '\n');
}

static void append_split(JsonArray *splits, guint index, JsonNode *node, gpointer text)
{
    JsonObject *split = json_node_get_object(node);
    g_autofree char *label = g_ascii_strup(json_object_get_string_member(split, "stage"), -1);
    int turns = (int) json_object_get_int_member(split, "turns");

    append_label(text, index == 0 ? "Cross" : label);
    if (turns == 0) {
        g_string_append(text, "skipped\n");
        return;
    }
    g_string_append_printf(text, "%-9s%3d    ",
                           sc_time_format(json_object_get_int_member(split, "time_ms")).text,
                           turns);
    append_wrapped(text, json_object_get_string_member(split, "reconstruction"), SPLIT_WIDTH);
}

void sc_display_solve(JsonObject *solve, const ScResults *results)
{
    const char *interrupted = json_object_get_string_member(solve, "interrupted");
    const char *scramble = json_object_get_string_member(solve, "scramble");
    g_autoptr(GString) text = g_string_new(NULL);

    append_result(text, solve);
    if (interrupted) {
        append_label(text, "");
        sc_append_styled(text, SC_STYLE_WARNING, "Interrupted (%s), so it is not in the averages.",
                         interrupted);
        g_string_append_c(text, '\n');
    }
    if (scramble) {
        append_label(text, "From");
        append_wrapped(text, scramble, LABEL_WIDTH);
    }
    if (json_object_has_member(solve, "splits"))
        json_array_foreach_element(json_object_get_array_member(solve, "splits"), append_split,
                                   text);
    append_averages(text, results);
    if (json_object_has_member(solve, "twizzle_url")) {
        append_label(text, "Replay");
        sc_append_styled(text, SC_STYLE_DIM, "%s",
                         json_object_get_string_member(solve, "twizzle_url"));
        g_string_append_c(text, '\n');
    }
    puts(text->str);
}

void sc_display_history(const ScResults *results)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) times = g_string_new(results->count ? NULL : "none yet");

    for (guint i = results->count; i-- > 0;)
        g_string_append_printf(times, "%s%s", sc_time_format(results->results_ms[i]).text,
                               i ? " " : "");
    append_label(text, "Latest");
    append_wrapped(text, times->str, LABEL_WIDTH);
    append_averages(text, results);
    fputs(text->str, stdout);
}

/* SPDX-License-Identifier: MIT */
/* Prints a solve, and the history of solves. */

#include "ctl/timer/results.h"

#include "ctl/terminal.h"
#include "ctl/timer/display.h"

#define TIME_WIDTH 8
#define TURNS_WIDTH 6
#define MOVES_COLUMN (SC_LABEL_WIDTH + 3 * TIME_WIDTH + TURNS_WIDTH)
#define TREND_WIDTH 50
#define TREND_HEIGHT 4

/* OSC 8, with the address and then the text. */
#define HYPERLINK "\033]8;;%s\033\\%s\033]8;;\033\\"

static void append_time(GString *text, gint64 time_ms)
{
    g_string_append_printf(text, "%-*s ", TIME_WIDTH - 1, sc_time_format(time_ms).text);
}

static void append_stage_heading(GString *text, const char *label, const char *turns,
                                 const char *rest)
{
    sc_append_label(text, label);
    sc_append_styled(text, SC_STYLE_DIM, "%-*s%-*s%-*s%-*s%s", TIME_WIDTH, "time", TIME_WIDTH,
                     "recog.", TIME_WIDTH, "exec.", TURNS_WIDTH, turns, rest);
    g_string_append_c(text, '\n');
}

static void append_stage_times(GString *text, gint64 time_ms, gint64 recognition_ms)
{
    append_time(text, time_ms);
    append_time(text, recognition_ms);
    append_time(text, time_ms - recognition_ms);
}

static const char *mark(gint64 result_ms, gboolean estimated)
{
    return estimated && result_ms != SC_DNF ? "~" : "";
}

static void append_result(GString *text, const char *label, gint64 time_ms, guint penalty_ms,
                          gboolean dnf, gboolean estimated)
{
    gint64 result_ms = dnf ? SC_DNF : time_ms + penalty_ms;

    sc_append_label(text, label);
    sc_append_styled(text, dnf ? SC_STYLE_BAD : SC_STYLE_BOLD ";" SC_STYLE_GOOD, "%s%s",
                     mark(result_ms, estimated), sc_time_format(result_ms).text);
    if (dnf)
        g_string_append_printf(text, " (%s)", sc_time_format(time_ms).text);
    else if (penalty_ms)
        g_string_append_printf(text, " (%s +%u)", sc_time_format(time_ms).text, penalty_ms / 1000);
}

static void append_heading(GString *text, const ScSolve *solve)
{
    gint64 turning_ms = solve->time_ms - (solve->discipline.blind ? sc_solve_memo_ms(solve) : 0);
    guint quarters = 0;

    append_result(text, "Time", solve->time_ms, solve->penalty_ms, solve->dnf, solve->estimated);
    for (guint i = 0; i < solve->n_turns; i++)
        quarters += sc_move_turns(solve->moves[i]) == 2 ? 2 : 1;
    if (solve->has_cube)
        g_string_append_printf(text, "   %u turns (QTM), %.2f a second", quarters,
                               turning_ms ? quarters * 1e3 / (double) turning_ms : 0);
    g_string_append_c(text, '\n');

    if (solve->has_cube && solve->discipline.blind) {
        sc_append_label(text, "Memo");
        g_string_append_printf(text, "%s, then %s to solve\n",
                               sc_time_format(sc_solve_memo_ms(solve)).text,
                               sc_time_format(turning_ms).text);
    }
}

static void append_stages(GString *text, const ScReview *review)
{
    const ScStages *stages = &review->stages;
    const char *down = sc_stages_color(stages, SC_FACE_D);
    g_autofree char *colors =
        stages->method == SC_METHOD_CFOP
            ? g_strdup_printf("%s cross", down)
            : g_strdup_printf("%s down, %s left", down, sc_stages_color(stages, SC_FACE_L));

    append_stage_heading(text, sc_methods[stages->method].name.title, "STM", colors);
    for (const ScStageReview *at = review->stage; at < review->stage + review->n_stages; at++) {
        sc_append_label(text, at->title);
        if (at->split.turns == 0) {
            g_string_append(text, at < review->stage + stages->n_complete ? "skipped\n" : "-\n");
            continue;
        }
        append_stage_times(text, at->split.time_ms, at->split.recognition_ms);
        g_string_append_printf(text, "%-*u", TURNS_WIDTH, at->stm);
        sc_append_wrapped(text, at->moves, MOVES_COLUMN);
    }
}

static void append_review(GString *text, const ScReview *review)
{
    const ScMetrics *count = &review->metrics;

    sc_append_label(text, "Turns");
    g_string_append_printf(text, "%u STM, %u HTM, %u ETM\n", count->stm, count->htm, count->etm);
    sc_append_label(text, "Pauses");
    if (review->n_pauses)
        g_string_append_printf(text, "%u, together %s, the longest %s\n", review->n_pauses,
                               sc_time_format(review->paused_ms).text,
                               sc_time_format(review->longest_pause_ms).text);
    else
        g_string_append(text, "none\n");

    if (review->n_stages) {
        append_stages(text, review);
    } else {
        sc_append_label(text, "Moves");
        sc_append_wrapped(text, review->as_held, SC_LABEL_WIDTH);
    }
}

static void append_latest_averages(GString *text, const ScHistory *history)
{
    const char *gap = "";

    sc_append_label(text, "Averages");
    for (const ScAverageKind *kind = sc_history_averages(history); kind->count <= SC_N_LATEST;
         kind++, gap = "   ") {
        ScAverage average = sc_average(history->results_ms, kind->count, SC_PRECISION_WCA);

        g_string_append_printf(text, "%s%s %s", gap, kind->name,
                               sc_time_format(average.latest_ms).text);
    }
    g_string_append_c(text, '\n');
}

void sc_print_solve(const ScSolve *solve, const ScReview *review, const char *scramble,
                    const ScHistory *history)
{
    g_autoptr(GString) text = g_string_new(NULL);

    append_heading(text, solve);
    if (solve->interrupted) {
        sc_append_label(text, "");
        sc_append_styled(text, SC_STYLE_WARNING, "Interrupted (%s), so it is not in the averages.",
                         solve->interrupted);
        g_string_append_c(text, '\n');
    }
    if (*scramble) {
        sc_append_label(text, "From");
        sc_append_wrapped(text, scramble, SC_LABEL_WIDTH);
    }
    if (review)
        append_review(text, review);
    append_latest_averages(text, history);
    if (review) {
        sc_append_label(text, "Replay");
        if (sc_terminal_is_live())
            g_string_append_printf(text, HYPERLINK "\n", review->link, "Watch it at twizzle.net");
        else
            g_string_append_printf(text, "%s\n", review->link);
    }
    puts(text->str);
}

void sc_print_amended(FILE *stream, const ScLastSolve *last)
{
    const ScSolveRecord *solve = &last->solve;
    g_autoptr(GString) text = g_string_new(NULL);

    append_result(text, last->ruling.deleted ? "Deleted" : "Corrected", solve->time_ms,
                  solve->penalty_ms, solve->result_ms == SC_DNF, solve->estimated);
    g_string_append_c(text, '\n');
    append_latest_averages(text, last->history);
    fputs(text->str, stream);
}

static ScTimeText format_result(const ScHistory *history, guint index)
{
    gint64 result_ms = g_array_index(history->results_ms, gint64, index);
    ScTimeText shown;

    g_strlcpy(shown.text, mark(result_ms, history->estimated->data[index]), sizeof shown.text);
    g_strlcat(shown.text, sc_time_format(result_ms).text, sizeof shown.text);
    return shown;
}

static void append_latest_results(GString *text, const ScHistory *history)
{
    const GArray *results = history->results_ms;
    g_autoptr(GString) times = g_string_new(results->len ? NULL : "none yet");

    for (guint i = results->len - MIN(results->len, SC_N_LATEST); i < results->len; i++)
        g_string_append_printf(times, "%s%s", times->len ? " " : "",
                               format_result(history, i).text);
    sc_append_label(text, "Latest");
    sc_append_wrapped(text, times->str, SC_LABEL_WIDTH);
}

static void append_average(GString *text, const GArray *results, const char *name, guint count)
{
    ScAverage average = sc_average(results, count, SC_PRECISION_WCA);

    sc_append_label(text, name);
    append_time(text, average.latest_ms);
    g_string_append_printf(text, "%s\n", sc_time_format(average.best_ms).text);
}

static void append_means(GString *text, const ScHistory *history, ScMethod method)
{
    const ScMethodInfo *info = &sc_methods[method];
    g_autofree char *count = g_strdup_printf("means of %u", history->sums[method].n_solves);

    g_string_append_c(text, '\n');
    append_stage_heading(text, info->name.title, "turns", count);
    for (guint stage = 0; stage < info->n_stages; stage++) {
        ScStageMean mean = sc_history_stage_mean(history, method, stage);

        sc_append_label(text, info->stages[stage].title);
        append_stage_times(text, mean.time_ms, mean.recognition_ms);
        g_string_append_printf(text, "%.1f\n", mean.turns);
    }
}

/* One row's share of a bar, which has @eighths left from that row up. */
static const char *bar_cell(gint64 eighths)
{
    static const char *const blocks[] = { " ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█" };
    static const char *const plain[] = { " ", "_", "_", ".", ".", "o", "o", "#", "#" };

    return (g_get_charset(NULL) ? blocks : plain)[CLAMP(eighths, 0, 8)];
}

static void append_trend(GString *text, const GArray *results)
{
    gint64 medians_ms[TREND_WIDTH], low = G_MAXINT64, high = SC_DNF;
    guint width = sc_trend(results, medians_ms, TREND_WIDTH);

    for (guint i = 0; i < width; i++) {
        high = MAX(high, medians_ms[i]);
        low = medians_ms[i] == SC_DNF ? low : MIN(low, medians_ms[i]);
    }
    if (width < 2 || high == SC_DNF)
        return;

    g_string_append_c(text, '\n');
    for (int row = TREND_HEIGHT - 1; row >= 0; row--) {
        sc_append_label(text, row == TREND_HEIGHT - 1 ? "Trend" : "");
        if (row == 0 || row == TREND_HEIGHT - 1)
            append_time(text, row ? high : low);
        else
            g_string_append_printf(text, "%*s", TIME_WIDTH, "");
        for (guint i = 0; i < width; i++) {
            gint64 eighths =
                1 + (medians_ms[i] - low) * (8 * TREND_HEIGHT - 1) / MAX(high - low, 1);

            g_string_append(text, bar_cell(medians_ms[i] == SC_DNF ? 0 : eighths - 8 * row));
        }
        g_string_append_c(text, '\n');
    }
}

void sc_print_history(const ScHistory *history)
{
    const GArray *results = history->results_ms;
    g_autoptr(GString) text = g_string_new(NULL);

    sc_append_label(text, "Solves");
    g_string_append_printf(text, "%u, of which %u DNF\n", results->len, history->n_dnfs);
    append_latest_results(text, history);

    g_string_append_c(text, '\n');
    sc_append_styled(text, SC_STYLE_DIM, "%*s%-*s%s", SC_LABEL_WIDTH, "", TIME_WIDTH, "latest",
                     "best");
    g_string_append_c(text, '\n');
    sc_append_label(text, "Single");
    g_string_append_printf(text, "%-*s %s\n", TIME_WIDTH - 1,
                           results->len ? format_result(history, results->len - 1).text : "-",
                           sc_time_format(sc_history_best_ms(history)).text);
    for (const ScAverageKind *kind = sc_history_averages(history); kind->name; kind++)
        append_average(text, results, kind->name, kind->count);

    for (ScMethod method = 0; method < SC_N_METHODS; method++) {
        if (history->sums[method].n_solves)
            append_means(text, history, method);
    }
    append_trend(text, results);
    fputs(text->str, stdout);
}

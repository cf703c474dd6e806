/* SPDX-License-Identifier: MIT */
/*
 * Moves as held.
 *
 * Sensors cannot tell L from r, nor R with L' from M: the difference is whether the centres went
 * along. So each step has two readings, which leave the cube in different holds. All paths through
 * the 24 holds are weighed (Viterbi's algorithm), by how easy their moves are on the hands and how
 * well they agree with the gyroscope and the method, and the cheapest is written.
 */

#include "analysis/held.h"

#include "analysis/gyro.h"

#define NEVER 100000

/* What each move costs, by the place in the hands of the face that the sensors saw turn. */
typedef struct {
    guint face[SC_N_FACES], wide[SC_N_FACES], slice[SC_N_FACES];
    guint apart[SC_N_FACES]; /* for opposite faces that turn at once and are no slice */
    guint level_left; /* unless 0: in place of face[L], in the hold that the last stage ended in */
    guint rotation;
    guint askew; /* for each stage that ends in a hold that its method does not use */
} Habits;

/* clang-format off */
/*                U      L      F      R      B      D */
static const Habits plain_habits = {
    .wide  = { NEVER, NEVER, NEVER, NEVER, NEVER, NEVER },
    .apart = { NEVER, NEVER, NEVER, NEVER, NEVER, NEVER },
    .rotation = NEVER,
};

/* The front is unknown, so the sides are alike. A wide turn is mostly what undoes a slice. */
static const Habits cfop_habits = {
    .face  = {     0,     4,     4,     4,     4,     4 },
    .wide  = { NEVER,    24,    24,    24,    24, NEVER },
    .slice = {    12,     4,     4,     4,     4,    12 },
    .apart = {     4,    40,    40,    40,    40,     4 },
    .rotation = NEVER, .askew = 100,
};

/* With the blocks level, L is as easy as r: what counts is whether the hands can stay on U. */
static const Habits roux_habits = {
    .face  = {     0,     8,     4,     1,     6,     3 },
    .wide  = {    10,     2,    10,     9,     9,     7 },
    .slice = {     4,     1,     8,     1,     8,     4 },
    .apart = {    14,    14,    14,    14,    14,    14 },
    .level_left = 2, .rotation = NEVER, .askew = 100,
};

/* A right-handed cuber's, which decides the heading where no scramble does. */
static const Habits gyro_habits = {
    .face  = {     0,     2,     2,     1,     5,     3 },
    .wide  = {     7,     4,     9,     5,     6,     7 },
    .slice = {     4,     1,     4,     1,     4,     4 },
    .apart = {     4,    14,    10,    14,    10,     4 },
    .rotation = 20, .askew = 10,
};
/* clang-format on */

/* For a hold that the gyroscope did not see. One such turn is a wobble, and two are a rotation. */
#define UNSEEN 17

/* For taking another way to be up than the gyroscope says. Its heading says nothing. */
#define TILTED 8

/* One turn, or the turns that may be a slice. */
typedef struct {
    guint first, length;
    ScMove move;    /* the first face, by as much as it turns in all */
    gboolean again; /* the second half of a half turn, which is no new effort */
    ScRotationSet seen_before, seen_after;
    ScRotationSet upright; /* all, unless a stage ends here */
    ScRotationSet level;   /* that of the stage before */
    gboolean first_slice;
} Step;

/* How a step was made. */
typedef struct {
    ScRotation hold;
    gboolean with_centers; /* as a wide turn or a slice */
} Choice;

typedef struct {
    const Habits *habits;
    GArray *steps;
    ScRotationSet starts;
    ScPuzzle puzzle;
    guint wide_from; /* no wide turn is guessed before this turn */
} Problem;

/* One move as it is written. */
typedef struct {
    guint turn; /* the first that it stands for */
    ScRotation rotation_before;
    char letter;
    guint amount;
} Token;

struct ScHeld {
    ScRotation opening;
    GArray *tokens;
};

static Step read_step(const ScSolve *solve, guint first, guint end)
{
    guint length = sc_solve_slice_length(solve, first, end, SC_SLICE_GAP_US), turns = 0;
    ScFace face = sc_move_face(solve->moves[first]);

    length = MAX(length, 1);
    for (guint i = first; i < first + length; i++)
        turns += sc_move_face(solve->moves[i]) == face ? sc_move_turns(solve->moves[i]) : 0;
    return (Step){
        .first = first,
        .length = length,
        .move = sc_move_new(face, turns % 4),
        .again = length == 1 && first > 0 && solve->moves[first - 1] == solve->moves[first],
        .seen_before = SC_ALL_ROTATIONS,
        .seen_after = SC_ALL_ROTATIONS,
        .upright = SC_ALL_ROTATIONS,
    };
}

static GArray *read_steps(const ScSolve *solve, const ScStages *stages, const ScGyro *gyro)
{
    GArray *steps = g_array_sized_new(FALSE, FALSE, sizeof(Step), solve->n_turns);

    for (guint first = 0, stage = 0, n_slices = 0; first < solve->n_turns;) {
        Step step;

        while (stages && stages->ends[stage] <= first)
            stage++;
        step = read_step(solve, first, stages ? stages->ends[stage] : solve->n_turns);
        step.level = stages && stage > 0 ? stages->upright[stage - 1] : 0;
        step.first_slice = step.length > 1 && n_slices++ == 0;
        /* Any opening is free, so it would swallow a first wide turn if that had begun. */
        if (gyro)
            step.seen_before =
                sc_gyro_before(gyro, solve->times_us[first] - (first ? 0 : SC_GYRO_LEAD_US));
        first += step.length;
        /* The samples end with the last turn, so a last slice is given the benefit of the doubt. */
        if (gyro && (first < solve->n_turns || step.length == 1))
            step.seen_after = sc_gyro_after(gyro, solve->times_us[first - 1]);
        if (stages && stage < stages->n_complete && first == stages->ends[stage])
            step.upright = stages->upright[stage];
        g_array_append_val(steps, step);
    }
    return steps;
}

static gboolean is_in(ScRotationSet set, ScRotation rotation)
{
    return set >> rotation & 1;
}

static guint effort(const Problem *problem, const Step *step, Choice choice)
{
    const Habits *habits = problem->habits;
    ScFace place = sc_rotations()->to[choice.hold][sc_move_face(step->move)];
    ScMove move = sc_move_new(place, sc_move_turns(step->move));
    gboolean is_m = move == sc_move_new(SC_FACE_R, 1) || move == sc_move_new(SC_FACE_L, 3);

    /* From behind, M' M is M M', but fingers rather begin with M'. */
    if (step->length > 1 && choice.with_centers)
        return habits->slice[place] + (step->first_slice && is_m);
    if (step->length > 1)
        return habits->apart[place];
    if (choice.with_centers && step->first < problem->wide_from)
        return NEVER;
    if (choice.with_centers)
        return habits->wide[place] -
               (step->again ? MIN(habits->wide[place], habits->face[place]) : 0);
    if (step->again)
        return 0;
    return place == SC_FACE_L && habits->level_left && is_in(step->level, choice.hold)
               ? habits->level_left
               : habits->face[place];
}

/* Where the centres go along, the face that the sensors saw turning has in fact stood still. */
static ScRotation hold_after(const ScRotations *rotations, const Step *step, Choice choice)
{
    ScRotation turn = rotations->with_move[sc_move_inverse(step->move)];

    return choice.with_centers ? rotations->product[turn][choice.hold] : choice.hold;
}

/* The cheapest way to each hold after a step. */
typedef struct {
    struct {
        Choice choice;
        ScRotation previous;
    } to[SC_N_ROTATIONS];
} Ways;

static ScRotation cheapest(const guint costs[SC_N_ROTATIONS])
{
    ScRotation best = 0;

    for (guint hold = 1; hold < SC_N_ROTATIONS; hold++)
        best = costs[hold] < costs[best] ? hold : best;
    return best;
}

static void take_step(const Problem *problem, const Step *step, ScRotation to_gyro,
                      guint costs[SC_N_ROTATIONS], Ways *ways)
{
    const ScRotations *rotations = sc_rotations();
    ScRotation best = cheapest(costs);
    guint rotated = costs[best] + problem->habits->rotation, next[SC_N_ROTATIONS];

    memset(next, 0xff, sizeof next);
    for (guint hold = 0; hold < SC_N_ROTATIONS; hold++) {
        guint so_far = MIN(costs[hold], rotated) +
                       UNSEEN * !is_in(step->seen_before, rotations->product[hold][to_gyro]);

        for (int with_centers = FALSE; with_centers <= TRUE; with_centers++) {
            Choice choice = { hold, with_centers };
            ScRotation after = hold_after(rotations, step, choice);
            guint cost = so_far + effort(problem, step, choice) +
                         UNSEEN * !is_in(step->seen_after, rotations->product[after][to_gyro]) +
                         problem->habits->askew * !is_in(step->upright, after);

            if (cost < next[after]) {
                next[after] = cost;
                ways->to[after].choice = choice;
                ways->to[after].previous = rotated < costs[hold] ? best : hold;
            }
        }
    }
    memcpy(costs, next, sizeof next);
}

/* Fills @path and returns its cost. @to_gyro turns the cuber's holds into the gyroscope's. */
static guint find_path(const Problem *problem, ScRotation to_gyro, Choice *path)
{
    guint n_steps = problem->steps->len, costs[SC_N_ROTATIONS], cost;
    g_autofree Ways *ways = g_new0(Ways, n_steps);
    ScRotation hold;

    for (hold = 0; hold < SC_N_ROTATIONS; hold++)
        costs[hold] = is_in(problem->starts, hold) ? 0 : problem->habits->rotation;
    for (guint i = 0; i < n_steps; i++)
        take_step(problem, &g_array_index(problem->steps, Step, i), to_gyro, costs, &ways[i]);

    hold = cheapest(costs);
    cost = costs[hold];
    for (guint i = n_steps; i-- > 0; hold = ways[i].to[hold].previous)
        path[i] = ways[i].to[hold].choice;
    return cost;
}

/* Where the cuber sits, for the gyroscope. */
static ScRotation find_seat(const Problem *problem, Choice *scratch)
{
    guint costs[SC_N_ROTATIONS];

    for (guint seat = 0; seat < SC_N_ROTATIONS; seat++)
        costs[seat] = find_path(problem, seat, scratch) +
                      TILTED * (sc_rotations()->to[seat][SC_FACE_U] != SC_FACE_U);
    return cheapest(costs);
}

/* R R becomes R2 unless @apart, but R R' stays: a reconstruction shows the mistakes too. */
static void add_token(GArray *tokens, Token token, gboolean apart)
{
    Token *last = tokens->len ? &g_array_index(tokens, Token, tokens->len - 1) : NULL;

    if (last && !apart && !token.rotation_before && token.letter == last->letter &&
        token.amount == last->amount && token.amount != 2)
        last->amount = 2;
    else
        g_array_append_val(tokens, token);
}

static void write_step(GArray *tokens, ScPuzzle puzzle, const Step *step, Choice choice,
                       ScRotation rotation, gboolean apart)
{
    ScFace place = sc_rotations()->to[choice.hold][sc_move_face(step->move)];
    ScFace opposite = sc_face_opposite(place);
    Token token = { step->first, rotation, SC_FACE_LETTERS[place], sc_move_turns(step->move) };

    if (choice.with_centers && step->length == 1) {
        /* A 2×2×2's gyroscope goes with one corner, so there this is the other face's turn. */
        token.letter = (puzzle == SC_PUZZLE_2X2X2 ? SC_FACE_LETTERS : "ulfrbd")[opposite];
    } else if (choice.with_centers) {
        /* M, E and S turn as L, D and F do. */
        token.letter = "EMSMSE"[place];
        if (place == SC_FACE_L || place == SC_FACE_D || place == SC_FACE_F)
            token.amount = 4 - token.amount;
    } else if (step->length > 1) {
        add_token(tokens, token, apart);
        token = (Token){ step->first, 0, SC_FACE_LETTERS[opposite], 4 - token.amount };
    }
    add_token(tokens, token, apart);
}

static gboolean starts_stage(const ScStages *stages, guint turn)
{
    for (guint stage = 0; stages && stage < stages->n_complete; stage++) {
        if (stages->ends[stage] == turn)
            return TRUE;
    }
    return FALSE;
}

static ScHeld *solve_problem(const Problem *problem, const ScStages *stages, gboolean needs_seat)
{
    const ScRotations *rotations = sc_rotations();
    g_autoptr(GArray) steps = problem->steps;
    g_autofree Choice *path = g_new0(Choice, steps->len + 1);
    ScHeld *held = g_new(ScHeld, 1);
    ScRotation hold;

    find_path(problem, needs_seat ? find_seat(problem, path) : 0, path);
    held->tokens = g_array_sized_new(FALSE, FALSE, sizeof(Token), steps->len);
    held->opening = hold = path[0].hold;
    for (guint i = 0; i < steps->len; i++) {
        const Step *step = &g_array_index(steps, Step, i);

        write_step(held->tokens, problem->puzzle, step, path[i],
                   rotations->product[rotations->inverse[hold]][path[i].hold],
                   starts_stage(stages, step->first));
        hold = hold_after(rotations, step, path[i]);
    }
    return held;
}

ScHeld *sc_held_new_plain(const ScSolve *solve, const ScStages *stages)
{
    Problem problem = { &plain_habits, read_steps(solve, stages, NULL), .starts = 1 };

    return solve_problem(&problem, stages, FALSE);
}

ScHeld *sc_held_new(const ScSolve *solve, const ScStages *stages)
{
    g_autoptr(ScGyro) gyro = sc_gyro_new(solve);
    Problem problem = { &gyro_habits, .starts = SC_ALL_ROTATIONS };

    if (!gyro && (!stages || stages->n_complete == 0))
        return sc_held_new_plain(solve, stages);
    if (!gyro && stages->method == SC_METHOD_CFOP)
        problem = (Problem){ &cfop_habits, .starts = 1U << stages->hold,
                             .wide_from = stages->ends[SC_CFOP_CROSS] };
    else if (!gyro)
        problem.habits = &roux_habits;
    problem.puzzle = solve->discipline.puzzle;
    problem.steps = read_steps(solve, stages, gyro);
    return solve_problem(&problem, stages, gyro && !sc_gyro_has_heading(gyro));
}

void sc_held_free(ScHeld *held)
{
    g_array_unref(held->tokens);
    g_free(held);
}

const char *sc_held_opening(const ScHeld *held)
{
    return sc_rotation_name(held->opening);
}

static void append_word(GString *text, const char *word)
{
    if (text->len && *word)
        g_string_append_c(text, ' ');
    g_string_append(text, word);
}

char *sc_held_text(const ScHeld *held, guint first, guint end, gboolean with_opening)
{
    static const char suffixes[] = { [2] = '2', [3] = '\'' };
    GString *text =
        g_string_new(with_opening && first == 0 && end > 0 ? sc_held_opening(held) : "");

    for (guint i = 0; i < held->tokens->len; i++) {
        const Token *token = &g_array_index(held->tokens, Token, i);

        if (token->turn >= first && token->turn < end) {
            append_word(text, sc_rotation_name(token->rotation_before));
            append_word(text, (char[]){ token->letter, suffixes[token->amount], '\0' });
        }
    }
    return g_string_free(text, FALSE);
}

ScMetrics sc_held_count(const ScHeld *held, guint first, guint end)
{
    ScMetrics count = { 0 };

    for (guint i = 0; i < held->tokens->len; i++) {
        const Token *token = &g_array_index(held->tokens, Token, i);
        const char *rotation = sc_rotation_name(token->rotation_before);
        guint faces = strchr("MES", token->letter) ? 2 : 1;

        if (token->turn >= first && token->turn < end) {
            count.qtm += token->amount == 2 ? 2 * faces : faces;
            count.htm += faces;
            count.stm++;
            count.etm += 1 + (*rotation != '\0') + (strchr(rotation, ' ') != NULL);
        }
    }
    return count;
}

/* SPDX-License-Identifier: MIT */
/* The grammar of move sequences. */

/*
 *   sequence = { unit }
 *   unit     = ( move | "(" sequence ")" | "[" pair "]" ) [ number ] [ "'" ]
 *   pair     = sequence "," sequence | sequence ":" ( sequence | pair )
 */

#include "formats/notation.h"

#include <string.h>

#include "base/error.h"
#include "formats/typed.h"

typedef struct {
    const char *text, *next;
    ScVocabulary vocabulary;
    gconstpointer puzzle;
    GArray *steps;
    guint steps_left; /* never given back, so that (…)0 cannot hide work */
    GError **error;
} Parser;

static gboolean parse_sequence(Parser *parser, guint depth);

/* Anything over the greatest amount comes out as just over it. */
static guint read_number(const char **text)
{
    guint64 number = 0;

    for (; g_ascii_isdigit(**text); ++*text)
        number = MIN(10 * number + (**text - '0'), SC_NOTATION_MAX_AMOUNT + 1);
    return number;
}

const char *sc_notation_read_layers(const char *name, ScLayers *layers)
{
    *layers = (ScLayers){ 0, 1, 1 };
    if (*name == '0')
        return NULL;
    if (g_ascii_isdigit(*name)) {
        layers->count = 1;
        layers->first = layers->last = read_number(&name);
    }
    if (layers->count && *name == '-') {
        if (*++name == '0')
            return NULL;
        layers->count = 2;
        layers->last = read_number(&name);
    }
    return layers->first <= layers->last ? name : NULL;
}

static gboolean fail_at(Parser *parser, const char *place, ScError code, const char *what)
{
    return sc_fail(parser->error, code, "%s at %s", what,
                   sc_typed_position(parser->text, place).text);
}

static gboolean fail_unexpected(Parser *parser)
{
    const char *start = parser->next;
    const char *end = start + strspn(start, "0123456789-");
    g_autofree char *what = NULL;

    if (g_unichar_isalpha(g_utf8_get_char(end))) {
        end = g_utf8_next_char(end);
        while (g_ascii_islower(*end))
            end++;
        what = g_strconcat("unknown move ", sc_typed_excerpt(start, end - start).text, NULL);
    } else {
        what = g_strconcat("unexpected ", sc_typed_character(start).text, NULL);
    }
    return fail_at(parser, start, SC_ERROR_INVALID_ARGUMENT, what);
}

static gboolean spend_steps(Parser *parser, guint64 count)
{
    if (count > parser->steps_left)
        return sc_fail(parser->error, SC_ERROR_LIMIT_EXCEEDED,
                       "the sequence expands to over the limit of %d moves", SC_NOTATION_MAX_STEPS);
    parser->steps_left -= count;
    return TRUE;
}

static void invert_from(GArray *steps, guint start)
{
    for (guint low = start, high = steps->len; low < high; low++) {
        ScStep first = g_array_index(steps, ScStep, low);
        ScStep last = g_array_index(steps, ScStep, --high);

        g_array_index(steps, ScStep, low) = (ScStep){ last.move, -last.amount };
        g_array_index(steps, ScStep, high) = (ScStep){ first.move, -first.amount };
    }
}

static gboolean append_copies(Parser *parser, guint start, guint end, guint copies)
{
    guint64 count = (guint64) (end - start) * copies;

    if (!spend_steps(parser, count))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        ScStep step = g_array_index(parser->steps, ScStep, start + i);

        g_array_append_val(parser->steps, step);
    }
    return TRUE;
}

static gboolean append_inverse(Parser *parser, guint start, guint end)
{
    guint copy = parser->steps->len;

    if (!append_copies(parser, start, end, 1))
        return FALSE;
    invert_from(parser->steps, copy);
    return TRUE;
}

static gboolean accept(Parser *parser, char character)
{
    if (*parser->next != character)
        return FALSE;
    parser->next++;
    return TRUE;
}

/* A full stop is a pause. */
static void skip_blanks(Parser *parser)
{
    for (;;) {
        parser->next += strspn(parser->next, SC_SPACES ".");
        if (!g_str_has_prefix(parser->next, "//"))
            return;
        parser->next += strcspn(parser->next, "\n");
    }
}

/* People also write R'2 for R2'. */
static gboolean parse_amount(Parser *parser, gint32 *amount)
{
    gboolean prime_first = accept(parser, '\'');
    const char *digits = parser->next;
    guint count = g_ascii_isdigit(*digits) ? read_number(&parser->next) : 1;
    guint move;

    if (count > SC_NOTATION_MAX_AMOUNT)
        return fail_at(parser, digits, SC_ERROR_LIMIT_EXCEEDED,
                       "an amount over the limit of " G_STRINGIFY(SC_NOTATION_MAX_AMOUNT));
    if (prime_first && parser->next > digits && parser->vocabulary(digits, &move, parser->puzzle))
        return fail_at(parser, digits, SC_ERROR_INVALID_ARGUMENT,
                       "a space must show which move has the number");

    *amount = prime_first || accept(parser, '\'') ? -(gint32) count : (gint32) count;
    return TRUE;
}

static gboolean check_depth(Parser *parser, guint depth)
{
    return depth <= SC_NOTATION_MAX_DEPTH ||
           fail_at(parser, parser->next - 1, SC_ERROR_LIMIT_EXCEEDED,
                   "brackets nest deeper than the limit of " G_STRINGIFY(SC_NOTATION_MAX_DEPTH));
}

/* After A, which began at @start: ", B" gives A B A' B', and ": B" gives A B A'. */
static gboolean parse_second_half(Parser *parser, guint start, guint depth)
{
    guint middle = parser->steps->len;
    gboolean is_commutator = *parser->next++ == ',';
    guint end;

    if (!check_depth(parser, depth) || !parse_sequence(parser, depth))
        return FALSE;
    if (!is_commutator && (*parser->next == ',' || *parser->next == ':') &&
        !parse_second_half(parser, middle, depth + 1))
        return FALSE;

    end = parser->steps->len;
    return append_inverse(parser, start, middle) &&
           (!is_commutator || append_inverse(parser, middle, end));
}

static gboolean parse_brackets(Parser *parser, guint depth)
{
    const char *opening = parser->next++;
    guint start = parser->steps->len;
    gint32 amount = 1;

    if (!check_depth(parser, depth) || !parse_sequence(parser, depth))
        return FALSE;
    if (*opening == '[' && *parser->next == ']')
        return fail_at(parser, parser->next, SC_ERROR_INVALID_ARGUMENT,
                       "a comma or a colon is missing before the ]");
    if (*opening == '[' && (*parser->next == ',' || *parser->next == ':') &&
        !parse_second_half(parser, start, depth))
        return FALSE;
    if (!*parser->next)
        return fail_at(parser, opening, SC_ERROR_INVALID_ARGUMENT, "nothing closes the bracket");
    if (!accept(parser, *opening == '[' ? ']' : ')'))
        return fail_unexpected(parser);
    if (!parse_amount(parser, &amount))
        return FALSE;

    if (amount < 0)
        invert_from(parser->steps, start);
    if (amount == 0)
        g_array_set_size(parser->steps, start);
    return amount == 0 || append_copies(parser, start, parser->steps->len, ABS(amount) - 1);
}

static gboolean parse_move(Parser *parser)
{
    ScStep step = { 0 };
    gsize length = parser->vocabulary(parser->next, &step.move, parser->puzzle);

    if (!length)
        return fail_unexpected(parser);
    parser->next += length;
    if (!parse_amount(parser, &step.amount) || !spend_steps(parser, 1))
        return FALSE;

    g_array_append_val(parser->steps, step);
    return TRUE;
}

/* Stops at the end, or before a character that only an enclosing bracket can use. */
static gboolean parse_sequence(Parser *parser, guint depth)
{
    for (skip_blanks(parser); !strchr(")],:", *parser->next); skip_blanks(parser)) {
        if (!(strchr("([", *parser->next) ? parse_brackets(parser, depth + 1) : parse_move(parser)))
            return FALSE;
    }
    return TRUE;
}

GArray *sc_notation_parse(const char *text, ScVocabulary vocabulary, gconstpointer puzzle,
                          GError **error)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(ScStep));
    g_autofree char *plain = NULL;
    Parser parser;

    if (strlen(text) > SC_NOTATION_MAX_SIZE) {
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the sequence is over the limit of %d bytes",
                SC_NOTATION_MAX_SIZE);
        return NULL;
    }

    plain = sc_typed_to_plain(text);
    parser = (Parser){ plain, plain, vocabulary, puzzle, steps, SC_NOTATION_MAX_STEPS, error };
    if (!parse_sequence(&parser, 0))
        return NULL;
    if (*parser.next) {
        fail_unexpected(&parser);
        return NULL;
    }
    return g_steal_pointer(&steps);
}

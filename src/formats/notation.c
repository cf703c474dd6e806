/* SPDX-License-Identifier: MIT */
/* The grammar of move sequences. */

/*
 *   list     = sequence { "," sequence }
 *   sequence = { move amount [ time ] | ( "(" list ")" | "[" pair "]" ) amount [ repeat ] }
 *   pair     = sequence "," sequence | sequence ":" ( sequence | pair )
 *   amount   = [ number ] [ "'" | "i" ]
 *   repeat   = ( "*" | "×" | "x" ) number
 *   time     = "@" number | "[" number "]"
 */

#include "formats/notation.h"

#include <string.h>

#include "base/error.h"
#include "formats/pasted.h"
#include "formats/typed.h"

typedef struct {
    const char *text, *next;
    const ScNotation *notation;
    GArray *steps;
    guint steps_left; /* never given back, so that (…)0 cannot hide work */
    GError **error;
} Parser;

static gboolean parse_sequence(Parser *parser, guint depth);
static gboolean parse_list(Parser *parser, guint depth);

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

    if (g_str_has_prefix(start, "/*")) {
        what = g_strdup("nothing closes the comment");
    } else if (g_unichar_isalpha(g_utf8_get_char(end))) {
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
        if (g_str_has_prefix(parser->next, "//"))
            parser->next += strcspn(parser->next, "\n");
        else if (g_str_has_prefix(parser->next, "/*") && strstr(parser->next + 2, "*/"))
            parser->next = strstr(parser->next + 2, "*/") + 2;
        else
            return;
    }
}

static gsize find_move(const Parser *parser, const char *text, guint *move)
{
    return parser->notation->vocabulary(text, move, parser->notation->puzzle);
}

/* Some guides write Ri, for "inverted". */
static gboolean accept_prime(Parser *parser)
{
    guint move;

    return accept(parser, '\'') ||
           (*parser->next == 'i' && !find_move(parser, parser->next, &move) && accept(parser, 'i'));
}

/* People also write R'2 for R2'. */
static gboolean parse_amount(Parser *parser, gint32 *amount)
{
    gboolean prime_first = accept_prime(parser);
    const char *digits = parser->next;
    guint count = g_ascii_isdigit(*digits) ? read_number(&parser->next) : 1;
    guint move;

    if (count > SC_NOTATION_MAX_AMOUNT)
        return fail_at(parser, digits, SC_ERROR_LIMIT_EXCEEDED,
                       "an amount over the limit of " G_STRINGIFY(SC_NOTATION_MAX_AMOUNT));
    if (prime_first && parser->next > digits && find_move(parser, digits, &move))
        return fail_at(parser, digits, SC_ERROR_INVALID_ARGUMENT,
                       "a space must show which move has the number");

    *amount = prime_first || accept_prime(parser) ? -(gint32) count : (gint32) count;
    return TRUE;
}

static void warn_of_rotation(const Parser *parser, const char *place)
{
    char **warning = parser->notation->warning;

    if (warning && !*warning)
        *warning = g_strdup_printf("x2 at %s is a rotation; to do a group twice, write (R U)2",
                                   sc_typed_position(parser->text, place).text);
}

/* After a group, x3 and more say how often: nobody rotates so. But x, x2 and x3' are rotations. */
static guint parse_repeat(Parser *parser)
{
    const char *sign = parser->next + strspn(parser->next, " ");
    gboolean is_x = g_ascii_tolower(*sign) == 'x' && !parser->notation->is_standard;
    const char *end;
    guint count;

    if (!is_x && *sign != '*' && !g_str_has_prefix(sign, "×"))
        return 1;
    end = g_utf8_next_char(sign);
    end += strspn(end, " ");
    if (!g_ascii_isdigit(*end) || (is_x && end > sign + 1 && find_move(parser, end, &count)))
        return 1;

    count = read_number(&end);
    if (is_x && g_ascii_isdigit(sign[1]) && (count < 3 || *end == '\'')) {
        if (count == 2 && *end != '\'')
            warn_of_rotation(parser, sign);
        return 1;
    }
    parser->next = end;
    return count;
}

/* csTimer writes R@120, and Cubeast R[120]. */
static void skip_time(Parser *parser)
{
    const char *start = parser->next;
    gsize digits = *start == '@' || *start == '[' ? strspn(start + 1, G_CSET_DIGITS) : 0;

    if (digits && *start == '@')
        parser->next += 1 + digits;
    else if (digits && start[1 + digits] == ']')
        parser->next += 2 + digits;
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
    guint64 passes;

    if (!check_depth(parser, depth) ||
        !(*opening == '(' ? parse_list(parser, depth) : parse_sequence(parser, depth)))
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

    passes = (guint64) ABS(amount) * parse_repeat(parser);
    passes = MIN(passes, SC_NOTATION_MAX_AMOUNT);
    if (amount < 0)
        invert_from(parser->steps, start);
    if (passes == 0)
        g_array_set_size(parser->steps, start);
    return passes == 0 || append_copies(parser, start, parser->steps->len, passes - 1);
}

static gboolean parse_move(Parser *parser)
{
    ScStep step = { 0 };
    gsize length = find_move(parser, parser->next, &step.move);

    if (!length)
        return fail_unexpected(parser);
    parser->next += length;
    if (!parse_amount(parser, &step.amount) || !spend_steps(parser, 1))
        return FALSE;

    skip_time(parser);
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

/* (R, U) may be a commutator in the wrong brackets, so a group with just one comma is refused. */
static gboolean parse_list(Parser *parser, guint depth)
{
    const char *comma = NULL;
    guint parts = 0;

    do {
        if (!parse_sequence(parser, depth))
            return FALSE;
        if (++parts == 1)
            comma = parser->next;
    } while (accept(parser, ','));

    if (depth == 0 || parts != 2)
        return TRUE;
    parser->next = comma;
    return fail_unexpected(parser);
}

GArray *sc_notation_parse(const ScNotation *notation, const char *text, GError **error)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(ScStep));
    g_autofree char *plain = NULL;
    Parser parser;

    if (strlen(text) > SC_NOTATION_MAX_SIZE) {
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the sequence is over the limit of %d bytes",
                SC_NOTATION_MAX_SIZE);
        return NULL;
    }

    plain = notation->is_standard ? sc_typed_to_plain(text)
                                  : sc_pasted_moves(text, notation->puzzle_name, error);
    parser = (Parser){ plain, plain, notation, steps, SC_NOTATION_MAX_STEPS, error };
    if (!plain || !(notation->is_standard ? parse_sequence(&parser, 0) : parse_list(&parser, 0)))
        return NULL;
    if (*parser.next) {
        fail_unexpected(&parser);
        return NULL;
    }
    return g_steal_pointer(&steps);
}

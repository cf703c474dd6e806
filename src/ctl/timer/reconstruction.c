/* SPDX-License-Identifier: MIT */
/* A solve as a cuber would write it down. */

#include "ctl/timer/reconstruction.h"

/*
 * The two halves of a slice are simultaneous, but a cube without a clock may deliver them a
 * connection interval or two apart.
 */
#define SLICE_GAP_US (70 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    char letter;
    ScFace follows;     /* it turns the way that this face does */
    const char *circle; /* and takes each of these centres to the next */
} Slice;

static const Slice slices[] = {
    { 'M', SC_FACE_L, "UFDB" },
    { 'E', SC_FACE_D, "FRBL" },
    { 'S', SC_FACE_F, "URDL" },
};

typedef struct {
    char letter;
    guint turns;
} Token;

typedef struct {
    const ScSolve *solve;
    guint next;                /* the first turn not yet written */
    ScFace places[SC_N_FACES]; /* where each centre is now */
} Writer;

static ScFace place_of(const Writer *writer, guint turn)
{
    return writer->places[sc_move_face(writer->solve->moves[turn])];
}

/* The slice's quarter turns if the next @length turns make one, else 0. */
static guint slice_turns(const Writer *writer, const Slice *slice, guint length)
{
    const ScSolve *solve = writer->solve;
    guint followed = 0, opposite = 0;

    if (writer->next + length > solve->n_turns)
        return 0;
    for (guint i = writer->next; i < writer->next + length; i++) {
        if (i > writer->next && solve->times_us[i] - solve->times_us[i - 1] > SLICE_GAP_US)
            return 0;
        if (place_of(writer, i) == slice->follows)
            followed += sc_move_turns(solve->moves[i]);
        else if (place_of(writer, i) == sc_face_opposite(slice->follows))
            opposite += sc_move_turns(solve->moves[i]);
        else
            return 0;
    }
    return (followed + opposite) % 4 == 0 ? opposite % 4 : 0;
}

static void carry_centers(Writer *writer, const Slice *slice, guint turns)
{
    for (ScFace center = 0; center < SC_N_FACES; center++) {
        const char *at = strchr(slice->circle, SC_FACE_LETTERS[writer->places[center]]);

        if (at)
            writer->places[center] =
                sc_face_from_letter(slice->circle[(at - slice->circle + turns) % 4]);
    }
}

static Token read_token(Writer *writer)
{
    guint turn = writer->next;

    /* Four turns, for a half turn of a slice that arrives as R R L' L'. */
    for (guint length = 2; length <= 4; length += 2) {
        for (const Slice *slice = slices; slice < slices + G_N_ELEMENTS(slices); slice++) {
            guint turns = slice_turns(writer, slice, length);

            if (turns) {
                carry_centers(writer, slice, turns);
                writer->next += length;
                return (Token){ slice->letter, turns };
            }
        }
    }
    writer->next++;
    return (Token){ SC_FACE_LETTERS[place_of(writer, turn)],
                    sc_move_turns(writer->solve->moves[turn]) };
}

static void append_token(GString *text, Token token)
{
    static const char *const suffixes[] = { NULL, "", "2", "'" };

    if (token.turns)
        g_string_append_printf(text, "%s%c%s", text->len ? " " : "", token.letter,
                               suffixes[token.turns]);
}

/* R R becomes R2, but R R' stays: a reconstruction shows the mistakes too. */
static char *write_until(Writer *writer, guint end)
{
    GString *text = g_string_new(NULL);
    Token held = { 0 };

    while (writer->next < end) {
        Token token = read_token(writer);

        if (token.letter == held.letter && token.turns == held.turns && token.turns != 2) {
            held.turns = 2;
        } else {
            append_token(text, held);
            held = token;
        }
    }
    append_token(text, held);
    return g_string_free(text, FALSE);
}

char **sc_reconstruct(const ScSolve *solve, const ScSplits *splits)
{
    char **stages = g_new0(char *, SC_N_STAGES + 1);
    Writer writer = { .solve = solve };

    for (ScFace center = 0; center < SC_N_FACES; center++)
        writer.places[center] = center;
    for (ScStage stage = 0; stage < SC_N_STAGES; stage++)
        stages[stage] = write_until(&writer, splits->ends[stage]);
    return stages;
}

/* Primes are escaped too, or terminals would end the link at the first. */
static void append_parameter(GString *link, const char *name, const char *value)
{
    g_autofree char *escaped = g_uri_escape_string(value, " ", FALSE);

    g_string_append_printf(link, "%s=%s", name, g_strdelimit(escaped, " ", '+'));
}

char *sc_twizzle_link(const char *scramble, char *const *stages)
{
    GString *link = g_string_new("https://alpha.twizzle.net/edit/");
    g_autoptr(GString) alg = g_string_new(NULL);

    for (ScStage stage = 0; stage < SC_N_STAGES; stage++) {
        if (*stages[stage])
            g_string_append_printf(alg, "%s%s", alg->len ? "\n" : "", stages[stage]);
    }
    append_parameter(link, "?setup-alg", scramble);
    append_parameter(link, "&alg", alg->str);
    return g_string_free(link, FALSE);
}

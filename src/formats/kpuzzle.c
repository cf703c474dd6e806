/* SPDX-License-Identifier: MIT */
/* KPuzzle definitions, of any puzzle. */

#include "formats/kpuzzle.h"

#include <string.h>

#include "base/error.h"
#include "formats/notation.h"
#include "formats/orbit.h"

#define LETTERS G_CSET_A_2_Z G_CSET_a_2_z "_"

typedef struct {
    const char *name;
    ScSlot *slots;        /* NULL until a derived move has been worked out */
    const char *sequence; /* NULL unless it is derived */
    guint depth;          /* of the longest chain of derived moves that starts here */
} Move;

struct ScKPuzzle {
    JsonObject *definition; /* owns every string */
    const char *name;
    ScOrbit orbits[SC_KPUZZLE_MAX_ORBITS];
    ScShape shape;
    ScSlot *default_pattern;
    GArray *moves;
    guint n_derived;
    GHashTable *move_numbers; /* by name */
};

/* The derived moves that are being worked out, each waiting for the next. */
typedef struct {
    const Move *chain[SC_KPUZZLE_MAX_DERIVATION_DEPTH];
    guint length;
    guint64 work;
} Derivation;

static void clear_move(gpointer move)
{
    g_free(((Move *) move)->slots);
}

void sc_kpuzzle_free(ScKPuzzle *puzzle)
{
    g_clear_pointer(&puzzle->definition, json_object_unref);
    g_free(puzzle->default_pattern);
    g_array_unref(puzzle->moves);
    g_hash_table_unref(puzzle->move_numbers);
    g_free(puzzle);
}

static gboolean is_made_of(const char *text, const char *characters)
{
    return *text && !text[strspn(text, characters)];
}

static gboolean read_orbit(const ScJsonPath *path, void *data, GError **error)
{
    ScJsonPath name = sc_json_member(path, "orbitName");
    ScJsonPath pieces = sc_json_member(path, "numPieces");
    ScJsonPath orientations = sc_json_member(path, "numOrientations");
    ScOrbit orbit = { .name = sc_json_get_object(path, error) ? sc_json_get_string(&name, error)
                                                              : NULL };
    ScKPuzzle *puzzle = data;

    if (!orbit.name)
        return FALSE;
    if (!is_made_of(orbit.name, LETTERS G_CSET_DIGITS))
        return sc_json_fail(&name, error, "must be made of letters, digits and _");
    for (guint i = 0; i < puzzle->shape.n_orbits; i++) {
        if (g_str_equal(orbit.name, puzzle->orbits[i].name))
            return sc_json_fail(&name, error, "orbit %u has the same name", i);
    }
    if (!sc_json_get_number(&pieces, 1, SC_KPUZZLE_MAX_PIECES, &orbit.n_pieces, error) ||
        !sc_json_get_number(&orientations, 1, SC_KPUZZLE_MAX_ORIENTATIONS, &orbit.n_orientations,
                            error))
        return FALSE;

    puzzle->orbits[puzzle->shape.n_orbits++] = orbit;
    puzzle->shape.n_slots += orbit.n_pieces;
    return puzzle->shape.n_slots <= SC_KPUZZLE_MAX_PIECES ||
           sc_json_fail(&pieces, error, "takes the puzzle over the limit of %d pieces",
                        SC_KPUZZLE_MAX_PIECES);
}

/* Never NULL, even for a puzzle of no pieces. */
static ScSlot *new_slots(const ScKPuzzle *puzzle)
{
    return g_new0(ScSlot, MAX(puzzle->shape.n_slots, 1));
}

static ScSlot *read_slots(const ScKPuzzle *puzzle, ScSlotsKind kind, const ScJsonPath *path,
                          GError **error)
{
    JsonObject *object = sc_json_get_object(path, error);
    g_autofree ScSlot *slots = new_slots(puzzle);

    if (!object || !sc_slots_read(&puzzle->shape, kind, object, path, slots, error))
        return NULL;
    return g_steal_pointer(&slots);
}

static gboolean check_move_name(const ScJsonPath *path, GError **error)
{
    ScLayers layers;
    const char *family = sc_notation_read_layers(path->name, &layers);

    if (strlen(path->name) > SC_KPUZZLE_MAX_NAME_LENGTH)
        return sc_json_fail(path, error, "the name is over the limit of %d characters",
                            SC_KPUZZLE_MAX_NAME_LENGTH);
    if (!family)
        return sc_json_fail(path, error, "layers count from 1, and a range a-b needs a ≤ b");
    return is_made_of(family, LETTERS) ||
           sc_json_fail(path, error,
                        "a move's name is letters and _, after a layer or range if it has one");
}

static gboolean read_moves(ScKPuzzle *puzzle, const ScJsonPath *path, gboolean are_derived,
                           GError **error)
{
    JsonObject *object = sc_json_get_object(path, error);
    g_autoptr(GList) names = object ? json_object_get_members(object) : NULL;

    for (const GList *name = names; name; name = name->next) {
        ScJsonPath member = sc_json_member(path, name->data);
        Move move = { .name = name->data };

        if (!check_move_name(&member, error))
            return FALSE;
        if (are_derived && ++puzzle->n_derived > SC_KPUZZLE_MAX_DERIVED_MOVES)
            return sc_json_fail(path, error, "is over the limit of %d moves",
                                SC_KPUZZLE_MAX_DERIVED_MOVES);
        if (are_derived)
            move.sequence = sc_json_get_string(&member, error);
        else
            move.slots = read_slots(puzzle, SC_SLOTS_MOVE, &member, error);
        if (!move.sequence && !move.slots)
            return FALSE;

        /* As in cubing.js, a move wins over a derived move of the same name. */
        if (!g_hash_table_contains(puzzle->move_numbers, move.name))
            g_hash_table_insert(puzzle->move_numbers, name->data,
                                GUINT_TO_POINTER(puzzle->moves->len));
        g_array_append_val(puzzle->moves, move);
    }
    return object != NULL;
}

static gsize find_move(const char *text, guint *move, gconstpointer data)
{
    const ScKPuzzle *puzzle = data;
    char name[SC_KPUZZLE_MAX_NAME_LENGTH + 1] = "";
    gpointer number;
    gsize length;

    memcpy(name, text, strnlen(text, sizeof name - 1));
    length = strspn(name, G_CSET_DIGITS "-");
    for (length += strspn(name + length, LETTERS); length > 0; length--) {
        name[length] = '\0';
        if (g_hash_table_lookup_extended(puzzle->move_numbers, name, NULL, &number)) {
            *move = GPOINTER_TO_UINT(number);
            break;
        }
    }
    return length;
}

static Move *move_of_step(const ScKPuzzle *puzzle, const GArray *steps, guint index)
{
    return &g_array_index(puzzle->moves, Move, g_array_index(steps, ScStep, index).move);
}

static GArray *parse_steps(const ScNotation *notation, const char *text, guint64 *work,
                           GError **error)
{
    const ScKPuzzle *puzzle = notation->puzzle;
    g_autoptr(GArray) steps = sc_notation_parse(notation, text, error);

    if (!steps)
        return NULL;

    *work += (guint64) steps->len * MAX(puzzle->shape.n_slots, 1);
    if (*work > SC_KPUZZLE_MAX_WORK) {
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "moves times pieces is over the limit of %d",
                SC_KPUZZLE_MAX_WORK);
        return NULL;
    }
    return g_steal_pointer(&steps);
}

static void take_steps(const ScKPuzzle *puzzle, const GArray *steps, ScSlot *slots)
{
    for (guint i = 0; i < steps->len; i++)
        sc_slots_apply(&puzzle->shape, slots, move_of_step(puzzle, steps, i)->slots,
                       g_array_index(steps, ScStep, i).amount);
}

static gboolean check_chain(const Derivation *derivation, const Move *move, GError **error)
{
    g_autoptr(GString) cycle = g_string_new("");

    for (guint i = 0; i < derivation->length; i++) {
        if (cycle->len || derivation->chain[i] == move)
            g_string_append_printf(cycle, "%s -> ", derivation->chain[i]->name);
    }
    if (cycle->len)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "derivedMoves.%s: is defined by itself, in the cycle %s%s", move->name,
                       cycle->str, move->name);
    if (derivation->length + MAX(move->depth, 1) > SC_KPUZZLE_MAX_DERIVATION_DEPTH)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED,
                       "derivedMoves.%s: derived moves nest deeper than the limit of %d",
                       move->name, SC_KPUZZLE_MAX_DERIVATION_DEPTH);
    return TRUE;
}

static gboolean derive(ScKPuzzle *puzzle, Move *move, Derivation *derivation, GError **error)
{
    const ScNotation notation = { find_move, puzzle, .is_standard = TRUE };
    g_autoptr(GArray) steps = NULL;

    if (move->sequence && !check_chain(derivation, move, error))
        return FALSE;
    if (move->slots)
        return TRUE;

    steps = parse_steps(&notation, move->sequence, &derivation->work, error);
    if (!steps) {
        g_prefix_error(error, "derivedMoves.%s: ", move->name);
        return FALSE;
    }

    derivation->chain[derivation->length++] = move;
    for (guint i = 0; i < steps->len; i++) {
        Move *part = move_of_step(puzzle, steps, i);

        if (!derive(puzzle, part, derivation, error))
            return FALSE;
        move->depth = MAX(move->depth, part->depth + 1);
    }
    derivation->length--;

    move->slots = new_slots(puzzle);
    sc_slots_reset(&puzzle->shape, move->slots);
    take_steps(puzzle, steps, move->slots);
    return TRUE;
}

static gboolean read_definition(ScKPuzzle *puzzle, GError **error)
{
    ScJsonPath name = sc_json_top(puzzle->definition, "name");
    ScJsonPath orbits = sc_json_top(puzzle->definition, "orbits");
    ScJsonPath pattern = sc_json_top(puzzle->definition, "defaultPattern");
    ScJsonPath moves = sc_json_top(puzzle->definition, "moves");
    ScJsonPath derived = sc_json_top(puzzle->definition, "derivedMoves");
    Derivation derivation = { 0 };

    puzzle->name = sc_json_get_string(&name, error);
    puzzle->shape.orbits = puzzle->orbits;
    if (!puzzle->name || !sc_json_get_array(&orbits, error) ||
        !sc_json_for_each(&orbits, SC_KPUZZLE_MAX_ORBITS, read_orbit, puzzle, error))
        return FALSE;

    puzzle->default_pattern = read_slots(puzzle, SC_SLOTS_PATTERN, &pattern, error);
    if (!puzzle->default_pattern || !read_moves(puzzle, &moves, FALSE, error) ||
        (derived.node && !read_moves(puzzle, &derived, TRUE, error)))
        return FALSE;

    for (guint i = 0; i < puzzle->moves->len; i++) {
        if (!derive(puzzle, &g_array_index(puzzle->moves, Move, i), &derivation, error))
            return FALSE;
    }
    return TRUE;
}

ScKPuzzle *sc_kpuzzle_new(const char *json, GError **error)
{
    g_autoptr(ScKPuzzle) puzzle = g_new0(ScKPuzzle, 1);

    puzzle->moves = g_array_new(FALSE, FALSE, sizeof(Move));
    g_array_set_clear_func(puzzle->moves, clear_move);
    puzzle->move_numbers = g_hash_table_new(g_str_hash, g_str_equal);

    if (strlen(json) > SC_KPUZZLE_MAX_SIZE) {
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the definition is over the limit of %d bytes",
                SC_KPUZZLE_MAX_SIZE);
        return NULL;
    }
    puzzle->definition = sc_json_parse(json, error);
    if (!puzzle->definition || !read_definition(puzzle, error))
        return NULL;
    return g_steal_pointer(&puzzle);
}

ScKPuzzleSummary sc_kpuzzle_summarize(const ScKPuzzle *puzzle)
{
    return (ScKPuzzleSummary){
        .name = puzzle->name,
        .n_orbits = puzzle->shape.n_orbits,
        .n_pieces = puzzle->shape.n_slots,
        .n_moves = puzzle->moves->len - puzzle->n_derived,
        .n_derived_moves = puzzle->n_derived,
    };
}

char *sc_kpuzzle_apply(const ScKPuzzle *puzzle, const char *moves, char **warning, GError **error)
{
    const ScNotation notation = { find_move, puzzle, .warning = warning };
    guint64 work = 0;
    g_autoptr(GArray) steps = parse_steps(&notation, moves, &work, error);
    g_autofree ScSlot *pattern = NULL;

    if (!steps)
        return NULL;

    pattern = g_memdup2(puzzle->default_pattern, puzzle->shape.n_slots * sizeof *pattern);
    take_steps(puzzle, steps, pattern);
    return sc_slots_write(&puzzle->shape, SC_SLOTS_PATTERN, pattern);
}

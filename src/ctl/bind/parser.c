/* SPDX-License-Identifier: MIT */
/* The text of the bindings file. */

#include "ctl/bind/parser.h"

#include "base/error.h"
#include "base/text.h"
#include "ctl/bind/keyboard.h"
#include "formats/moves.h"
#include "formats/typed.h"

#define MAX_BINDINGS 2000
#define MAX_LINE_SIZE 4096
#define MAX_HOLD_S 60
#define MAX_BAD_LINES 20

#define REFUSE(error, ...) sc_fail(error, SC_ERROR_INVALID_ARGUMENT, __VA_ARGS__)

/* Each is indexed by its enum. */
static const char *const triggers[] = { "", "solved", "connected", "disconnected", "low-battery" };
static const char *const actions[] = { "run", "key", "hold", "pause" };

static void binding_free(gpointer data)
{
    ScBinding *binding = data;

    g_free(binding->command);
    g_free(binding->device);
    g_free(binding->trigger_text);
    g_free(binding->action_text);
    g_free(binding);
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " ");
}

/* What follows @word, if @text starts with it in any letter case; else NULL. */
static const char *after_word(const char *text, const char *word)
{
    gsize length = strlen(word);

    text = skip_spaces(text);
    if (g_ascii_strncasecmp(text, word, length) != 0 || !strchr(" #", text[length]))
        return NULL;
    return skip_spaces(text + length);
}

/* The part of @line that is @start to @end in @plain, without the spaces around it. */
static char *as_typed(const char *line, const char *plain, const char *start, const char *end)
{
    start = skip_spaces(start);
    while (end > start && end[-1] == ' ')
        end--;
    return g_utf8_substring(line, g_utf8_pointer_to_offset(plain, start),
                            g_utf8_pointer_to_offset(plain, MAX(start, end)));
}

static char *printable(const char *text, gssize length)
{
    char clean[MAX_LINE_SIZE];

    sc_text_clean(clean, sizeof clean, text, length);
    return g_strdup(clean);
}

static gboolean read_turns(ScBinding *binding, const char *text, GError **error)
{
    g_autoptr(GByteArray) moves = sc_moves_parse_marking_slices(text, error);

    for (guint i = 0; moves && i < moves->len; i++) {
        ScBindingStep step = { { moves->data[i] & ~SC_MOVE_BEGINS_SLICE } };

        if (moves->data[i] & SC_MOVE_BEGINS_SLICE)
            step.moves[1] = moves->data[++i];
        binding->n_turns += (sc_move_turns(step.moves[0]) == 2 ? 2 : 1) * (step.moves[1] ? 2 : 1);
        if (binding->n_turns > SC_BINDING_MAX_TURNS)
            return REFUSE(error, "the sequence is over the limit of %d quarter turns",
                          SC_BINDING_MAX_TURNS);
        binding->steps[binding->n_steps++] = step;
    }
    return moves && (binding->n_turns > 0 || REFUSE(error, "no face is turned before the ="));
}

static gboolean read_trigger(ScBinding *binding, const char *text, GError **error)
{
    g_autofree char *word = g_strdelimit(g_strstrip(g_ascii_strdown(text, -1)), " _", '-');
    const char *color = after_word(text, "top");

    for (ScTrigger trigger = SC_TRIGGER_SOLVED; trigger < SC_TRIGGER_TOP; trigger++) {
        if (g_str_equal(word, triggers[trigger]))
            binding->trigger = trigger;
    }
    for (ScFace face = 0; color && face < SC_N_FACES; face++) {
        if (g_strcmp0(after_word(color, sc_face_color(face)), "") == 0)
            binding->trigger = SC_TRIGGER_TOP + face;
    }
    if (binding->trigger != SC_TRIGGER_TURNS)
        return TRUE;
    if (color)
        return REFUSE(error, "after top comes white, yellow, green, blue, red or orange");

    /* No sequence has these vowels, so a misspelt word gets a better answer than "unknown move". */
    if (strpbrk(word, "ao") && !word[strspn(word, G_CSET_a_2_z "-")] && strlen(word) > 3)
        return REFUSE(error,
                      "unknown trigger %s; besides turns there are solved, connected, "
                      "disconnected, low-battery and top COLOUR",
                      sc_typed_excerpt(text, -1).text);
    return read_turns(binding, text, error);
}

static gboolean read_keys(ScBinding *binding, const char *text, GError **error)
{
    g_auto(GStrv) names = g_strsplit(text, "+", -1);

    if (g_strv_length(names) > SC_BINDING_MAX_KEYS)
        return REFUSE(error, "that is over the limit of %d keys at once", SC_BINDING_MAX_KEYS);
    for (char **name = names; *name; name++) {
        if (!*g_strstrip(*name))
            return REFUSE(error, "a key is missing beside the +");
        if (strchr(*name, ' '))
            return REFUSE(error, "join keys with +, as in Ctrl+Z");
        if (!sc_key_from_name(*name, &binding->keys[binding->n_keys++], error))
            return FALSE;
    }
    return binding->n_keys > 0 || REFUSE(error, "a key is missing, such as Left or Ctrl+Z");
}

static gboolean read_hold(ScBinding *binding, const char *text, GError **error)
{
    g_autoptr(GMatchInfo) match = NULL;
    g_autoptr(GRegex) form =
        g_regex_new("^(.*) ([0-9]*\\.?[0-9]+) *(m?)s$", G_REGEX_CASELESS, 0, NULL);
    g_auto(GStrv) parts = NULL;
    double ms;

    if (!g_regex_match(form, text, 0, &match))
        return REFUSE(error, "hold takes keys and a time with its unit, as in hold Space 300ms");
    parts = g_match_info_fetch_all(match);
    ms = g_ascii_strtod(parts[2], NULL) * (*parts[3] ? 1 : 1000);
    if (ms < 1 || ms > MAX_HOLD_S * 1000)
        return REFUSE(error, "a key is held for 1ms to %ds", MAX_HOLD_S);
    binding->hold_ms = (guint) ms;
    return read_keys(binding, parts[1], error);
}

/* The text after the action's name, or NULL if @text starts with none. */
static const char *find_action(const char *text, ScAction *action)
{
    for (*action = 0; *action < G_N_ELEMENTS(actions); ++*action) {
        if (after_word(text, actions[*action]))
            return after_word(text, actions[*action]);
    }
    return NULL;
}

static gboolean read_binding(ScBinding *binding, const char *line, const char *plain,
                             GError **error)
{
    const char *sign = plain, *rest = NULL;
    g_autofree char *trigger = NULL, *arguments = NULL;

    /* A pasted link has signs of its own, and so may a command. */
    while (!rest && (sign = strchr(sign, '=')))
        rest = find_action(++sign, &binding->action);
    if (!rest)
        return REFUSE(error, strchr(plain, '=') ? "after the = comes run, key, hold or pause"
                                                : "a line is TRIGGER = ACTION, or [DEVICE]");

    trigger = g_strndup(plain, sign - 1 - plain);
    arguments = g_strchomp(g_strndup(rest, strcspn(rest, "#")));
    binding->trigger_text = printable(trigger, -1);
    binding->action_text = printable(sign, -1);
    if (!read_trigger(binding, trigger, error))
        return FALSE;

    switch (binding->action) {
    case SC_ACTION_RUN:
        binding->command = as_typed(line, plain, rest, strchr(rest, '\0'));
        return *arguments || REFUSE(error, "a command is missing after run");
    case SC_ACTION_KEY:
        return read_keys(binding, arguments, error);
    case SC_ACTION_HOLD:
        return read_hold(binding, arguments, error);
    default:
        return !*arguments || REFUSE(error, "nothing may follow pause");
    }
}

static gboolean read_line(GPtrArray *bindings, const char *line, guint number, char **device,
                          GError **error)
{
    g_autofree char *plain = sc_typed_to_plain(line);
    const char *start = skip_spaces(plain), *bracket = strchr(start, ']');
    ScBinding *binding;

    if (strchr("#", *start))
        return TRUE;
    if (strlen(line) > MAX_LINE_SIZE)
        return REFUSE(error, "the line is over the limit of %d bytes", MAX_LINE_SIZE);

    /* With more after it, the bracket is a commutator. */
    if (*start == '[' && bracket && strchr("#", *skip_spaces(bracket + 1))) {
        g_free(*device);
        *device = as_typed(line, plain, start + 1, bracket);
        return **device || REFUSE(error, "the brackets must hold a cube's name or address");
    }
    if (bindings->len == MAX_BINDINGS)
        return REFUSE(error, "the file is over the limit of %d bindings", MAX_BINDINGS);

    binding = g_new0(ScBinding, 1);
    binding->line = number;
    binding->device = g_strdup(*device);
    g_ptr_array_add(bindings, binding);
    return read_binding(binding, line, plain, error);
}

GPtrArray *sc_bindings_parse(const char *text, GError **error)
{
    g_autoptr(GPtrArray) bindings = g_ptr_array_new_with_free_func(binding_free);
    g_autoptr(GString) causes = g_string_new(NULL);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autofree char *device = NULL;
    guint n_bad = 0;

    for (guint i = 0; lines[i] && n_bad < MAX_BAD_LINES; i++) {
        g_autoptr(GError) cause = NULL;

        if (!read_line(bindings, lines[i], i + 1, &device, &cause))
            g_string_append_printf(causes, "%s  line %u: %s", n_bad++ ? "\n" : "", i + 1,
                                   cause->message);
    }
    if (n_bad == 0)
        return g_steal_pointer(&bindings);
    REFUSE(error, "%s", causes->str);
    return NULL;
}

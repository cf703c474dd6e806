/* SPDX-License-Identifier: MIT */
/* The move sequences inside what other programs give to be copied. */

#include "formats/pasted.h"

#include <string.h>

#include "base/error.h"
#include "cube/puzzle.h"
#include "formats/typed.h"

#define ALPHANUMERIC G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS

/* Where the host's name starts, if @text is a link; browsers may leave out its scheme. */
static const char *find_host(const char *text)
{
    const char *start = text + strspn(text, SC_SPACES "<\"");

    if (g_ascii_strncasecmp(start, "http://", 7) == 0 ||
        g_ascii_strncasecmp(start, "https://", 8) == 0)
        return strchr(start, '/') + 2;
    return g_regex_match_simple("^[a-z.]+\\.net/[a-z/]*\\?", start, 0, 0) ? start : NULL;
}

gboolean sc_pasted_is_moves(const char *text)
{
    return strchr(text, '@') || strstr(text, "/*") || (strchr(text, '/') && find_host(text));
}

static gboolean check_puzzle(const char *named, const char *wanted, GError **error)
{
    ScPuzzle puzzle;

    if (!named || !*named || !wanted)
        return TRUE;
    if (sc_puzzle_from_name(named, &puzzle, NULL))
        named = sc_puzzle_name(puzzle);
    return g_str_equal(named, wanted) ||
           sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "these moves are for the puzzle %s, not %s",
                   sc_typed_excerpt(named, -1).text, wanted);
}

/* Twizzle's links are plain forms. alg.cubing.net writes _ for a space and - for a prime. */
static gboolean append_parameter(GString *moves, const char *value, gboolean is_twizzle,
                                 GError **error)
{
    g_autofree char *spaced = g_strdelimit(g_strdup(value), "+", ' ');
    g_autofree char *text = g_uri_unescape_string(spaced, NULL);

    if (!text)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the link has a damaged %% escape");
    if (!is_twizzle)
        g_strdelimit(g_strdelimit(text, "_", ' '), "-", '\'');

    g_string_append_printf(moves, "%s%s", moves->len ? "\n" : "", text);
    g_string_replace(moves, "&#45;", "-", 0);
    return TRUE;
}

static const char *find_parameter(char **parameters, const char *prefix)
{
    for (; *parameters; parameters++) {
        if (g_str_has_prefix(*parameters, prefix))
            return *parameters + strlen(prefix);
    }
    return NULL;
}

static char *read_link(const char *host, const char *puzzle, GError **error)
{
    static const char *const parts[] = { "setup=", "setup-alg=", "alg=" };
    const char *mark = host + strcspn(host, "?");
    g_autofree char *query = g_strndup(mark, strcspn(mark, "#>\""));
    g_auto(GStrv) parameters = g_strsplit_set(g_strchomp(query), "?&", -1);
    gboolean is_twizzle = g_strstr_len(host, mark - host, "twizzle") != NULL;
    g_autoptr(GString) moves = g_string_new("");
    gboolean has_moves = FALSE;

    if (!check_puzzle(find_parameter(parameters, "puzzle="), puzzle, error))
        return NULL;
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        const char *value = find_parameter(parameters, parts[i]);

        if (value && !append_parameter(moves, value, is_twizzle, error))
            return NULL;
        has_moves |= value != NULL;
    }
    /* Another site's "scramble" must not be left out in silence. */
    if (!has_moves || find_parameter(parameters, "scramble=")) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                "a link must have its moves in alg, setup or setup-alg");
        return NULL;
    }
    return sc_typed_to_plain(moves->str);
}

/* ["R@0 U@120","333"], or any part of that wrapping. Blanks replace it, so columns hold. */
static gboolean unwrap_timed_moves(char *text, const char *puzzle, GError **error)
{
    gsize start = strspn(text, SC_SPACES "[\"");
    char *end = text + start + strcspn(text + start, "\"[]");
    const char *name = end + strspn(end, SC_SPACES "\",");
    g_autofree char *named = g_strndup(name, strspn(name, ALPHANUMERIC));
    const char *rest = name + strlen(named);

    if (!*end || !memchr(text, '@', end - text) || rest[strspn(rest, SC_SPACES "\"],")])
        return TRUE;

    memset(text, ' ', start);
    *end = '\0';
    return check_puzzle(named, puzzle, error);
}

char *sc_pasted_moves(const char *text, const char *puzzle, GError **error)
{
    g_autofree char *plain = sc_typed_value(text);
    const char *host = strchr(plain, '/') ? find_host(plain) : NULL;

    if (host)
        return read_link(host, puzzle, error);
    return unwrap_timed_moves(plain, puzzle, error) ? g_steal_pointer(&plain) : NULL;
}

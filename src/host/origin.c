/* SPDX-License-Identifier: MIT */
/* The origins that can have consent. */

#include "host/origin.h"

#include <arpa/inet.h>
#include <string.h>

#include "base/error.h"
#include "formats/typed.h"

#define HOST_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789.-_"

/* NULL for what no browser would report. */
static char *normalize_host(const char *host)
{
    g_autofree char *name = NULL;
    char text[INET6_ADDRSTRLEN];
    struct in6_addr address;

    if (inet_pton(AF_INET6, host, &address) == 1)
        return g_strdup_printf("[%s]", inet_ntop(AF_INET6, &address, text, sizeof text));

    name = g_hostname_to_ascii(host);
    if (!name || !*name || name[strspn(name, HOST_LETTERS)])
        return NULL;
    return g_steal_pointer(&name);
}

static gboolean is_loopback(const char *host)
{
    struct in_addr address;

    if (inet_pton(AF_INET, host, &address) == 1)
        return ntohl(address.s_addr) >> 24 == 127;
    return g_str_equal(host, "[::1]") || g_str_equal(host, "localhost") ||
           g_str_has_suffix(host, ".localhost");
}

char *sc_origin_parse(const char *text, GError **error)
{
    g_autofree char *typed = sc_typed_value(text);
    gboolean bare = !strstr(g_strstrip(typed), "://");
    g_autofree char *address = g_strconcat(bare ? "https://" : "", typed, NULL);
    g_autofree char *scheme = NULL, *user = NULL, *raw_host = NULL, *host = NULL, *origin = NULL;
    const ScExcerpt shown = sc_typed_excerpt(text, -1);
    gboolean secure;
    int port;

    if (g_uri_split(address, G_URI_FLAGS_PARSE_RELAXED | G_URI_FLAGS_ENCODED, &scheme, &user,
                    &raw_host, &port, NULL, NULL, NULL, NULL) &&
        scheme && raw_host && !user)
        host = normalize_host(raw_host);
    if (!host || (bare && g_str_equal(host, "null"))) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                "'%s' is not the address of one site, such as https://cstimer.net", shown.text);
        return NULL;
    }

    secure = bare ? !is_loopback(host) : g_str_equal(scheme, "https");
    if (!secure && !(is_loopback(host) && (bare || g_str_equal(scheme, "http")))) {
        sc_fail(error, SC_ERROR_NOT_AUTHORIZED,
                "'%s' cannot be allowed: only https sites can, and http on this machine",
                shown.text);
        return NULL;
    }

    if (port < 0 || port == (secure ? 443 : 80))
        origin = g_strdup_printf("http%s://%s", secure ? "s" : "", host);
    else
        origin = g_strdup_printf("http%s://%s:%d", secure ? "s" : "", host, port);
    if (strlen(origin) <= SC_ORIGIN_MAX_LENGTH)
        return g_steal_pointer(&origin);

    sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "'%s' is over the limit of %d bytes", shown.text,
            SC_ORIGIN_MAX_LENGTH);
    return NULL;
}

/* SPDX-License-Identifier: MIT */
/* What the browser's host reads: the stream of calls, and the file of sites. */

#include <string.h>

#include "fuzz/fuzz.h"
#include "host/call.h"
#include "host/offer.h"

static void check_origin(const char *text)
{
    g_autofree char *origin = sc_origin_parse(text, NULL);
    g_autofree char *again = origin ? sc_origin_parse(origin, NULL) : NULL;

    require(g_strcmp0(origin, again) == 0);
}

static void check_offers(const ScCriteria *criteria)
{
    for (ScPuzzle puzzle = 0; puzzle < SC_N_PUZZLES; puzzle++) {
        ScGrant grant = { 0 };
        ScPersonaSetup setup;

        if (sc_offer_choose(criteria, (ScDeviceTraits){ .puzzle = puzzle }, &grant))
            require(sc_offer_model(&grant, &setup)->puzzle == puzzle &&
                    g_utf8_validate(grant.name, -1, NULL));
    }
}

static void parse_call(const char *text, gsize length)
{
    g_auto(ScHostCall) call = { 0 };
    g_autoptr(GError) error = NULL;

    require(sc_host_call_parse(text, length, &call, &error) == !error);
    if (!error && call.criteria)
        check_offers(call.criteria);
    if (!error && call.has_origin)
        check_origin(call.origin);
}

/* As one call, and then as a stream of them that comes in pieces. */
void fuzz_host_calls(const guint8 *data, gsize size)
{
    g_autofree ScMessageReader *reader = g_new0(ScMessageReader, 1);

    parse_call(size ? (const char *) data : "", size);
    for (gsize done = 0, count; done < size; done += count) {
        void *space = sc_message_reader_space(reader, &count);

        require(count > 0);
        count = MIN(count, MIN(size - done, 1U + data[done]));
        memcpy(space, data + done, count);
        if (sc_message_reader_advance(reader, count))
            parse_call(reader->text, reader->length);
    }
}

void fuzz_host_sites(const guint8 *data, gsize size)
{
    g_autoptr(ScSites) sites = sc_sites_new("sites.json");

    require(g_file_set_contents_full("sites.json", (const char *) data, size,
                                     G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    require(sc_sites_load(sites, NULL) || sc_sites_list(sites)->len == 0);
}

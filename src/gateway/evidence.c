/* SPDX-License-Identifier: MIT */
/* Whether a device that has yet to prove itself may be a cube or timer. */

#include "gateway/evidence.h"

#include <stdlib.h>
#include <string.h>

static gboolean is_audio_or_input(const char *uuid)
{
    const gsize tail = strlen("0000xxxx");
    gulong number = strtoul(uuid, NULL, 16);

    if (strlen(uuid) < tail || !g_str_equal(uuid + tail, &SC_UUID16("0000")[tail]))
        return FALSE;
    return (number >= 0x1108 && number <= 0x1131) || /* the classic profiles */
           (number >= 0x1843 && number <= 0x1856) || /* LE Audio */
           number == 0x1812;                         /* HID */
}

static gboolean any_service(const ScAdvert *advert, gboolean (*test)(const char *uuid))
{
    for (guint i = 0; i < advert->n_services; i++) {
        if (test(advert->services[i]))
            return TRUE;
    }
    return FALSE;
}

ScMatch sc_evidence_weigh(const ScSighting *sighting, gboolean named)
{
    const ScAdvert *advert = &sighting->advert;
    ScMatch match = sc_drivers_recognize(advert);
    gboolean in_use = sighting->presence == SC_PRESENCE_CONNECTED && !sighting->ours;

    if (named && match == SC_MATCH_NO)
        match = SC_MATCH_MAYBE;

    /* Each is a sign of another purpose, which a weak match cannot outweigh. */
    if (match != SC_MATCH_YES &&
        (sighting->classic || sighting->paired || in_use || any_service(advert, is_audio_or_input)))
        return SC_MATCH_NO;

    /* No name is enough for a classic device, or where BlueZ has seen all the services. */
    if (sighting->classic || (sighting->paired && advert->n_services > 0) ||
        (in_use && sighting->resolved))
        return any_service(advert, sc_drivers_use_service) ? match : SC_MATCH_NO;
    return match;
}

/* SPDX-License-Identifier: MIT */
/* The table of all drivers. */

#include "drivers/gan.h"
#include "drivers/giiker.h"
#include "drivers/identify.h"
#include "drivers/protocols.h"

#define DECLARE(name) extern const ScDriver sc_driver_##name;
#define LIST(name) &sc_driver_##name,

SC_PROTOCOLS(DECLARE)

const ScDriver *const sc_drivers[] = { SC_PROTOCOLS(LIST) NULL };

ScKind sc_drivers_kind_of(const char *protocol)
{
    for (const ScDriver *const *driver = sc_drivers; *driver; driver++) {
        if (g_str_equal((*driver)->id, protocol))
            return (*driver)->kind;
    }
    return SC_KIND_UNKNOWN;
}

ScMatch sc_driver_match(const ScDriver *driver, const ScPeer *peer)
{
    ScMatch match =
        driver->match ? driver->match(peer) : sc_match_service(peer, driver->channels->service);

    return match == SC_MATCH_MAYBE && sc_gan_is_robot(peer) ? SC_MATCH_NO : match;
}

const char *sc_drivers_rule_out(const ScAdvert *advert)
{
    if (sc_gan_advertises_robot(advert))
        return "it is a GAN robot, not a cube or timer";
    return sc_giiker_rule_out(advert);
}

ScMatch sc_drivers_recognize(const ScAdvert *advert)
{
    ScMatch best = SC_MATCH_NO;

    for (const ScDriver *const *driver = sc_drivers; *driver; driver++) {
        ScMatch match = (*driver)->recognize(advert);

        best = MAX(best, match);
    }
    return best;
}

gboolean sc_drivers_use_service(const char *uuid)
{
    if (g_str_has_prefix(uuid, "000018"))
        return FALSE;

    for (const ScDriver *const *driver = sc_drivers; *driver; driver++) {
        for (guint i = 0; i < (*driver)->n_channels; i++) {
            if (g_str_equal((*driver)->channels[i].service, uuid))
                return TRUE;
        }
    }
    return FALSE;
}

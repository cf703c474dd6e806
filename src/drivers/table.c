/* SPDX-License-Identifier: MIT */
/* The table of all drivers. */

#include "drivers/identify.h"

extern const ScDriver sc_driver_draft;
extern const ScDriver sc_driver_gan_gen2;
extern const ScDriver sc_driver_gan_gen3;
extern const ScDriver sc_driver_gan_gen4;
extern const ScDriver sc_driver_moyu32;
extern const ScDriver sc_driver_moyu_mhc;
extern const ScDriver sc_driver_qiyi;
extern const ScDriver sc_driver_gocube;
extern const ScDriver sc_driver_giiker;
extern const ScDriver sc_driver_heykube;
extern const ScDriver sc_driver_gan_gen1;
extern const ScDriver sc_driver_gan_timer;
extern const ScDriver sc_driver_qiyi_timer;

const ScDriver *const sc_drivers[] = {
    &sc_driver_draft,     &sc_driver_gan_gen2,   &sc_driver_gan_gen3,
    &sc_driver_gan_gen4,  &sc_driver_moyu32,     &sc_driver_moyu_mhc,
    &sc_driver_qiyi,      &sc_driver_gocube,     &sc_driver_giiker,
    &sc_driver_heykube,   &sc_driver_gan_gen1, /* before the timer, whose services it shares */
    &sc_driver_gan_timer, &sc_driver_qiyi_timer, NULL,
};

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
    return driver->match ? driver->match(peer) : sc_match_service(peer, driver->channels->service);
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

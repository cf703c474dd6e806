/* SPDX-License-Identifier: MIT */
/* The table of all drivers. */

#include "drivers/driver.h"

extern const ScDriver sc_driver_gan_gen2, sc_driver_gan_gen3, sc_driver_gan_gen4;

const ScDriver *const sc_drivers[] = {
    &sc_driver_gan_gen2,
    &sc_driver_gan_gen3,
    &sc_driver_gan_gen4,
    NULL,
};

ScMatch sc_drivers_recognize(const ScAdvert *advert)
{
    ScMatch best = SC_MATCH_NO;

    for (const ScDriver *const *driver = sc_drivers; *driver; driver++) {
        ScMatch match = (*driver)->recognize(advert);

        best = MAX(best, match);
    }
    return best;
}

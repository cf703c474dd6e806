/* SPDX-License-Identifier: MIT */
/* The one list of protocols. Each NAME has a driver, sc_driver_NAME, and sc_models_NAME. */

#pragma once

/* Of equals the first is tried, or offered to a page. Gen1 shares its services with GAN's timer. */
/* clang-format off */
#define SC_PROTOCOLS(X) \
    X(draft) X(gan_gen2) X(gan_gen3) X(gan_gen4) X(moyu32) X(moyu_mhc) X(qiyi) X(gocube) \
    X(giiker) X(heykube) X(gan_gen1) X(gan_timer) X(qiyi_timer)
/* clang-format on */

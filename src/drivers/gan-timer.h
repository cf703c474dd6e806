/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of GAN timers have in common. */

#pragma once

#include "drivers/driver.h"

#define SC_GAN_TIMER_SERVICE SC_UUID16("fff0")
#define SC_GAN_TIMER_FRAME_START 0xfe

enum {
    SC_GAN_TIMER_CHANNEL_EVENTS,
    SC_GAN_TIMER_CHANNEL_VERSION,
    SC_GAN_TIMER_CHANNEL_STORED,
    SC_GAN_TIMER_N_CHANNELS,
};

extern const ScChannel sc_gan_timer_channels[SC_GAN_TIMER_N_CHANNELS];

typedef enum {
    SC_GAN_TIMER_READY = 1,
    SC_GAN_TIMER_FALSE_START,
    SC_GAN_TIMER_RUNNING,
    SC_GAN_TIMER_STOPPED,
    SC_GAN_TIMER_IDLE,
    SC_GAN_TIMER_HANDS_ON,
    SC_GAN_TIMER_FINISHED, /* follows STOPPED by itself */
} ScGanTimerEvent;

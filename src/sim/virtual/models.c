/* SPDX-License-Identifier: MIT */
/* The table of all virtual models. */

#include "sim/virtual/gan.h"

extern const ScVirtualProtocol sc_virtual_gan_gen2, sc_virtual_gan_gen3, sc_virtual_gan_gen4;

#define BASIC (SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_RESET)
#define CLOCK SC_CAN_CLOCK
#define HISTORY SC_CAN_HISTORY
#define GYRO SC_CAN_ORIENTATION

const ScVirtualModel sc_virtual_models[] = {
    { "gan-gen2", "GAN12 ui FreePlay", SC_VIRTUAL_CUBE, "gan-gen2", BASIC | CLOCK | HISTORY | GYRO,
      &sc_virtual_gan_gen2, 0, "GAN12uiFp-XXXX" },
    { "gan-i-carry", "GAN356 i Carry, with no gyroscope", SC_VIRTUAL_CUBE, "gan-gen2",
      BASIC | CLOCK | HISTORY, &sc_virtual_gan_gen2, 0, "GANicXXXX" },
    { "moyu-ai-2023", "MoYu AI 2023, which has its own key", SC_VIRTUAL_CUBE, "gan-gen2",
      BASIC | CLOCK | HISTORY, &sc_virtual_gan_gen2,
      SC_GAN_KEY_MOYU | SC_GAN_VARIANT_STATE_AFTER_MOVES, "AiCube_XXXX" },
    { "gan-gen3", "GAN356 i Carry 2", SC_VIRTUAL_CUBE, "gan-gen3", BASIC | CLOCK | HISTORY,
      &sc_virtual_gan_gen3, 0, "GANicV2S_XXXX" },
    { "gan-gen4", "GAN i4", SC_VIRTUAL_CUBE, "gan-gen4", BASIC | CLOCK | HISTORY | GYRO,
      &sc_virtual_gan_gen4, 0, "GANi4_XXXX" },
    { "gan-i-carry-4", "GAN i Carry 4, which replays old moves", SC_VIRTUAL_CUBE, "gan-gen4",
      BASIC | CLOCK | HISTORY, &sc_virtual_gan_gen4, SC_GAN_VARIANT_REPLAYS_MOVES, "GANic4_XXXX" },
    { "gan-251", "GAN 251 ui, a 2×2×2", SC_VIRTUAL_OTHER, "gan-gen4", 0, &sc_virtual_gan_gen4,
      SC_GAN_KEY_2X2X2, "GAN251ui_XXXX" },
    { 0 },
};

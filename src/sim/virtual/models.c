/* SPDX-License-Identifier: MIT */
/* The table of all virtual models. */

#include "sim/virtual/gan.h"

extern const ScVirtualProtocol sc_virtual_gan_gen1;
extern const ScVirtualProtocol sc_virtual_gan_gen2;
extern const ScVirtualProtocol sc_virtual_gan_gen3;
extern const ScVirtualProtocol sc_virtual_gan_gen4;
extern const ScVirtualProtocol sc_virtual_moyu32;
extern const ScVirtualProtocol sc_virtual_moyu_mhc;
extern const ScVirtualProtocol sc_virtual_qiyi;
extern const ScVirtualProtocol sc_virtual_gocube;
extern const ScVirtualProtocol sc_virtual_giiker;
extern const ScVirtualProtocol sc_virtual_heykube;
extern const ScVirtualProtocol sc_virtual_gan_timer;
extern const ScVirtualProtocol sc_virtual_qiyi_timer;
extern const ScVirtualProtocol sc_virtual_gan_robot;
extern const ScVirtualProtocol sc_virtual_uart_gadget;

#define BASIC (SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_RESET)
#define CLOCK SC_CAN_CLOCK
#define HISTORY SC_CAN_HISTORY
#define GYRO SC_CAN_ORIENTATION

const ScVirtualModel sc_virtual_models[] = {
    { "gan-gen1", "GAN356 i", SC_VIRTUAL_CUBE, "gan-gen1", BASIC | CLOCK | GYRO,
      &sc_virtual_gan_gen1, 0x010102, "GAN-XXXX" },
    { "gan-gen1-plain", "GAN356 i with early firmware, unencrypted", SC_VIRTUAL_CUBE, "gan-gen1",
      BASIC | CLOCK | GYRO, &sc_virtual_gan_gen1, 0x010007, "GAN-XXXX" },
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
    { "moyu32", "MoYu WeiLong V10 AI", SC_VIRTUAL_CUBE, "moyu32", BASIC | CLOCK | GYRO,
      &sc_virtual_moyu32, 0, "WCU_MY32_XXXX" },
    { "moyu33", "MoYu WeiLong V10 AI, with no gyroscope", SC_VIRTUAL_CUBE, "moyu32", BASIC | CLOCK,
      &sc_virtual_moyu32, 0, "WCU_MY33_XXXX" },
    { "moyu-mhc", "MoYu WeiLong AI", SC_VIRTUAL_CUBE, "moyu-mhc", BASIC | CLOCK | GYRO,
      &sc_virtual_moyu_mhc, 0, "MHC-XXXX" },
    { "qiyi", "QiYi Smart Cube", SC_VIRTUAL_CUBE, "qiyi", BASIC | CLOCK, &sc_virtual_qiyi, 0,
      "QY-QYSC-S-XXXX       " },
    { "tornado-v4", "X-Man Tornado V4 AI", SC_VIRTUAL_CUBE, "qiyi", BASIC | CLOCK | GYRO,
      &sc_virtual_qiyi, 0, "XMD-TornadoV4-i-XXXX " },
    { "gocube", "GoCube", SC_VIRTUAL_CUBE, "gocube", BASIC | GYRO, &sc_virtual_gocube, 0,
      "GoCube_XXXX" },
    { "gocube-x", "GoCube X", SC_VIRTUAL_CUBE, "gocube", BASIC, &sc_virtual_gocube, 0,
      "GoCubeX_XXXX" },
    { "rubiks-connected", "Rubik's Connected", SC_VIRTUAL_CUBE, "gocube", BASIC, &sc_virtual_gocube,
      0, "Rubiks_XXXX" },
    { "giiker", "Giiker i3S, with masked packets", SC_VIRTUAL_CUBE, "giiker", BASIC,
      &sc_virtual_giiker, TRUE, "GiSXXXX" },
    { "giiker-plain", "Giiker i3, with plain packets", SC_VIRTUAL_CUBE, "giiker", BASIC,
      &sc_virtual_giiker, FALSE, "GiCXXXX" },
    { "xiaomi", "Xiaomi Mi Smart Magic Cube, with no name", SC_VIRTUAL_CUBE, "giiker", BASIC,
      &sc_virtual_giiker, TRUE, "" },
    { "heykube", "HEYKUBE", SC_VIRTUAL_CUBE, "heykube", BASIC | CLOCK | HISTORY,
      &sc_virtual_heykube, 0, "HEYKUBE-XXXX" },
    { "gan-timer", "GAN Smart Timer", SC_VIRTUAL_TIMER, "gan-timer", SC_CAN_TIMER,
      &sc_virtual_gan_timer, 0, "GAN-Timer-XXXX" },
    { "qiyi-timer", "QiYi Smart Timer", SC_VIRTUAL_TIMER, "qiyi-timer", SC_CAN_TIMER,
      &sc_virtual_qiyi_timer, 0, "QY-Timer-V003-XXXX" },
    { "gan-251", "GAN 251 ui, a 2×2×2", SC_VIRTUAL_OTHER, "gan-gen4", 0, &sc_virtual_gan_gen4,
      SC_GAN_KEY_2X2X2, "GAN251ui_XXXX" },
    { "moyu-2x2", "a MoYu 2×2×2", SC_VIRTUAL_OTHER, "moyu32", 0, &sc_virtual_moyu32, 0,
      "WCU_MY22_XXXX" },
    { "giiker-2x2", "a Giiker 2×2×2", SC_VIRTUAL_OTHER, "giiker", 0, &sc_virtual_giiker, TRUE,
      "Gi2XXXX" },
    { "gan-robot", "a GAN robot", SC_VIRTUAL_OTHER, "", 0, &sc_virtual_gan_robot, 0, "GAN-XXXX" },
    { "uart-gadget", "an unrelated gadget with a GoCube's service", SC_VIRTUAL_OTHER, "", 0,
      &sc_virtual_uart_gadget, 0, "Thermometer XXXX" },
    { 0 },
};

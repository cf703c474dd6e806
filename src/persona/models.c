/* SPDX-License-Identifier: MIT */
/* The table of all models. */

#include "drivers/qiyi-timer.h"
#include "persona/gan.h"

extern const ScPersonaProtocol sc_persona_draft;
extern const ScPersonaProtocol sc_persona_gan_gen1;
extern const ScPersonaProtocol sc_persona_gan_gen2;
extern const ScPersonaProtocol sc_persona_gan_gen3;
extern const ScPersonaProtocol sc_persona_gan_gen4;
extern const ScPersonaProtocol sc_persona_moyu32;
extern const ScPersonaProtocol sc_persona_moyu_mhc;
extern const ScPersonaProtocol sc_persona_qiyi;
extern const ScPersonaProtocol sc_persona_gocube;
extern const ScPersonaProtocol sc_persona_giiker;
extern const ScPersonaProtocol sc_persona_heykube;
extern const ScPersonaProtocol sc_persona_gan_timer;
extern const ScPersonaProtocol sc_persona_qiyi_timer;

#define BASIC (SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_RESET)
#define CLOCK SC_CAN_CLOCK
#define HISTORY SC_CAN_HISTORY
#define GYRO SC_CAN_ORIENTATION
#define ANGLES SC_CAN_ANGLES

const ScPersonaModel sc_persona_models[] = {
    { "gan-gen1", "GAN356 i", "gan-gen1", BASIC | CLOCK | GYRO | ANGLES, &sc_persona_gan_gen1,
      0x010102, .name = "GAN-XXXX" },
    { "gan-gen1-plain", "GAN356 i with early firmware, unencrypted", "gan-gen1",
      BASIC | CLOCK | GYRO | ANGLES, &sc_persona_gan_gen1, 0x010007, .name = "GAN-XXXX" },
    { "gan-gen2", "GAN12 ui FreePlay", "gan-gen2", BASIC | CLOCK | HISTORY | GYRO,
      &sc_persona_gan_gen2, 0, .name = "GAN12uiFp-XXXX" },
    { "gan-i-carry", "GAN356 i Carry, with no gyroscope", "gan-gen2", BASIC | CLOCK | HISTORY,
      &sc_persona_gan_gen2, 0, .name = "GANicXXXX" },
    { "moyu-ai-2023", "MoYu AI 2023, which has its own key", "gan-gen2", BASIC | CLOCK | HISTORY,
      &sc_persona_gan_gen2, SC_GAN_KEY_MOYU | SC_GAN_VARIANT_STATE_AFTER_MOVES,
      .name = "AiCube_XXXX" },
    { "gan-gen3", "GAN356 i Carry 2", "gan-gen3", BASIC | CLOCK | HISTORY, &sc_persona_gan_gen3, 0,
      .name = "GANicV2S_XXXX" },
    { "gan-gen4", "GAN i4", "gan-gen4", BASIC | CLOCK | HISTORY | GYRO, &sc_persona_gan_gen4, 0,
      .name = "GANi4_XXXX" },
    { "gan-i-carry-4", "GAN i Carry 4, which replays old moves", "gan-gen4",
      BASIC | CLOCK | HISTORY, &sc_persona_gan_gen4, SC_GAN_VARIANT_REPLAYS_MOVES,
      .name = "GANic4_XXXX" },
    { "moyu32", "MoYu WeiLong V10 AI", "moyu32", BASIC | CLOCK | GYRO, &sc_persona_moyu32, 0,
      .name = "WCU_MY32_XXXX" },
    { "moyu33", "MoYu WeiLong V10 AI, with no gyroscope", "moyu32", BASIC | CLOCK,
      &sc_persona_moyu32, 0, .name = "WCU_MY33_XXXX" },
    { "moyu-mhc", "MoYu WeiLong AI", "moyu-mhc", BASIC | CLOCK | GYRO | ANGLES,
      &sc_persona_moyu_mhc, 0, .name = "MHC-XXXX" },
    { "qiyi", "QiYi Smart Cube", "qiyi", BASIC | CLOCK, &sc_persona_qiyi, 0,
      .name = "QY-QYSC-S-XXXX       " },
    { "tornado-v4", "X-Man Tornado V4 AI", "qiyi", BASIC | CLOCK | GYRO, &sc_persona_qiyi, 0,
      .name = "XMD-TornadoV4-i-XXXX " },
    { "gocube", "GoCube", "gocube", BASIC | GYRO, &sc_persona_gocube, 0, .name = "GoCube_XXXX" },
    { "gocube-x", "GoCube X", "gocube", BASIC, &sc_persona_gocube, 0, .name = "GoCubeX_XXXX" },
    { "rubiks-connected", "Rubik's Connected", "gocube", BASIC, &sc_persona_gocube, 0,
      .name = "Rubiks_XXXX" },
    { "giiker", "Giiker i3S, with masked packets", "giiker", BASIC, &sc_persona_giiker, TRUE,
      .name = "GiSXXXX" },
    { "giiker-plain", "Giiker i3, with plain packets", "giiker", BASIC, &sc_persona_giiker, FALSE,
      .name = "GiCXXXX" },
    { "xiaomi", "Xiaomi Mi Smart Magic Cube, with no name", "giiker", BASIC, &sc_persona_giiker,
      TRUE, .name = "" },
    { "heykube", "HEYKUBE", "heykube", BASIC | CLOCK | HISTORY, &sc_persona_heykube, 0,
      .name = "HEYKUBE-XXXX" },
    { "gan-timer", "GAN Smart Timer", "gan-timer", SC_CAN_TIMER, &sc_persona_gan_timer, 0,
      .name = "GAN-Timer-XXXX" },
    { "qiyi-timer", "QiYi Smart Timer", "qiyi-timer", SC_CAN_TIMER, &sc_persona_qiyi_timer, 0,
      .name = "QY-Timer-V003-XXXX" },
    { "gan-251", "GAN 251 ui, a 2×2×2", "gan-gen4", BASIC | CLOCK | HISTORY | GYRO,
      &sc_persona_gan_gen4, SC_GAN_KEY_2X2X2, .name = "GAN251ui_XXXX", .puzzle = SC_PUZZLE_2X2X2 },
    { "moyu-2x2", "MoYu WeiPo V5 AI, a 2×2×2", "moyu32", (BASIC & ~SC_CAN_RESET) | CLOCK | GYRO,
      &sc_persona_moyu32, 0, .name = "WCU_MY22_XXXX", .puzzle = SC_PUZZLE_2X2X2 },
    { "giiker-2x2", "a Giiker 2×2×2", "giiker", 0, &sc_persona_giiker, TRUE, .name = "Gi2XXXX",
      .puzzle = SC_PUZZLE_2X2X2 },
    { "gocube-2x2", "GoCube 2x2, which tells only its turns", "gocube",
      SC_CAN_MOVES | SC_CAN_BATTERY, &sc_persona_gocube, 0, .name = "GoCube2x2_XXXX",
      .puzzle = SC_PUZZLE_2X2X2 },
    { "moyu-mhc-mute", "MoYu WeiLong AI that answers no request", "moyu-mhc",
      SC_CAN_MOVES | CLOCK | GYRO | ANGLES, &sc_persona_moyu_mhc, 0, .name = "MHC-XXXX" },
    { "qiyi-timer-v2", "QiYi Smart Timer V2, which has a hello of its own", "qiyi-timer",
      SC_CAN_TIMER | SC_CAN_BATTERY, &sc_persona_qiyi_timer, SC_QIYI_HELLO_V2,
      .name = "QY-Timer-V2-XXXX" },
    { "draft", "a cube that speaks the standard protocol", "draft",
      (BASIC & ~SC_CAN_RESET) | CLOCK | GYRO | ANGLES, &sc_persona_draft, 0, .name = "Cube-XXXX" },
    { "draft-basic", "the same, with no gyroscope and no angles", "draft",
      (BASIC & ~SC_CAN_RESET) | CLOCK, &sc_persona_draft, 0, .name = "Cube-XXXX" },
    { 0 },
};

/* SPDX-License-Identifier: MIT */
/* Works on one peripheral in the background: turns it at a steady rate, or floods its link. */

#pragma once

#include "sim/peripheral.h"

#define SC_HANDS_MAX_MOVES 1000000

typedef struct ScHands ScHands;

ScHands *sc_hands_new(ScPeripheral *peripheral);
void sc_hands_free(ScHands *hands);

/* Appends quarter turns, of which none undoes the one before. */
void sc_hands_choose_moves(ScHands *hands, guint count, GByteArray *moves);

/* These take what sc_parse_moves() gives. The first returns as sc_peripheral_turn() does. */
gint64 sc_hands_turn_now(ScHands *hands, const GByteArray *moves);

/* They come after any that still wait, and @rate_hz then holds for all. */
gboolean sc_hands_turn_at_rate(ScHands *hands, const GByteArray *moves, double rate_hz,
                               GError **error);

/* Random packets, or with @repeat the last real one. A @rate_hz of 0 is as fast as possible. */
void sc_hands_flood(ScHands *hands, guint count, gboolean repeat, double rate_hz);

void sc_hands_stop(ScHands *hands);
gboolean sc_hands_are_idle(const ScHands *hands);

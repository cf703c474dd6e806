/* SPDX-License-Identifier: MIT */
/* QiYi timer messages, which are cut into packets alike in both directions. */

#pragma once

#include "drivers/buffer.h"

enum {
    SC_QIYI_TIMER_HELLO = 0x0001,
    SC_QIYI_TIMER_DATA = 0x1003,
};

typedef struct {
    guint32 sequence, answering;
    guint16 command;
    ScBuffer payload;
} ScQiyiMessage;

typedef struct {
    ScBuffer cipher_text;
    guint length, next_packet;
} ScQiyiAssembly;

/* One of the packets that carry @message. FALSE if @index is past the last. */
gboolean sc_qiyi_timer_packet(const ScQiyiMessage *message, guint index, ScBuffer *packet);

/*
 * Sets @message, whose command stays 0 until it is complete. FALSE, with @assembly unchanged, for
 * a packet that is malformed or out of turn, or that completes a message with a bad CRC.
 */
gboolean sc_qiyi_timer_assemble(ScQiyiAssembly *assembly, const ScBuffer *packet,
                                ScQiyiMessage *message);

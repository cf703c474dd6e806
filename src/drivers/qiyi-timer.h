/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of QiYi timers have in common. */

#pragma once

#include "drivers/buffer.h"
#include "drivers/driver.h"

enum {
    SC_QIYI_TIMER_CHANNEL_COMMANDS,
    SC_QIYI_TIMER_CHANNEL_EVENTS,
    SC_QIYI_TIMER_N_CHANNELS,
};

/* An item's ID and type. */
enum {
    SC_QIYI_TIMER_ITEM_RESULT = 0x0101,
    SC_QIYI_TIMER_ITEM_BATTERY = 0x0302,
    SC_QIYI_TIMER_ITEM_STATUS = 0x0404,
};

enum {
    SC_QIYI_TIMER_STATUS_IDLE,
    SC_QIYI_TIMER_STATUS_INSPECTION,
    SC_QIYI_TIMER_STATUS_READY,
    SC_QIYI_TIMER_STATUS_RUNNING,
    SC_QIYI_TIMER_STATUS_FINISHED,
    SC_QIYI_TIMER_STATUS_LEAVING = 6,
    SC_QIYI_TIMER_STATUS_UNKNOWN = 0xff,
};

extern const ScChannel sc_qiyi_timer_channels[SC_QIYI_TIMER_N_CHANNELS];

enum {
    SC_QIYI_TIMER_HELLO = 0x0001,
    SC_QIYI_TIMER_DATA = 0x1003,
};

/* What a hello has before the address. Nobody knows what it means, but a timer wants its own. */
typedef enum {
    SC_QIYI_HELLO_USUAL,
    SC_QIYI_HELLO_SECOND,
    SC_QIYI_HELLO_V2,
    SC_QIYI_N_HELLOS,
} ScQiyiHello;

#define SC_QIYI_HELLO_SIZE 11

extern const guint8 sc_qiyi_hellos[SC_QIYI_N_HELLOS][SC_QIYI_HELLO_SIZE];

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

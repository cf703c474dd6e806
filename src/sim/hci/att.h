/* SPDX-License-Identifier: MIT */
/* A peripheral's end of the attribute protocol, for one link. */

#pragma once

#include "drivers/buffer.h"
#include "sim/peripheral.h"

typedef struct ScAtt ScAtt;

typedef void (*ScAttSend)(void *user, const ScBuffer *pdu);

ScAtt *sc_att_new(ScPeripheral *peripheral, ScAttSend send, void *user);
void sc_att_free(ScAtt *att);

/* Neither a command nor a response is one. */
gboolean sc_att_is_request(const ScBuffer *pdu);

void sc_att_receive(ScAtt *att, const ScBuffer *pdu);
void sc_att_notify(ScAtt *att, guint characteristic, const guint8 *data, gsize length);

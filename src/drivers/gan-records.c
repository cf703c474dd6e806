/* SPDX-License-Identifier: MIT */
/* GAN Gen3 and Gen4 packets: records of type, length and value, with the same moves and states. */

#include "drivers/gan-records.h"

#include "drivers/checksum.h"
#include "drivers/codes.h"

#define MOVE_SIZE 7
#define STATE_SIZE 14
#define FACE_BITS 0x3f
#define ANTICLOCKWISE 0x40
#define HALF_TURN 0x80

/* A Gen3 reply has room for 26, and rounding may add two. */
#define MOVES_PER_REQUEST 24

gsize sc_gan_records_find_crc(const ScBuffer *bytes)
{
    gsize end = 0;

    while (sc_get_byte(bytes, end)) {
        end += 2 + sc_get_byte(bytes, end + 1);
        if (end + 2 <= bytes->length && sc_get_le(bytes, end, 2) == sc_crc_ccitt(bytes, 0, end))
            return end;
    }
    return 0;
}

/* 0 for a code that this cube does not send. */
static guint count_turns(const ScGanRecords *self, guint code)
{
    switch (code & ~FACE_BITS) {
    case 0:
        return 1;
    case ANTICLOCKWISE:
        return 3;
    case HALF_TURN:
        return self->puzzle == SC_PUZZLE_2X2X2 ? 2 : 0;
    default:
        return 0;
    }
}

static gboolean feed_move(ScGanRecords *self, const ScBuffer *value, ScSink *out)
{
    guint code = sc_get_byte(value, 6), face_bit = code & FACE_BITS,
          turns = count_turns(self, code);
    int face = g_bit_nth_lsf(face_bit, -1);
    ScReport report = { .n_turns = 1, .serial = sc_get_byte(value, 4) };
    ScMove move;

    if (value->length < MOVE_SIZE || face < 0 || face_bit != 1U << face || turns == 0)
        return FALSE;

    move = sc_move_new(sc_face_from_letter(SC_GAN_RECORD_FACES[face]), turns);
    report.turns[0] =
        (ScTurn){ sc_move_on_puzzle(self->puzzle, move), TRUE, sc_get_le(value, 0, 4) };
    self->newest = report.serial;
    self->newest_is_live = TRUE;
    sc_sink_report(out, &report);
    return TRUE;
}

static gboolean feed_state(ScGanRecords *self, const ScBuffer *value, ScSink *out)
{
    ScReport report = { .serial = sc_get_byte(value, 0), .has_state = TRUE };

    if (value->length < STATE_SIZE ||
        !sc_gan_get_state(value, 16, TRUE, self->puzzle, &report.state))
        return FALSE;

    self->has_state = TRUE;
    if (report.serial != self->newest)
        self->newest_is_live = FALSE;
    self->newest = report.serial;
    sc_sink_report(out, &report);
    return TRUE;
}

static gboolean feed_history(const ScGanRecords *self, const ScBuffer *value, ScSink *out)
{
    guint8 top = sc_get_byte(value, 0);

    /* Sources disagree on whether a 2×2×2's history is right. */
    ScReport report = { .from_history = TRUE, .is_doubtful = self->puzzle == SC_PUZZLE_2X2X2 };

    /* Rounding may have asked for a move that is yet to be made, and the cube sends a stale one. */
    guint age = top == (guint8) (self->newest + 1) ? 1 : 0;

    if (value->length == 0)
        return FALSE;

    /* Below serial 0 the cube sends zeros, which would read as turns of D. */
    for (report.serial = top - age; age < 2 * (value->length - 1) && age <= top; age++) {
        ScMove move = sc_move_decode(SC_GAN_RECORD_FACES, sc_get_bits(value, 8 + 4 * age, 4));

        if (!sc_report_prepend(&report, (ScTurn){ .move = sc_move_on_puzzle(self->puzzle, move) }))
            break;
    }
    if (report.n_turns)
        sc_sink_report(out, &report);
    return TRUE;
}

static gboolean feed_record(ScGanRecords *self, guint8 type, const ScBuffer *value, ScSink *out)
{
    const ScGanDialect *dialect = self->dialect;

    if (type == dialect->move)
        return feed_move(self, value, out);
    if (type == dialect->state)
        return feed_state(self, value, out);
    if (type == dialect->history)
        return feed_history(self, value, out);
    if (type != dialect->leaving)
        return dialect->feed_other(type, value, out);

    sc_sink_leaving(out);
    return TRUE;
}

gboolean sc_gan_records_feed(ScGanRecords *self, const ScBuffer *records, ScSink *out)
{
    ScGanRecords next = *self;

    for (gsize at = 0; at + 2 <= records->length && records->data[at];) {
        gsize length = records->data[at + 1];
        ScBuffer value = sc_buffer_slice(records, at + 2, length);

        /* After a good record, one that has no room is only what was left in the buffer. */
        if (value.length < length && at > 0)
            break;
        if (value.length < length || !feed_record(&next, records->data[at], &value, out))
            return FALSE;
        at += 2 + length;
    }
    *self = next;
    return TRUE;
}

void sc_gan_records_send(const ScGanRecords *self, ScBuffer command, ScSink *out)
{
    sc_gan_send(&self->cipher, command, self->dialect->command_size, out);
}

void sc_gan_records_request_history(const ScGanRecords *self, guint8 first, guint8 last,
                                    ScSink *out)
{
    const guint8 *command = self->dialect->history_command;
    guint left = (guint8) (last - first) + 1;

    /* When only a state has told of move 0, the cube may answer with that of the cycle before. */
    if (last == 0 && self->newest == 0 && !self->newest_is_live)
        left--;

    /* A request must end on an odd serial, start on an even one, and not span the wrap. */
    while (left > 0) {
        guint count = MIN(MIN(left, MOVES_PER_REQUEST), 256U - first);
        guint top = (first + count - 1) | 1, bottom = first & ~1U;

        sc_gan_records_send(self, SC_BYTES(command[0], command[1], top, 0, top - bottom + 1), out);
        first += count;
        left -= count;
    }
}

/* SPDX-License-Identifier: MIT */
/* GAN Gen1: it notifies nothing, so we poll it. Its key comes from two of its characteristics. */

#include "drivers/gan-gen1.h"

#include <math.h>

#include "drivers/identify.h"

#define SERVICE SC_UUID16("fff0")
#define DEVICE_INFORMATION SC_UUID16("180a")
#define VALUE_SIZE 19
#define BATTERY_SIZE 18

#define MAX_POLLS_HELD 3 /* then the intervals are given up */
#define POLL_PAUSE_US 30000
#define POLL_RETRY_US 150000 /* for a read that fails, of which we never hear */

/* Each stage has the number of the channel whose value it waits for. */
typedef enum {
    NEEDS_VERSION = SC_GEN1_CHANNEL_VERSION,
    NEEDS_SYSTEM_ID = SC_GEN1_CHANNEL_SYSTEM_ID,
    NEEDS_STATE = SC_GEN1_CHANNEL_FACELETS,
    POLLING = SC_GEN1_CHANNEL_MOVES,
} Stage;

typedef struct {
    Stage stage;
    gboolean has_system_id, has_intervals;
    gboolean encrypted;
    ScCipher cipher;
    guint8 serial;

    /* Moves wait for their intervals, and a state for the moves that led to it. */
    ScReport held, held_state;
    guint n_polls_held;
    gboolean state_is_due;
} Gen1;

/* What a timer may lack is optional, so that we get as far as declining it. */
const ScChannel sc_gen1_channels[] = {
    [SC_GEN1_CHANNEL_VERSION] = { DEVICE_INFORMATION, SC_UUID16("2a28"), SC_GATT_READ, 0 },
    [SC_GEN1_CHANNEL_SYSTEM_ID] = { DEVICE_INFORMATION, SC_UUID16("2a23"), SC_GATT_READ,
                                    SC_CHANNEL_OPTIONAL },
    [SC_GEN1_CHANNEL_FACELETS] = { SERVICE, SC_UUID16("fff2"), SC_GATT_READ | SC_GATT_WRITE, 0 },
    [SC_GEN1_CHANNEL_MOVES] = { SERVICE, SC_UUID16("fff5"), SC_GATT_READ, 0 },
    [SC_GEN1_CHANNEL_INTERVALS] = { SERVICE, SC_UUID16("fff6"), SC_GATT_READ, SC_CHANNEL_OPTIONAL },
    [SC_GEN1_CHANNEL_BATTERY] = { SERVICE, SC_UUID16("fff7"), SC_GATT_READ, SC_CHANNEL_OPTIONAL },
};

const ScStickerLayout sc_gen1_layout = { 3, FALSE, "URFDLB", "URFDLB", SC_SAME_CELLS("12346789") };

gboolean sc_gen1_cipher(guint minor, ScCipher *cipher)
{
    static const char *const keys[] = { "c6ca15df4f6e13b6770de6593aafbaa2",
                                        "43e25bd67ddc78d80760a3da823c01f1" };

    if (minor >= G_N_ELEMENTS(keys))
        return FALSE;
    *cipher = sc_cipher_new(keys[minor], NULL);
    return TRUE;
}

void sc_gen1_mix_system_id(ScCipher *cipher, const ScBuffer *system_id)
{
    for (guint i = 0; i < SC_ADDRESS_SIZE; i++)
        cipher->key[i] += sc_get_byte(system_id, SC_ADDRESS_SIZE - 1 - i);
}

static gboolean has_channel(const ScPeer *peer, guint channel)
{
    return sc_peer_find(peer, sc_gen1_channels[channel].service, sc_gen1_channels[channel].uuid) >=
           0;
}

static ScMatch recognize(const ScAdvert *advert)
{
    return sc_name_starts(advert, "GAN") ? SC_MATCH_YES
                                         : sc_recognize_common_service(advert, SERVICE);
}

static ScMatch match(const ScPeer *peer)
{
    return has_channel(peer, SC_GEN1_CHANNEL_VERSION) &&
                   has_channel(peer, SC_GEN1_CHANNEL_FACELETS) &&
                   has_channel(peer, SC_GEN1_CHANNEL_MOVES)
               ? SC_MATCH_MAYBE
               : SC_MATCH_NO;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    Gen1 *self = state;

    self->has_system_id = has_channel(peer, SC_GEN1_CHANNEL_SYSTEM_ID);
    self->has_intervals = has_channel(peer, SC_GEN1_CHANNEL_INTERVALS);
    sc_sink_model(out, "GAN356 i", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    Gen1 *self = state;
    ScBuffer solved = { 0 };

    switch (request->type) {
    case SC_REQUEST_GREETING:
    case SC_REQUEST_STATE:
        sc_sink_read(out, MIN(self->stage, NEEDS_STATE));
        break;
    case SC_REQUEST_BATTERY:
        sc_sink_read(out, SC_GEN1_CHANNEL_BATTERY);
        break;
    case SC_REQUEST_RESET:
        /* Writes are never encrypted. */
        sc_stickers_put(&sc_gen1_layout, &solved, 0, &sc_cube_solved);
        sc_buffer_swap_pairs(&solved);
        sc_sink_write(out, SC_GEN1_CHANNEL_FACELETS, solved.data, solved.length);
        break;
    default:
        break;
    }
}

static void wake(void *state, gint64 now_us, ScSink *out)
{
    sc_sink_read(out, SC_GEN1_CHANNEL_MOVES);
    sc_sink_wake(out, now_us + POLL_RETRY_US);
}

static gboolean feed_version(Gen1 *self, const ScBuffer *value, ScSink *out)
{
    guint minor = sc_get_byte(value, 1);
    gboolean encrypted = sc_get_be(value, 0, 3) > SC_GEN1_LAST_PLAIN_VERSION;

    if (sc_get_byte(value, 0) != 1) {
        sc_sink_decline(out);
    } else if (value->length < 3) {
        return FALSE;
    } else if ((encrypted && !self->has_system_id) || !sc_gen1_cipher(minor, &self->cipher)) {
        sc_sink_unsupported(out, "the key of this GAN cube's firmware is not known");
    } else {
        self->encrypted = encrypted;
        self->stage = encrypted ? NEEDS_SYSTEM_ID : NEEDS_STATE;
        sc_sink_firmware(out, "1.%u.%u", minor, value->data[2]);
        sc_sink_read(out, self->stage);
    }
    return TRUE;
}

static gboolean feed_system_id(Gen1 *self, const ScBuffer *value, ScSink *out)
{
    if (value->length < SC_ADDRESS_SIZE)
        return FALSE;

    sc_gen1_mix_system_id(&self->cipher, value);
    self->stage = NEEDS_STATE;
    sc_sink_read(out, SC_GEN1_CHANNEL_FACELETS);
    return TRUE;
}

static void release(Gen1 *self, ScSink *out)
{
    if (self->held.n_turns)
        sc_sink_report(out, &self->held);
    self->held.n_turns = self->n_polls_held = 0;

    if (self->held_state.has_state && self->state_is_due) {
        sc_sink_report(out, &self->held_state);
        self->held_state.has_state = FALSE;
    }
}

static gboolean feed_facelets(Gen1 *self, ScBuffer *plain, gint64 now_us, ScSink *out)
{
    ScReport report = { .serial = plain->data[SC_GEN1_FACELETS_AT_SERIAL], .has_state = TRUE };

    sc_buffer_swap_pairs(plain);
    if (!sc_stickers_get(&sc_gen1_layout, plain, 0, &report.state))
        return FALSE;

    if (self->stage == NEEDS_STATE) {
        self->stage = POLLING;
        self->serial = report.serial;
        sc_sink_wake(out, now_us + POLL_PAUSE_US);
    }

    self->held_state = report;
    self->state_is_due = report.serial == self->serial;
    if (!self->held.n_turns)
        release(self, out);
    return TRUE;
}

static ScMove decode_move(guint code)
{
    if (code >= 3 * SC_N_FACES)
        return SC_MOVE_NONE;
    return sc_move_new(sc_face_from_letter(sc_gen1_layout.faces[code / 3]), code % 3 + 1);
}

static void feed_orientation(const ScBuffer *plain, ScSink *out)
{
    ScQuat q = { 0, (gint16) sc_get_le(plain, 2, 2) / -16384.0,
                 (gint16) sc_get_le(plain, 0, 2) / 16384.0,
                 (gint16) sc_get_le(plain, 4, 2) / 16384.0 };

    q.w = sqrt(fmax(0, 1 - q.x * q.x - q.y * q.y - q.z * q.z));
    sc_sink_orientation(out, sc_quat_from_z_up(q));
}

static void feed_angles(const ScBuffer *plain, ScSink *out)
{
    int degrees[SC_N_FACES];

    for (guint i = 0; i < SC_N_FACES; i++)
        degrees[sc_face_from_letter(sc_gen1_layout.faces[i])] = (int) lround(
            (gint8) plain->data[SC_GEN1_MOVES_AT_MISALIGNMENT + i] * SC_GEN1_DEGREES_PER_UNIT);
    sc_sink_angles(out, sc_angles_new(degrees));
}

/* Puts the new moves of @report behind those that are held, or in their place after a gap. */
static void hold(Gen1 *self, const ScReport *report, ScSink *out)
{
    guint n_new = (guint8) (report->serial - self->serial);

    if (self->held.n_turns == 0 || n_new > report->n_turns) {
        release(self, out);
        self->held = *report;
    } else {
        for (guint i = report->n_turns - n_new; i < report->n_turns; i++)
            self->held.turns[self->held.n_turns++] = report->turns[i];
    }
    self->held.serial = self->serial = report->serial;
}

static gboolean feed_moves(Gen1 *self, const ScBuffer *plain, gint64 now_us, ScSink *out)
{
    ScReport report = { .serial = plain->data[SC_GEN1_MOVES_AT_SERIAL] };

    for (guint age = 0; age < SC_GEN1_N_MOVES && report.serial != self->serial; age++) {
        if (!sc_report_prepend(
                &report,
                (ScTurn){ .move = decode_move(plain->data[SC_GEN1_MOVES_AT_NEWEST - age]) }))
            break;
    }
    if (report.serial != self->serial && report.n_turns == 0)
        return FALSE;

    hold(self, &report, out);
    self->state_is_due = TRUE;
    if (self->held.n_turns && self->has_intervals && ++self->n_polls_held < MAX_POLLS_HELD)
        sc_sink_read(out, SC_GEN1_CHANNEL_INTERVALS);
    else
        release(self, out);

    /* They are from the state after the held moves, and the next poll tells them again. */
    if (!self->held.n_turns)
        feed_angles(plain, out);
    feed_orientation(plain, out);
    sc_sink_wake(out, now_us + POLL_PAUSE_US);
    return TRUE;
}

/* The cube may have been turned again between the two reads. */
static void feed_intervals(Gen1 *self, const ScBuffer *plain, ScSink *out)
{
    guint age = (guint8) (plain->data[0] - self->held.serial);

    for (guint i = self->held.n_turns; i-- > 0 && age < SC_GEN1_N_INTERVALS; age++) {
        self->held.turns[i].timed = TRUE;
        self->held.turns[i].ticks = sc_get_le(plain, SC_GEN1_INTERVALS_AT_NEWEST - 2 * age, 2);
    }
    release(self, out);
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Gen1 *self = state;
    ScBuffer value = sc_buffer_new(packet->data, packet->length);

    if (!packet->is_read || (self->stage != POLLING && packet->channel != self->stage))
        return TRUE;
    if (packet->channel == SC_GEN1_CHANNEL_VERSION)
        return self->stage != NEEDS_VERSION || feed_version(self, &value, out);
    if (packet->channel == SC_GEN1_CHANNEL_SYSTEM_ID)
        return self->stage != NEEDS_SYSTEM_ID || feed_system_id(self, &value, out);

    if (value.length < (packet->channel == SC_GEN1_CHANNEL_BATTERY ? BATTERY_SIZE : VALUE_SIZE))
        return FALSE;
    if (self->encrypted)
        sc_decrypt_ends(&self->cipher, &value);

    switch (packet->channel) {
    case SC_GEN1_CHANNEL_FACELETS:
        return feed_facelets(self, &value, packet->time_us, out);
    case SC_GEN1_CHANNEL_MOVES:
        return feed_moves(self, &value, packet->time_us, out);
    case SC_GEN1_CHANNEL_INTERVALS:
        feed_intervals(self, &value, out);
        return TRUE;
    default:
        sc_sink_battery(out, value.data[SC_GEN1_BATTERY_AT_PERCENT]);
        return TRUE;
    }
}

const ScDriver sc_driver_gan_gen1 = {
    .id = "gan-gen1",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET,
    .order = SC_ORDER_SERIAL,
    .clock = { SC_CLOCK_INTERVAL, 1000, 16 },
    .channels = sc_gen1_channels,
    .n_channels = SC_GEN1_N_CHANNELS,
    .state_size = sizeof(Gen1),
    .recognize = recognize,
    .match = match,
    .init = init,
    .request = request,
    .feed = feed,
    .wake = wake,
};

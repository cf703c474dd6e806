/* SPDX-License-Identifier: MIT */
/* HEYKUBE: a characteristic for each subject. Each state comes with the last 18 moves. */

#include "drivers/heykube.h"

#include <math.h>

#include "cube/rank.h"
#include "drivers/codes.h"
#include "drivers/identify.h"

#define SERVICE "b46a791a-8273-4fc1-9e67-94d3dc2aac1c"
#define VALUE_SIZE 23
#define CLIPPED_SIZE 20 /* what the default MTU leaves of a notification */
#define AT_COUNTER 11

#define WRITE_PAUSE_US 250000 /* the maker gives the cube 200 ms to act on a write */
#define READ_PATIENCE_US G_USEC_PER_SEC

typedef struct {
    gint64 rereading_until_us; /* a clipped notification's value is on its way */
} Heykube;

const ScChannel sc_heykube_channels[] = {
    [SC_HEYKUBE_CHANNEL_STATE] = { SERVICE, "a2f41a4e-0e31-4bbc-9389-4253475481fb",
                                   SC_GATT_READ | SC_GATT_NOTIFY | SC_GATT_ANY_WRITE,
                                   SC_CHANNEL_SUBSCRIBE | SC_CHANNEL_PREFER_NO_REPLY },
    [SC_HEYKUBE_CHANNEL_BATTERY] = { SERVICE, "fd51b3ba-99c7-49c6-9f85-5644ff56a378", SC_GATT_READ,
                                     SC_CHANNEL_OPTIONAL },
    [SC_HEYKUBE_CHANNEL_VERSION] = { SERVICE, "5b9009f6-03bf-41aa-87fc-582d8b2bd6b9", SC_GATT_READ,
                                     SC_CHANNEL_OPTIONAL },
    [SC_HEYKUBE_CHANNEL_MOVES] = { SERVICE, "f2ff5401-2bc0-415b-a2f1-6549d6ca0ad8", SC_GATT_READ,
                                   SC_CHANNEL_OPTIONAL },
};

ScCube sc_heykube_renumber(const ScCube *cube)
{
    static const guint8 corners[SC_N_CORNERS] = { 0, 3, 2, 1, 4, 5, 6, 7 };
    static const guint8 edges[SC_N_EDGES] = { 1, 0, 3, 2, 5, 4, 7, 6, 8, 9, 11, 10 };
    ScCube other = sc_cube_solved;

    for (guint slot = 0; slot < SC_N_CORNERS; slot++) {
        other.cp[slot] = corners[cube->cp[corners[slot]]];
        other.co[slot] = cube->co[corners[slot]];
    }
    for (guint slot = 0; slot < SC_N_EDGES; slot++) {
        other.ep[slot] = edges[cube->ep[edges[slot]]];
        other.eo[slot] = cube->eo[edges[slot]];
    }
    return other;
}

guint sc_heykube_battery_percent(guint voltage)
{
    /* The maker's curve, for each tenth of a volt from 3 V. */
    static const guint8 curve[] = { 0, 1, 3, 4, 5, 10, 18, 35, 65, 80, 90, 95, 100 };
    const guint last = G_N_ELEMENTS(curve) - 1;
    double tenths = fmin(fmax(voltage / 51.2 - 30, 0), last);
    guint below = MIN((guint) tenths, last - 1);

    return lround(curve[below] + (tenths - below) * (curve[below + 1] - curve[below]));
}

static ScMatch recognize(const ScAdvert *advert)
{
    return sc_name_starts(advert, "HEYKUBE") || sc_advert_has_service(advert, SERVICE)
               ? SC_MATCH_YES
               : SC_MATCH_NO;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    sc_sink_model(out, "HEYKUBE", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    static const guint8 solved[] = { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x08, 0 };
    static const guint8 channel_to_read[] = {
        [SC_REQUEST_GREETING] = SC_HEYKUBE_CHANNEL_STATE,
        [SC_REQUEST_STATE] = SC_HEYKUBE_CHANNEL_STATE,
        [SC_REQUEST_DETAILS] = SC_HEYKUBE_CHANNEL_VERSION,
        [SC_REQUEST_BATTERY] = SC_HEYKUBE_CHANNEL_BATTERY,
        [SC_REQUEST_HISTORY] = SC_HEYKUBE_CHANNEL_MOVES,
    };

    if (request->type == SC_REQUEST_RESET) {
        sc_sink_write(out, SC_HEYKUBE_CHANNEL_STATE, solved, sizeof solved);
        sc_sink_wake(out, request->time_us + WRITE_PAUSE_US);
    } else {
        sc_sink_read(out, channel_to_read[request->type]);
    }
}

static void wake(void *state, gint64 now_us, ScSink *out)
{
    sc_sink_read(out, SC_HEYKUBE_CHANNEL_STATE);
}

static gboolean get_state(const ScBuffer *value, ScCube *cube)
{
    ScCube theirs = sc_cube_solved;

    if (!sc_permutation_unrank(sc_get_bits_le(value, 0, 29), theirs.ep, SC_N_EDGES) ||
        !sc_digits_unrank(sc_get_bits_le(value, 29, 12), theirs.eo, SC_N_EDGES, 2) ||
        !sc_permutation_unrank(sc_get_bits_le(value, 41, 16), theirs.cp, SC_N_CORNERS) ||
        !sc_digits_unrank(sc_get_bits_le(value, 57, 13), theirs.co, SC_N_CORNERS, 3) ||
        sc_get_bits_le(value, 70, 5) != 0)
        return FALSE;

    *cube = sc_heykube_renumber(&theirs);
    return sc_cube_check(cube, NULL);
}

/* The counter at @offset, and the moves that fill the bytes from there to the time. */
static void get_turns(const ScBuffer *value, gsize offset, ScReport *report)
{
    report->serial = value->data[offset];
    for (gsize nibble = 2 * SC_HEYKUBE_AT_TIME; nibble-- > 2 * (offset + 1);) {
        guint code = sc_get_bits_le(value, 4 * nibble, 4);
        ScMove move = sc_move_decode(SC_FACE_LETTERS, code % 8 * 2 + code / 8);

        if (!sc_report_prepend(report, (ScTurn){ .move = move }))
            break;
    }
}

static gboolean feed_state(Heykube *self, const ScBuffer *value, const ScPacket *packet,
                           ScSink *out)
{
    gboolean rereading = packet->time_us < self->rereading_until_us;
    ScReport report = { .has_state = TRUE, .from_history = packet->is_read && !rereading };

    if (value->length < (packet->is_read ? VALUE_SIZE : CLIPPED_SIZE) ||
        !get_state(value, &report.state))
        return FALSE;

    if (value->length < VALUE_SIZE) {
        if (!rereading) {
            self->rereading_until_us = packet->time_us + READ_PATIENCE_US;
            sc_sink_read(out, SC_HEYKUBE_CHANNEL_STATE);
        }
        return TRUE;
    }

    /* Whether a read gives the time of the last move or the present is not known. */
    get_turns(value, AT_COUNTER, &report);
    if (packet->is_read) {
        self->rereading_until_us = 0;
    } else if (report.n_turns && !rereading) {
        report.turns[report.n_turns - 1].timed = TRUE;
        report.turns[report.n_turns - 1].ticks = sc_get_le(value, SC_HEYKUBE_AT_TIME, 2);
    }
    sc_sink_report(out, &report);
    return TRUE;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);
    ScReport history = { .from_history = TRUE };

    if (value.length < 2)
        return FALSE;

    switch (packet->channel) {
    case SC_HEYKUBE_CHANNEL_STATE:
        return feed_state(state, &value, packet, out);
    case SC_HEYKUBE_CHANNEL_BATTERY:
        sc_sink_battery(out, sc_heykube_battery_percent(sc_get_bits_le(&value, 0, 12)));
        return TRUE;
    case SC_HEYKUBE_CHANNEL_VERSION:
        sc_sink_firmware(out, "%u.%u", value.data[1], value.data[0]);
        return TRUE;
    default:
        get_turns(&value, 0, &history);
        if (history.n_turns)
            sc_sink_report(out, &history);
        return value.length >= SC_HEYKUBE_AT_TIME;
    }
}

const ScDriver sc_driver_heykube = {
    .id = "heykube",
    .kind = SC_KIND_CUBE,
    .capabilities =
        SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET | SC_CAN_HISTORY,
    .order = SC_ORDER_SERIAL,
    .clock = { SC_CLOCK_COUNTER, 512, 16 },
    .channels = sc_heykube_channels,
    .n_channels = SC_HEYKUBE_N_CHANNELS,
    .state_size = sizeof(Heykube),
    .recognize = recognize,
    .init = init,
    .request = request,
    .feed = feed,
    .wake = wake,
};

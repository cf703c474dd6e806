/* SPDX-License-Identifier: MIT */
/* The persona of a cube that speaks the standard protocol. */

#include "drivers/draft.h"
#include "persona/protocol.h"
#include "terms/terms.h"
#include "tracker/stream.h"

static gboolean tells(const ScPersona *persona, ScCapabilities capability)
{
    return sc_persona_can(persona, capability & ~persona->setup.lacks);
}

static ScPosture posture_of(const ScPersona *persona)
{
    return (ScPosture){ tells(persona, SC_CAN_ORIENTATION) ? persona->orientation
                                                           : SC_QUAT_IDENTITY,
                        persona->angles };
}

static ScBuffer make_message(ScPersona *persona, ScDraftType type)
{
    const ScPersonaMove *latest = sc_persona_past(persona, 0);
    ScStream *stream = persona->link;

    sc_stream_shown(stream);
    return sc_draft_encode(&(ScDraftMessage){
        .type = type,
        .mode = stream->mode.id,
        .state = persona->state,
        .ticks = type == SC_DRAFT_MOVE ? latest->ticks : sc_persona_ticks(persona, persona->now_us),
        .latest = latest->move,
        .before = sc_persona_past(persona, 1)->move,
        .serial = persona->serial,
        .battery_low = persona->battery_percent <= SC_LOW_BATTERY_PERCENT,
        .has_angles = tells(persona, SC_CAN_ANGLES),
        .angles = persona->angles,
        .has_orientation = tells(persona, SC_CAN_ORIENTATION),
        .orientation = persona->orientation,
    });
}

static void send_message(ScPersona *persona, ScDraftType type)
{
    ScBuffer value = make_message(persona, type);

    sc_persona_send(persona, SC_DRAFT_CHANNEL_CUBE, &value);
}

static void send_state(ScPersona *persona)
{
    send_message(persona, SC_DRAFT_QUERY_RESPONSE);
}

static void act(ScPersona *persona, ScStreamAction action)
{
    static const ScDraftType types[] = {
        [SC_STREAM_START] = SC_DRAFT_STREAM_START,
        [SC_STREAM_UPDATE] = SC_DRAFT_STREAM_UPDATE,
        [SC_STREAM_PAUSE] = SC_DRAFT_STREAM_PAUSE,
    };

    if (action != SC_STREAM_NOTHING)
        send_message(persona, types[action]);
    persona->alarm_us = sc_stream_deadline(persona->link);
}

static void follow_posture(ScPersona *persona)
{
    act(persona, sc_stream_moved(persona->link, posture_of(persona), persona->now_us));
    act(persona, sc_stream_wake(persona->link, persona->now_us));
}

/* Being held comes with no time, so it is left to the next alarm, which is due at once. */
static void held(ScPersona *persona)
{
    if (persona->streaming)
        persona->alarm_us = persona->now_us;
}

static void turned(ScPersona *persona, guint count)
{
    send_message(persona, SC_DRAFT_MOVE);
    act(persona, sc_stream_turned(persona->link, posture_of(persona), persona->now_us));
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *value)
{
    ScStream *stream = persona->link;
    ScModeId mode = sc_get_byte(value, 0);

    if (value->length != 1 || mode > SC_MODE_EXTREME)
        return;

    if (mode != stream->mode.id) {
        sc_stream_init(stream, sc_mode_preset(mode), posture_of(persona));
        persona->streaming = mode != SC_MODE_MOVES;
    }
    send_state(persona);
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    if (characteristic == SC_DRAFT_CHANNEL_BATTERY)
        return SC_BYTES(persona->battery_percent);
    return make_message(persona, SC_DRAFT_QUERY_RESPONSE);
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xc00be000,
    .traits = { .make = "Standard protocol",
                .state_in_moves = TRUE,
                .n_modes = SC_MODE_EXTREME + 1 },
    .channels = sc_draft_channels,
    .n_channels = SC_DRAFT_N_CHANNELS,
    .link_size = sizeof(ScStream),
    .ticks_per_second = SC_DRAFT_TICKS_PER_SECOND,
    .moves_share_ticks = TRUE,
    .advertised_service = SC_DRAFT_SERVICE,
    .greet = send_state,
    .write = written,
    .read = read_value,
    .turned = turned,
    .state_changed = send_state,
    .held = held,
    .angled = follow_posture,
    .alarm = follow_posture,
};

const ScPersonaModel sc_models_draft[] = {
    { "draft", "a cube that speaks the standard protocol", "draft",
      (TIMED & ~SC_CAN_RESET) | GYRO | SC_CAN_ANGLES, &protocol, .name = "Cube-XXXX",
      .stems = { "" } },
    { "draft-basic", "the same, with no gyroscope and no angles", "draft", (TIMED & ~SC_CAN_RESET),
      &protocol, .name = "Cube-XXXX" },
    { 0 },
};

/* SPDX-License-Identifier: MIT */
/* A live cube or timer behind a persona. */

#include "bridge/bridge.h"

#include "base/alarm.h"
#include "client/unwrap.h"

#define STREAMERS "streaming-bridges"
#define MAX_UNREAD_MOVES 1024
#define LONG_PAUSE_US SC_MS(30000)
#define LONGEST_GAP_US SC_MS(5000)
#define GREETING_DELAY_US SC_MS(150) /* for the app to start listening */
#define UNKNOWN_BATTERY_PERCENT 100  /* no protocol can say that it does not know */

typedef struct {
    ScMove move;
    gint64 made_us;
} Turn;

struct ScBridge {
    char *address;
    const ScPersonaModel *model;
    ScPersonaSetup setup;
    ScPeer peer;
    gint64 born_us;
    const ScBridgeHandlers *handlers;
    void *user;

    /* The real device. */
    SmartcubeClient *client;
    gboolean present, streaming;
    SmartcubeEvent *latest;    /* of a cube */
    SmartcubeEvent *last_move; /* of this connection to the cube */
    gint64 last_move_us;
    gint64 gap_start_us; /* no move that we have missed is older */

    /* The link. */
    ScPersona *persona; /* NULL while it is down */
    ScAlarm *alarm, *greeting;
    GArray *unread;        /* of Turn; only for a persona that is polled */
    gboolean counts_moves; /* the app has polled for moves, and not only for states */
};

static const ScState *state_of(SmartcubeEvent *event)
{
    return sc_unwrap_state(smartcube_event_get_state(event));
}

/* Anything that the persona does may move its deadline, or switch its gyroscope. */
static void follow_persona(ScBridge *bridge)
{
    gboolean streaming = bridge->persona && sc_persona_tells_orientation(bridge->persona);

    sc_alarm_set(bridge->alarm, bridge->persona ? sc_persona_deadline(bridge->persona) : SC_NEVER);
    if (streaming != bridge->streaming) {
        /* The client streams while any of its bridges does. */
        GObject *client = G_OBJECT(bridge->client);
        int count = GPOINTER_TO_INT(g_object_get_data(client, STREAMERS)) + (streaming ? 1 : -1);

        g_object_set_data(client, STREAMERS, GINT_TO_POINTER(count));
        smartcube_client_set_mode(bridge->client, count ? "extreme" : "moves", NULL);
    }
    bridge->streaming = streaming;
}

static void wake(void *data)
{
    ScBridge *bridge = data;

    sc_persona_wake(bridge->persona, g_get_monotonic_time());
    follow_persona(bridge);
}

void sc_bridge_greet(ScBridge *bridge)
{
    sc_alarm_set(bridge->greeting, SC_NEVER);
    if (bridge->persona)
        sc_persona_greet(bridge->persona, g_get_monotonic_time());
    follow_persona(bridge);
}

static void greet(void *bridge)
{
    sc_bridge_greet(bridge);
}

static void drop(ScBridge *bridge, ScDropReason reason)
{
    sc_bridge_disconnect(bridge);
    bridge->handlers->dropped(reason, bridge->user);
}

static void set_present(ScBridge *bridge, gboolean present)
{
    if (present == bridge->present)
        return;
    bridge->present = present;
    if (bridge->handlers)
        bridge->handlers->presence_changed(bridge->user);
}

/*
 * While we stream, the daemon raises a move's time to that of the orientation before it. The time
 * between two moves is free of that, so we add those up, and start again after a long pause.
 */
static gint64 date_move(ScBridge *bridge, SmartcubeEvent *move)
{
    gint64 since_us =
        bridge->last_move ? smartcube_event_get_time_since(move, bridge->last_move) : G_MAXINT64;

    if (since_us < LONG_PAUSE_US)
        bridge->last_move_us += since_us;
    else
        bridge->last_move_us = smartcube_event_get_time(move);
    g_clear_pointer(&bridge->last_move, smartcube_event_unref);
    bridge->last_move = smartcube_event_ref(move);
    return bridge->gap_start_us = bridge->last_move_us;
}

static void tell_turn(ScBridge *bridge, Turn turn)
{
    if (sc_alarm_is_set(bridge->greeting))
        sc_bridge_greet(bridge);

    if (!bridge->unread)
        sc_persona_turn(bridge->persona, &turn.move, 1, turn.made_us);
    else if (bridge->unread->len < MAX_UNREAD_MOVES)
        g_array_append_val(bridge->unread, turn);
    else
        drop(bridge, SC_DROP_UNREAD);
}

/* What the app has once it has read everything. It is not the real state after the app's reset. */
static ScCube view_of_app(const ScBridge *bridge)
{
    ScCube view = sc_persona_state(bridge->persona)->cube;

    for (guint i = 0; bridge->unread && i < bridge->unread->len; i++)
        sc_cube_turn(&view, g_array_index(bridge->unread, Turn, i).move);
    return view;
}

static gboolean catch_up(ScBridge *bridge, SmartcubeEvent *event)
{
    ScCube from = view_of_app(bridge), to = state_of(event)->cube;
    gint64 end_us = smartcube_event_get_time(event);
    gint64 span_us = CLAMP(end_us - bridge->gap_start_us, 0, LONGEST_GAP_US);
    g_autoptr(GArray) way = NULL;

    /* Only the user's word on the true state overrules a reset that the app has made. */
    if (smartcube_event_get_reason_code(event) != SMARTCUBE_REASON_RESET) {
        ScCube undo = sc_cube_inverse(&state_of(bridge->latest)->cube);
        ScCube gap = sc_cube_multiply(&undo, &to);

        to = sc_cube_multiply(&from, &gap);
    }
    if (!bridge->handlers->find_way || !(way = bridge->handlers->find_way(&from, &to)))
        return FALSE;

    for (guint i = 0; i < way->len && bridge->persona; i++)
        tell_turn(bridge, (Turn){ g_array_index(way, ScMove, i),
                                  end_us - span_us * (way->len - i) / (way->len + 1) });
    g_clear_pointer(&bridge->last_move, smartcube_event_unref);
    bridge->gap_start_us = end_us;
    return TRUE;
}

/* Whether an app that has had every move so far would be right after this event too. */
static gboolean follows_on(const ScBridge *bridge, SmartcubeEvent *event)
{
    const ScFrame *frame = sc_unwrap_event(event);
    ScCube expected = state_of(bridge->latest)->cube;

    if (frame->type == SC_FRAME_MOVE)
        sc_cube_turn(&expected, frame->move);
    if (smartcube_event_get_reason_code(event) == SMARTCUBE_REASON_LOST)
        return FALSE;
    if (frame->type == SC_FRAME_QUERY_RESPONSE && bridge->present &&
        frame->move_count != smartcube_event_get_move_count(bridge->latest))
        return FALSE; /* after an overrun */
    return sc_cube_equal(&expected, &state_of(event)->cube);
}

static void tell_pose(ScBridge *bridge, SmartcubeEvent *event)
{
    ScQuat q;

    if (smartcube_event_get_orientation(event, &q.w, &q.x, &q.y, &q.z))
        sc_persona_hold(bridge->persona, q);
}

/* They are from the event's state, which an app that polls may not have yet. */
static void tell_angles(ScBridge *bridge, SmartcubeEvent *event, gint64 now_us)
{
    SmartcubeDevice *device = smartcube_client_find_device(bridge->client, bridge->address);

    if (bridge->persona && !bridge->unread && device &&
        smartcube_event_get_kind(event) != SMARTCUBE_EVENT_MOVE &&
        g_strv_contains(smartcube_device_get_capabilities(device), "angles"))
        sc_persona_set_angles(bridge->persona, sc_frame_get_angles(sc_unwrap_event(event)), now_us);
}

static void tell_cube_event(ScBridge *bridge, SmartcubeEvent *event)
{
    int battery = smartcube_event_get_battery(event);
    gint64 now_us = g_get_monotonic_time();

    tell_pose(bridge, event);
    if (battery >= 0 && battery != smartcube_event_get_battery(bridge->latest))
        sc_persona_set_battery(bridge->persona, battery, now_us);

    if (follows_on(bridge, event)) {
        if (smartcube_event_get_kind(event) == SMARTCUBE_EVENT_MOVE)
            tell_turn(bridge, (Turn){ sc_unwrap_event(event)->move, date_move(bridge, event) });
    } else if (!catch_up(bridge, event)) {
        if (sc_persona_traits(bridge->model)->state_in_moves)
            sc_persona_set_state(bridge->persona, state_of(event), now_us);
        else
            drop(bridge, SC_DROP_GAP);
    }
    tell_angles(bridge, event, now_us);
}

static void take_cube_event(ScBridge *bridge, SmartcubeEvent *event)
{
    SmartcubeEventKind kind = smartcube_event_get_kind(event);

    if (kind == SMARTCUBE_EVENT_DISCONNECTED || kind == SMARTCUBE_EVENT_CONNECTED)
        g_clear_pointer(&bridge->last_move, smartcube_event_unref);
    if (kind == SMARTCUBE_EVENT_DISCONNECTED) {
        bridge->gap_start_us = smartcube_event_get_time(event);
        set_present(bridge, FALSE);
        return;
    }
    if (!smartcube_event_get_state(event) || state_of(event)->cube.puzzle != bridge->model->puzzle)
        return;

    if (bridge->persona)
        tell_cube_event(bridge, event);
    g_clear_pointer(&bridge->latest, smartcube_event_unref);
    bridge->latest = smartcube_event_ref(event);
    set_present(bridge, TRUE);
}

static void take_event(ScBridge *bridge, SmartcubeEvent *event)
{
    const ScFrame *frame = sc_unwrap_event(event);

    if (g_strcmp0(smartcube_event_get_address(event), bridge->address) != 0)
        return;

    if (!sc_persona_model_is_timer(bridge->model))
        take_cube_event(bridge, event);
    else if (bridge->persona && frame->type == SC_FRAME_TIMER && frame->move <= SC_PHASE_INSPECTION)
        sc_persona_set_phase(bridge->persona, frame->move, frame->value, g_get_monotonic_time());
    follow_persona(bridge);
}

static void look_for_timer(ScBridge *bridge)
{
    SmartcubeDevice *device = smartcube_client_find_device(bridge->client, bridge->address);

    set_present(bridge, device && smartcube_client_get_live(bridge->client) &&
                            smartcube_device_get_status_code(device) == SMARTCUBE_STATUS_READY &&
                            smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER);
}

ScBridge *sc_bridge_new(SmartcubeClient *client, const char *address, const ScPersonaModel *model,
                        const ScPersonaSetup *setup, const ScBridgeHandlers *handlers, void *user)
{
    ScBridge *bridge = g_new0(ScBridge, 1);

    bridge->address = g_ascii_strup(address, -1);
    bridge->model = model;
    bridge->setup = *setup;
    bridge->setup.lacks = SC_CAN_ORIENTATION | SC_CAN_ANGLES;
    bridge->born_us = g_get_monotonic_time();
    bridge->user = user;
    bridge->alarm = sc_alarm_new(wake, bridge);
    bridge->greeting = sc_alarm_new(greet, bridge);
    sc_persona_describe(model, setup, &bridge->peer);

    bridge->client = g_object_ref(client);
    g_signal_connect_swapped(bridge->client, "event", G_CALLBACK(take_event), bridge);
    if (sc_persona_model_is_timer(model)) {
        g_signal_connect_swapped(client, "ready-changed", G_CALLBACK(look_for_timer), bridge);
        g_signal_connect_swapped(client, "notify::live", G_CALLBACK(look_for_timer), bridge);
        look_for_timer(bridge);
    } else if (sc_unwrap_latest(client, address)) {
        take_cube_event(bridge, sc_unwrap_latest(client, address));
    }
    bridge->handlers = handlers;
    return bridge;
}

void sc_bridge_free(ScBridge *bridge)
{
    g_signal_handlers_disconnect_by_data(bridge->client, bridge);
    sc_bridge_disconnect(bridge);
    g_object_unref(bridge->client);
    g_clear_pointer(&bridge->latest, smartcube_event_unref);
    g_clear_pointer(&bridge->last_move, smartcube_event_unref);
    sc_alarm_free(bridge->alarm);
    sc_alarm_free(bridge->greeting);
    g_free(bridge->address);
    g_free(bridge);
}

const ScPeer *sc_bridge_peer(const ScBridge *bridge)
{
    return &bridge->peer;
}

gboolean sc_bridge_is_present(const ScBridge *bridge)
{
    return bridge->present;
}

gboolean sc_bridge_is_linked(const ScBridge *bridge)
{
    return bridge->persona != NULL;
}

static void copy_timer(ScBridge *bridge, gint64 now_us)
{
    SmartcubeDevice *device = smartcube_client_find_device(bridge->client, bridge->address);
    SmartcubePhase phase =
        device ? smartcube_device_get_phase_code(device) : SMARTCUBE_PHASE_UNKNOWN;

    if (phase == SMARTCUBE_PHASE_UNKNOWN)
        return;

    /* A timer keeps its last result through the other phases. */
    sc_persona_set_phase(bridge->persona, SC_PHASE_STOPPED,
                         smartcube_device_get_last_result(device), now_us);
    if (phase != SMARTCUBE_PHASE_STOPPED)
        sc_persona_set_phase(bridge->persona, (ScTimerPhase) phase, 0, now_us);
}

void sc_bridge_connect(ScBridge *bridge)
{
    gint64 now_us = g_get_monotonic_time();

    if (bridge->persona)
        return;

    bridge->persona = sc_persona_new(bridge->model, &bridge->setup, bridge->born_us,
                                     bridge->handlers->notify, bridge->user);
    if (sc_persona_traits(bridge->model)->moves_per_read)
        bridge->unread = g_array_new(FALSE, FALSE, sizeof(Turn));
    if (bridge->latest) {
        int battery = smartcube_event_get_battery(bridge->latest);

        sc_persona_set_state(bridge->persona, state_of(bridge->latest), now_us);
        sc_persona_set_battery(bridge->persona, battery < 0 ? UNKNOWN_BATTERY_PERCENT : battery,
                               now_us);
        tell_pose(bridge, bridge->latest);
        tell_angles(bridge, bridge->latest, now_us);
    } else {
        copy_timer(bridge, now_us);
    }
    bridge->counts_moves = FALSE;
    bridge->gap_start_us = now_us;
    sc_persona_connect(bridge->persona, now_us);
    follow_persona(bridge);
}

void sc_bridge_disconnect(ScBridge *bridge)
{
    sc_alarm_set(bridge->greeting, SC_NEVER);
    g_clear_pointer(&bridge->persona, sc_persona_free);
    g_clear_pointer(&bridge->unread, g_array_unref);
    g_clear_pointer(&bridge->last_move, smartcube_event_unref);
    follow_persona(bridge);
}

void sc_bridge_subscribe(ScBridge *bridge, guint characteristic, gboolean on)
{
    if (bridge->persona)
        sc_persona_subscribe(bridge->persona, characteristic, on, g_get_monotonic_time());
    if (bridge->persona && on)
        sc_alarm_set_in(bridge->greeting, GREETING_DELAY_US);
    follow_persona(bridge);
}

void sc_bridge_write(ScBridge *bridge, guint characteristic, const guint8 *data, gsize length)
{
    if (bridge->persona)
        sc_persona_write(bridge->persona, characteristic, data, length, g_get_monotonic_time());
    follow_persona(bridge);
}

/* An app that polls gets no more moves than one read can tell, however late it comes. */
static void release_moves(ScBridge *bridge, guint room)
{
    guint count = 0;

    for (; count < bridge->unread->len; count++) {
        const Turn *turn = &g_array_index(bridge->unread, Turn, count);
        guint quarters = sc_move_turns(turn->move) == 2 ? 2 : 1;

        if (quarters > room)
            break;
        room -= quarters;
        sc_persona_turn(bridge->persona, &turn->move, 1, turn->made_us);
    }
    g_array_remove_range(bridge->unread, 0, count);
}

gsize sc_bridge_read(ScBridge *bridge, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE])
{
    const ScPersonaTraits *traits = sc_persona_traits(bridge->model);

    if (!bridge->persona)
        return 0;

    if (bridge->unread && characteristic == traits->polled) {
        bridge->counts_moves = TRUE;
        release_moves(bridge, traits->moves_per_read);
    } else if (bridge->unread && !bridge->counts_moves) {
        release_moves(bridge, G_MAXUINT);
    }
    return sc_persona_read(bridge->persona, characteristic, out, g_get_monotonic_time());
}

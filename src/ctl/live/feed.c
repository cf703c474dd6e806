/* SPDX-License-Identifier: MIT */
/* The daemon's events, for commands that run until they are stopped. */

#include "ctl/live/feed.h"

#include "ctl/device.h"
#include "ctl/terminal.h"

struct ScFeed {
    const ScCall *call;
    SmartcubeClient *client;
    gboolean has_bus;
    GQueue events; /* of one turn of the main loop */
    GError *error; /* comes after them */

    ScFeedScope scope;
    gboolean named, following;
    ScAddressText address; /* of the cube that is named or followed, or was last */
    ScAddressText former;  /* of the one whose place it took while that was away */
};

/* A cube arrives because a turn has woken it, so that counts as a turn. */
static gboolean takes_over(const ScFeed *feed, SmartcubeEvent *event)
{
    SmartcubeEventKind kind = smartcube_event_get_kind(event);

    if (feed->following)
        return kind == SMARTCUBE_EVENT_MOVE &&
               g_str_equal(smartcube_event_get_address(event), feed->former.text);
    return !*feed->address.text || kind == SMARTCUBE_EVENT_MOVE ||
           kind == SMARTCUBE_EVENT_CONNECTED;
}

/* Unless one is named, the first cube is followed, and another only if turned while that is away.
 */
static gboolean is_in_scope(ScFeed *feed, SmartcubeEvent *event)
{
    const char *address = smartcube_event_get_address(event);
    const SmartcubeState *state = smartcube_event_get_state(event);
    gboolean same = g_strcmp0(address, feed->address.text) == 0;

    if (smartcube_event_get_kind(event) == SMARTCUBE_EVENT_OVERRUN) {
        feed->following = FALSE; /* its leaving may be among what was dropped */
        return TRUE;
    }
    if (state && !sc_call_takes_puzzle(feed->call, smartcube_state_get_puzzle(state), feed->named))
        return FALSE;
    if (feed->scope == SC_FEED_ALL)
        return same || !feed->named;
    if (!state)
        return TRUE;

    if (!same && feed->following && !feed->named && !smartcube_client_get_live(feed->client))
        return sc_fail(
            &feed->error, SC_ERROR_INVALID_ARGUMENT,
            "several cubes are connected; give the name or address of one, such as %s or %s",
            feed->address.text, address);
    if (!same && (feed->named || !takes_over(feed, event)))
        return FALSE;

    if (!same)
        feed->former = feed->following ? (ScAddressText){ "" } : feed->address;
    g_strlcpy(feed->address.text, address, sizeof feed->address.text);
    feed->following = smartcube_event_get_kind(event) != SMARTCUBE_EVENT_DISCONNECTED;
    return TRUE;
}

/* The commands show what the daemon said, and not what the library concludes from its silence. */
static void on_event(SmartcubeClient *client, SmartcubeEvent *event, ScFeed *feed)
{
    if (!feed->error && smartcube_event_get_reason_code(event) != SMARTCUBE_REASON_UNSEEN &&
        is_in_scope(feed, event))
        g_queue_push_tail(&feed->events, smartcube_event_ref(event));
}

static void on_live_changed(SmartcubeClient *client, GParamSpec *spec, ScFeed *feed)
{
    if (smartcube_client_get_live(client) || feed->error)
        return;
    if (!feed->has_bus || sc_client_check_daemon(client, &feed->error))
        feed->error = g_error_copy(smartcube_client_get_error(client));
}

/* An address is taken on trust, so that a command can wait for a device not yet seen. */
static gboolean resolve(ScFeed *feed, const char *wanted, GError **error)
{
    g_autoptr(SmartcubeDevice) device = NULL;
    ScAddress address;
    gboolean is_address = sc_address_parse(wanted, &address);

    if (!is_address && !feed->has_bus)
        return sc_fail_usage(error, "with --socket a device goes by its address, not by '%s'",
                             wanted);
    device = sc_device_pick(feed->client, wanted, NULL, is_address ? NULL : error);
    if (!is_address &&
        !(device && sc_address_parse(smartcube_device_get_address(device), &address)))
        return FALSE;

    feed->named = TRUE;
    feed->address = sc_address_format(&address);
    return !device || sc_device_check_puzzle(device, feed->call, TRUE, error);
}

static gboolean start(ScFeed *feed, GError **error)
{
    g_autoptr(GError) cause = NULL;

    smartcube_client_set_any_puzzle(feed->client, TRUE);
    g_signal_connect(feed->client, "event", G_CALLBACK(on_event), feed);
    g_signal_connect(feed->client, "notify::live", G_CALLBACK(on_live_changed), feed);
    if (sc_client_go_live(feed->client, &cause))
        return TRUE;

    if (g_error_matches(cause, SMARTCUBE_ERROR, SMARTCUBE_ERROR_INVALID_ARGUMENT))
        return sc_fail_usage(error, "%s", cause->message);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

ScFeed *sc_feed_open(const ScCall *call, const char *socket_path, ScFeedScope scope, GError **error)
{
    g_autoptr(ScFeed) feed = g_new0(ScFeed, 1);
    const char *wanted = call->arguments[0];

    feed->call = call;
    feed->scope = scope;
    feed->has_bus = !socket_path;
    feed->client = socket_path ? smartcube_client_new_for_socket(socket_path)
                               : sc_client_open(call->bus, error);
    if (!feed->client || (wanted && !resolve(feed, wanted, error)) || !start(feed, error))
        return NULL;
    sc_stop_watch_signals();
    return g_steal_pointer(&feed);
}

void sc_feed_free(ScFeed *feed)
{
    g_clear_object(&feed->client);
    g_queue_clear_full(&feed->events, (GDestroyNotify) smartcube_event_unref);
    g_clear_error(&feed->error);
    g_free(feed);
}

gboolean sc_feed_set_mode(ScFeed *feed, const char *mode, GError **error)
{
    return smartcube_client_set_mode(feed->client, mode, NULL) ||
           sc_fail_usage(error,
                         "'%s' is not a mode\nUse moves, efficient, performance, extreme or "
                         "'custom START PAUSE TIMEOUT_MS HZ'.",
                         mode);
}

ScFeedResult sc_feed_next(ScFeed *feed, int timeout_ms, SmartcubeEvent **event, GError **error)
{
    if (g_queue_is_empty(&feed->events) && !feed->error)
        sc_main_context_wait(timeout_ms);
    if (sc_stop_requested())
        return SC_FEED_STOP;

    *event = g_queue_pop_head(&feed->events);
    if (*event)
        return SC_FEED_EVENT;
    if (!feed->error)
        return SC_FEED_QUIET;
    g_propagate_error(error, g_error_copy(feed->error));
    return SC_FEED_ERROR;
}

const char *sc_feed_label(ScFeed *feed, SmartcubeEvent *event)
{
    const char *address = smartcube_event_get_address(event);
    SmartcubeDevice *device = address ? smartcube_client_find_device(feed->client, address) : NULL;

    if (device)
        return sc_device_label(device);
    return address ? address : "-";
}

static gboolean is_ready_timer(SmartcubeDevice *device)
{
    return sc_device_is_ready(device) && smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER;
}

gboolean sc_feed_has_timer(ScFeed *feed)
{
    g_autoptr(GPtrArray) timers = sc_device_list(feed->client, NULL, is_ready_timer);

    return timers->len > 0;
}

static gboolean is_expected(SmartcubeDevice *device)
{
    return smartcube_device_get_kind(device) != SMARTCUBE_KIND_TIMER &&
           (smartcube_device_get_known(device) ||
            smartcube_device_get_status_code(device) != SMARTCUBE_STATUS_AVAILABLE);
}

char *sc_feed_advice(ScFeed *feed)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) devices = NULL;

    if (!feed->has_bus)
        return g_strdup("Waiting for a cube. Turn a face to wake it.");
    if (!sc_client_check_bluetooth(feed->client, &error)) {
        g_auto(GStrv) lines = g_strsplit(error->message, "\n", -1);

        lines[0][0] = g_ascii_toupper(lines[0][0]);
        return g_strjoinv(". ", lines);
    }

    devices =
        sc_device_list(feed->client, *feed->address.text ? feed->address.text : NULL, is_expected);
    for (guint i = 0; i < devices->len; i++) {
        SmartcubeDevice *device = devices->pdata[i];
        const char *last_error = smartcube_device_get_last_error(device);

        if (!sc_device_check_puzzle(device, feed->call, feed->named, error ? NULL : &error))
            continue;
        if (smartcube_device_get_status_code(device) == SMARTCUBE_STATUS_CONNECTING ||
            sc_device_is_ready(device))
            return g_strdup_printf("Connecting to %s...", sc_device_label(device));
        if (*last_error && devices->len == 1)
            return g_strdup_printf("Waiting for %s: %s", sc_device_label(device), last_error);
    }
    if (error)
        return g_strdup_printf("Waiting for a cube. %s.", error->message);
    return g_strdup("Waiting for a cube. Turn a face to wake it, or run 'smartcubectl connect'.");
}

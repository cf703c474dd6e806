/* SPDX-License-Identifier: MIT */
/* The frame socket, for commands that run until they are stopped. */

#include "ctl/live/feed.h"

#include <errno.h>
#include <glib-unix.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "ctl/device.h"
#include "ctl/terminal.h"

struct ScFeed {
    ScClient *client; /* NULL with --socket */
    int fd;
    guint8 partial[SC_FRAME_SIZE];
    gsize n_partial;
    gboolean greeted; /* the opening snapshot has ended */
    char *mode;

    ScFeedScope scope;
    gboolean named, following;
    ScAddress address; /* if either of those */
};

static int connect_to(const char *path, GError **error)
{
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    int fd;

    if (g_strlcpy(address.sun_path, path, sizeof address.sun_path) >= sizeof address.sun_path) {
        sc_fail_usage(error, "'%s' is too long for a socket's path", path);
        return -1;
    }
    fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && connect(fd, (struct sockaddr *) &address, sizeof address) == 0)
        return fd;

    g_set_error(error, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN,
                "cannot reach smartcubed at %s: %s", path, g_strerror(errno));
    if (fd >= 0)
        close(fd);
    return -1;
}

/* An address is taken on trust, so that a command can wait for a device not yet seen. */
static gboolean resolve(ScFeed *feed, const char *wanted, GError **error)
{
    ScDevice device;

    feed->named = TRUE;
    if (sc_address_parse(wanted, &feed->address))
        return TRUE;
    return sc_device_pick(feed->client, wanted, NULL, &device, error) &&
           sc_address_parse(device.address, &feed->address);
}

ScFeed *sc_feed_open(const ScCall *call, const char *socket_path, ScFeedScope scope, GError **error)
{
    g_autoptr(ScFeed) feed = g_new0(ScFeed, 1);
    const char *wanted = call->arguments[0];

    feed->fd = -1;
    feed->scope = scope;
    if (!socket_path) {
        feed->client = sc_client_open(call->bus, error);
        if (!feed->client)
            return NULL;
    } else if (wanted && !sc_address_parse(wanted, &feed->address)) {
        sc_fail_usage(error, "with --socket a device goes by its address, not by '%s'", wanted);
        return NULL;
    }
    if (wanted && !resolve(feed, wanted, error))
        return NULL;

    feed->fd = socket_path ? connect_to(socket_path, error)
                           : sc_client_call_for_fd(feed->client, SC_GATEWAY_PATH,
                                                   SC_GATEWAY_INTERFACE, "OpenStream", error);
    if (feed->fd < 0)
        return NULL;
    sc_stop_watch_signals();
    return g_steal_pointer(&feed);
}

void sc_feed_free(ScFeed *feed)
{
    if (feed->fd >= 0)
        close(feed->fd);
    g_clear_pointer(&feed->client, sc_client_free);
    g_free(feed->mode);
    g_free(feed);
}

static gboolean fail_mode(const char *mode, GError **error)
{
    return sc_fail_usage(error,
                         "'%s' is not a mode\nUse moves, efficient, performance, extreme or "
                         "'custom START PAUSE TIMEOUT_MS HZ'.",
                         mode);
}

gboolean sc_feed_set_mode(ScFeed *feed, const char *mode, GError **error)
{
    g_autofree char *line = g_strdup_printf("mode %s\n", mode);

    if (strpbrk(mode, "\r\n"))
        return fail_mode(mode, error);
    if (send(feed->fd, line, strlen(line), MSG_NOSIGNAL) < 0)
        return sc_fail_daemon_stopped(error);
    g_free(feed->mode);
    feed->mode = g_strdup(mode);
    return TRUE;
}

static gboolean take_reply(ScFeed *feed, const ScFrame *frame, GError **error)
{
    feed->greeted = TRUE;
    if (frame->value == SC_REPLY_DONE)
        return TRUE;
    if (frame->value == SC_REPLY_TOO_MANY_CLIENTS)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "smartcubed has too many clients");
    if (feed->mode)
        return fail_mode(feed->mode, error);
    return sc_fail(error, SC_ERROR_FAILED, "smartcubed reports error %u", frame->value);
}

/* Unless one is named, the first cube is followed until it leaves. */
static gboolean is_in_scope(ScFeed *feed, const ScEvent *event)
{
    const ScFrame *frame = &event->frame;
    gboolean same = sc_address_equal(&frame->address, &feed->address);

    if (frame->type == SC_FRAME_OVERRUN) {
        feed->following = FALSE; /* its leaving may be among what was dropped */
        return TRUE;
    }
    if (feed->scope == SC_FEED_ALL)
        return same || !feed->named;
    if (!event->has_cube)
        return TRUE;
    if (!same && (feed->named || feed->following))
        return FALSE;

    feed->address = frame->address;
    feed->following = frame->type != SC_FRAME_DISCONNECTED;
    return TRUE;
}

static gboolean wake_on_input(int fd, GIOCondition condition, gpointer data)
{
    return G_SOURCE_CONTINUE;
}

/* Also takes in signals, keys and news from the bus. */
static void doze(ScFeed *feed, int timeout_ms)
{
    guint input = g_unix_fd_add(feed->fd, G_IO_IN | G_IO_HUP, wake_on_input, NULL);

    sc_main_context_wait(timeout_ms);
    g_source_remove(input);
}

/* SC_FEED_QUIET if no whole frame is there yet. */
static ScFeedResult read_frame(ScFeed *feed, ScEvent *event, GError **error)
{
    ssize_t length = recv(feed->fd, feed->partial + feed->n_partial,
                          SC_FRAME_SIZE - feed->n_partial, MSG_DONTWAIT);

    if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR)) {
        sc_fail_daemon_stopped(error);
        return SC_FEED_ERROR;
    }
    feed->n_partial += MAX(length, 0);
    if (feed->n_partial < SC_FRAME_SIZE)
        return SC_FEED_QUIET;

    feed->n_partial = 0;
    return sc_event_decode(feed->partial, event, error) ? SC_FEED_EVENT : SC_FEED_ERROR;
}

static gboolean fail_two_cubes(ScFeed *feed, const ScAddress *other, GError **error)
{
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "several cubes are connected; give the name or address of one, such as %s or %s",
                   sc_address_format(&feed->address).text, sc_address_format(other).text);
}

ScFeedResult sc_feed_next(ScFeed *feed, int timeout_ms, ScEvent *event, GError **error)
{
    for (;; timeout_ms = 0) {
        ScFeedResult result;

        doze(feed, feed->greeted ? timeout_ms : -1);
        if (sc_stop_requested())
            return SC_FEED_STOP;

        result = read_frame(feed, event, error);
        if (result == SC_FEED_QUIET && !feed->greeted)
            continue;
        if (result != SC_FEED_EVENT)
            return result;

        if (event->frame.type == SC_FRAME_REPLY) {
            if (!take_reply(feed, &event->frame, error))
                return SC_FEED_ERROR;
        } else if (!sc_frame_type_name(event->frame.type)) {
            continue;
        } else if (is_in_scope(feed, event)) {
            return SC_FEED_EVENT;
        } else if (!feed->greeted && !feed->named) {
            fail_two_cubes(feed, &event->frame.address, error);
            return SC_FEED_ERROR;
        }
    }
}

char *sc_feed_label(ScFeed *feed, const ScAddress *address)
{
    ScAddressText plain = sc_address_format(address);
    ScDevice device;

    if (feed->client && sc_device_pick(feed->client, plain.text, NULL, &device, NULL))
        return g_strdup(sc_device_label(&device));
    return g_strdup(plain.text);
}

static gboolean is_ready_timer(const ScDevice *device)
{
    return device->ready && device->is_timer;
}

gboolean sc_feed_has_timer(ScFeed *feed)
{
    g_autoptr(GArray) timers =
        feed->client ? sc_device_list(feed->client, NULL, is_ready_timer) : NULL;

    return timers && timers->len > 0;
}

static gboolean is_expected(const ScDevice *device)
{
    return !device->is_timer && (device->known || !g_str_equal(device->status, "available"));
}

char *sc_feed_advice(ScFeed *feed)
{
    ScAddressText address = sc_address_format(&feed->address);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) devices = NULL;

    if (!feed->client)
        return g_strdup("Waiting for a cube. Turn a face to wake it.");
    if (!sc_client_check_bluetooth(feed->client, &error)) {
        g_auto(GStrv) lines = g_strsplit(error->message, "\n", -1);

        lines[0][0] = g_ascii_toupper(lines[0][0]);
        return g_strjoinv(". ", lines);
    }

    devices = sc_device_list(feed->client, feed->named ? address.text : NULL, is_expected);
    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = &g_array_index(devices, ScDevice, i);

        if (g_str_equal(device->status, "connecting") || device->ready)
            return g_strdup_printf("Connecting to %s...", sc_device_label(device));
        if (*device->last_error && devices->len == 1)
            return g_strdup_printf("Waiting for %s: %s", sc_device_label(device),
                                   device->last_error);
    }
    return g_strdup("Waiting for a cube. Turn a face to wake it, or run 'smartcubectl connect'.");
}

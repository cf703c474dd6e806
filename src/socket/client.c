/* SPDX-License-Identifier: MIT */
/* One reader of the frame socket. */

#include "socket/client.h"

#include <math.h>
#include <sys/socket.h>

#include "base/pipe.h"
#include "gateway/follower.h"
#include "socket/command.h"

#define QUEUE_LIMIT (256 * 1024)

struct ScSocketClient {
    ScGateway *gateway;
    ScPipe *pipe;
    ScFollower *follower;
    ScCommandReader reader;
    void (*gone)(void *data);
    void *data;

    ScLayout layout;
    ScModeId mode;
    gboolean has_filter;
    ScAddress filter;
    guint32 n_dropped; /* once it falls behind, it gets nothing until it has caught up */
};

static ScFrame bare_frame(ScFrameType type, guint32 value, gint64 time_us)
{
    return (ScFrame){
        .type = type,
        .value = value,
        .battery_percent = SC_FRAME_BATTERY_UNKNOWN,
        .time_us = time_us,
        .cube_time_us = time_us,
    };
}

static ScFrame device_frame(ScFrameType type, guint32 value, const ScDevice *device)
{
    ScFrame frame = bare_frame(type, value, device->time_us);

    frame.address = device->advert.address;
    if (device->info.battery_percent >= 0)
        frame.battery_percent = device->info.battery_percent;
    return frame;
}

static ScFrame cube_frame(ScFrameType type, guint32 value, const ScDevice *device, ScLayout layout)
{
    const ScReading *reading = &device->reading;
    const ScQuat *q = &reading->orientation;
    const double parts[] = { q->w, q->x, q->y, q->z };
    ScFrame frame = device_frame(type, value, device);

    frame.puzzle = reading->state.cube.puzzle;
    frame.layout = layout;
    sc_twizzle_encode(&reading->state, layout, frame.state);
    frame.cube_time_us = reading->cube_time_us;
    frame.rate_ppm = reading->rate_ppm;
    frame.move_count = reading->move_count;
    frame.flags = sc_device_flags(device);
    sc_frame_set_angles(&frame, reading->angles);
    for (guint i = 0; i < G_N_ELEMENTS(parts) && reading->has_orientation; i++)
        frame.orientation[i] = (gint16) lrint(parts[i] * SC_FRAME_QUAT_ONE);
    return frame;
}

void sc_bulletin_init(ScBulletin *bulletin, const ScEvent *event)
{
    ScFrameType type;

    bulletin->event = event;
    bulletin->has_frame = TRUE;
    switch (event->type) {
    case SC_EVENT_TIMER:
        bulletin->frame = device_frame(SC_FRAME_TIMER, event->value, event->device);
        bulletin->frame.move = event->device->info.phase;
        return;
    case SC_EVENT_MOVE:
        type = SC_FRAME_MOVE;
        break;
    case SC_EVENT_CONNECTED:
        type = SC_FRAME_CONNECTED;
        break;
    case SC_EVENT_DISCONNECTED:
        type = SC_FRAME_DISCONNECTED;
        break;
    case SC_EVENT_RESYNC:
        type = SC_FRAME_RESYNC;
        break;
    case SC_EVENT_BATTERY:
        type = SC_FRAME_BATTERY;
        break;
    default:
        bulletin->has_frame = FALSE;
        return;
    }
    bulletin->frame = cube_frame(type, event->value, event->device, SC_LAYOUT_FULL);
    bulletin->frame.move = event->move;
    bulletin->frame.flags |= event->flags;
}

static void send_frame(ScSocketClient *client, ScFrame frame)
{
    guint8 bytes[SC_FRAME_SIZE];

    frame.layout = client->layout;
    frame.mode = client->mode;
    sc_frame_encode(&frame, bytes);
    if (client->n_dropped || !sc_pipe_write(client->pipe, bytes, sizeof bytes))
        client->n_dropped += client->n_dropped < G_MAXUINT32;
}

static void send_cube_frame(ScSocketClient *client, const ScDevice *device, ScFrame frame,
                            gint64 time_us)
{
    if (frame.layout != client->layout)
        sc_twizzle_encode(&device->reading.state, client->layout, frame.state);
    if (frame.type == SC_FRAME_MOVE)
        frame.value -= MIN(frame.value, time_us - frame.time_us);
    if (!device->reading.has_clock)
        frame.cube_time_us = time_us;
    frame.time_us = time_us;
    send_frame(client, frame);
}

static gboolean is_shown(const ScSocketClient *client, const ScDevice *device)
{
    return !client->has_filter || sc_address_equal(&client->filter, &device->advert.address);
}

static void send_reply(ScSocketClient *client, ScReply reply)
{
    send_frame(client, bare_frame(SC_FRAME_REPLY, reply, g_get_monotonic_time()));
}

static void send_states(ScSocketClient *client)
{
    const GPtrArray *devices = sc_gateway_devices(client->gateway);

    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = devices->pdata[i];

        if (sc_device_is_ready_as(device, SC_KIND_CUBE) && is_shown(client, device))
            send_cube_frame(client, device,
                            cube_frame(SC_FRAME_QUERY_RESPONSE, 0, device, client->layout),
                            sc_follower_date_frame(client->follower, device));
    }
}

static void send_snapshot(ScSocketClient *client)
{
    sc_pipe_cork(client->pipe);
    send_states(client);
    send_reply(client, SC_REPLY_DONE);
    sc_pipe_uncork(client->pipe);
}

static void run(ScSocketClient *client, const ScSocketCommand *command)
{
    switch (command->type) {
    case SC_COMMAND_INVALID:
        send_reply(client, command->error);
        return;
    case SC_COMMAND_QUERY:
        send_states(client);
        break;
    case SC_COMMAND_LAYOUT:
        client->layout = command->layout;
        break;
    case SC_COMMAND_DEVICE:
        client->filter = command->device;
        client->has_filter = TRUE;
        break;
    case SC_COMMAND_ALL_DEVICES:
        client->has_filter = FALSE;
        break;
    case SC_COMMAND_MODE:
        client->mode = command->mode.id;
        sc_follower_set_mode(client->follower, &command->mode);
        break;
    }
    send_reply(client, SC_REPLY_DONE);
}

static void on_drained(void *data)
{
    ScSocketClient *client = data;
    guint32 n_dropped = client->n_dropped;

    if (n_dropped) {
        client->n_dropped = 0;
        send_frame(client, bare_frame(SC_FRAME_OVERRUN, n_dropped, g_get_monotonic_time()));
        send_snapshot(client);
    }
}

static void on_received(const guint8 *bytes, gsize length, void *data)
{
    ScSocketClient *client = data;
    ScSocketCommand command;

    if (length == 0) { /* the end of input ends a line too */
        bytes = (const guint8 *) "\n";
        length = 1;
    }

    sc_pipe_cork(client->pipe);
    for (gsize i = 0; i < length; i++) {
        if (sc_command_reader_push(&client->reader, bytes[i], &command))
            run(client, &command);
    }
    sc_pipe_uncork(client->pipe);
    if (sc_pipe_is_drained(client->pipe))
        on_drained(client);
}

static void on_closed(void *data)
{
    ScSocketClient *client = data;

    client->gone(client->data);
}

static void on_stream(const ScDevice *device, ScStreamAction action, gint64 time_us, void *data)
{
    static const ScFrameType types[] = {
        [SC_STREAM_START] = SC_FRAME_STREAM_START,
        [SC_STREAM_UPDATE] = SC_FRAME_STREAM_UPDATE,
        [SC_STREAM_PAUSE] = SC_FRAME_STREAM_PAUSE,
    };
    ScSocketClient *client = data;

    if (is_shown(client, device))
        send_cube_frame(client, device, cube_frame(types[action], 0, device, client->layout),
                        time_us);
}

void sc_socket_client_tell(ScSocketClient *client, const ScBulletin *bulletin)
{
    const ScDevice *device = bulletin->event->device;

    if (bulletin->has_frame && is_shown(client, device)) {
        if (bulletin->frame.type == SC_FRAME_TIMER)
            send_frame(client, bulletin->frame);
        else
            send_cube_frame(client, device, bulletin->frame,
                            sc_follower_date_frame(client->follower, device));
    }
    sc_follower_feed(client->follower, bulletin->event);
}

ScSocketClient *sc_socket_client_new(ScGateway *gateway, int fd, void (*gone)(void *data),
                                     void *data)
{
    static const ScPipeHandlers handlers = { on_received, on_drained, on_closed };
    ScSocketClient *client = g_new(ScSocketClient, 1);

    *client = (ScSocketClient){ .gateway = gateway, .gone = gone, .data = data };
    client->pipe = sc_pipe_new(fd, QUEUE_LIMIT, &handlers, client);
    client->follower = sc_follower_new(gateway, on_stream, client);
    sc_gateway_hold(gateway);
    send_snapshot(client);
    return client;
}

void sc_socket_client_free(ScSocketClient *client)
{
    sc_gateway_release(client->gateway);
    sc_follower_free(client->follower);
    sc_pipe_free(client->pipe);
    g_free(client);
}

void sc_socket_client_refuse(int fd)
{
    ScFrame frame = bare_frame(SC_FRAME_REPLY, SC_REPLY_TOO_MANY_CLIENTS, g_get_monotonic_time());
    guint8 bytes[SC_FRAME_SIZE];

    sc_frame_encode(&frame, bytes);
    send(fd, bytes, sizeof bytes, MSG_DONTWAIT | MSG_NOSIGNAL);
}

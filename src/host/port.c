/* SPDX-License-Identifier: MIT */
/* The browser's native port. */

#include "host/port.h"

#include <errno.h>
#include <glib-unix.h>
#include <string.h>
#include <unistd.h>

#include "base/alarm.h"
#include "base/error.h"
#include "base/hex.h"
#include "host/call.h"
#include "host/memory.h"
#include "terms/terms.h"

#define LONG_MESSAGE (32 * 1024)
#define CALL_COST_US 2000
#define BURST_US (500 * CALL_COST_US)

typedef struct {
    ScPortReceive receive;
    void *data;
    gboolean closed;
    ScAlarm *pause;
    gint64 paid_until_us;
    ScMessageReader reader;
} ScPort;

static gboolean read_more(int fd, GIOCondition condition, void *data)
{
    ScPort *port = data;
    gint64 now_us = g_get_monotonic_time();
    gsize size;
    void *space = sc_message_reader_space(&port->reader, &size);
    ssize_t count = read(fd, space, size);

    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return G_SOURCE_CONTINUE;

    /* Once the browser has hung up, nobody waits for what it left. */
    if (count <= 0 || (condition & G_IO_HUP && port->paid_until_us - now_us > BURST_US / 2)) {
        port->closed = TRUE;
        return G_SOURCE_REMOVE;
    }
    if (!sc_message_reader_advance(&port->reader, count))
        return G_SOURCE_CONTINUE;

    port->receive(port->reader.text, port->reader.length, port->data);
    if (port->reader.length > LONG_MESSAGE)
        sc_memory_trim();
    port->paid_until_us = MAX(port->paid_until_us, now_us) + CALL_COST_US;
    if (port->paid_until_us - now_us < BURST_US)
        return G_SOURCE_CONTINUE;

    sc_alarm_set(port->pause, port->paid_until_us - BURST_US);
    return G_SOURCE_REMOVE;
}

static void listen_on(void *port)
{
    g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP | G_IO_ERR, read_more, port);
}

void sc_port_serve(ScPortReceive receive, void *data)
{
    g_autofree ScPort *port = g_new0(ScPort, 1);

    port->receive = receive;
    port->data = data;
    port->pause = sc_alarm_new(listen_on, port);
    g_unix_set_fd_nonblocking(STDOUT_FILENO, FALSE, NULL);
    listen_on(port);
    while (!port->closed)
        g_main_context_iteration(NULL, TRUE);
    sc_alarm_free(port->pause);
}

/* In one write, so that the browser wakes once. If it has gone, our input ends too. */
G_GNUC_PRINTF(1, 2) static void send_message(const char *format, ...)
{
    g_autoptr(GString) message = g_string_sized_new(511);
    guint32 length;
    va_list values;

    g_string_set_size(message, sizeof length);
    va_start(values, format);
    g_string_append_vprintf(message, format, values);
    va_end(values);
    length = message->len - sizeof length;
    memcpy(message->str, &length, sizeof length);

    for (gsize sent = 0; sent < message->len;) {
        ssize_t count = write(STDOUT_FILENO, message->str + sent, message->len - sent);

        if (count < 0 && errno != EINTR)
            return;
        sent += MAX(count, 0);
    }
}

void sc_port_answer(guint id, GVariant *result)
{
    g_autofree char *json = result ? sc_json_from_variant(result, FALSE) : NULL;

    send_message("{\"id\":%u,\"result\":%s}", id, json ? json : "{}");
}

void sc_port_tell(ScAudience audience, GVariant *event)
{
    g_autofree char *json = sc_json_from_variant(event, FALSE);

    send_message("{\"%s\":%s}", audience == SC_TO_PAGE ? "page" : "own", json);
}

void sc_port_tell_value(const char *device, const char *service, const char *characteristic,
                        const guint8 *data, gsize length)
{
    g_autofree char *value = sc_hex_encode(data, length);

    send_message("{\"page\":{\"event\":\"value\",\"device\":\"%s\",\"service\":\"%s\","
                 "\"characteristic\":\"%s\",\"value\":\"%s\"}}",
                 device, service, characteristic, value);
}

void sc_port_fail(guint id, const char *name, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    g_autofree char *json = sc_json_from_variant(
        g_variant_new_parsed("{'name': %s, 'message': %s}", name, valid), FALSE);

    send_message("{\"id\":%u,\"error\":%s}", id, json);
}

void sc_port_conclude(guint id, const GError *error)
{
    static const char *const names[] = {
        [SC_ERROR_INVALID_ARGUMENT] = "TypeError",
        [SC_ERROR_LIMIT_EXCEEDED] = "QuotaExceededError",
        [SC_ERROR_NOT_AUTHORIZED] = "SecurityError",
        [SC_ERROR_NOT_FOUND] = "NotFoundError",
    };
    const char *name =
        error && error->domain == SC_ERROR ? SC_NAME_IN(names, (guint) error->code) : NULL;

    if (error)
        sc_port_fail(id, name ? name : "OperationError", error->message);
    else
        sc_port_answer(id, NULL);
}

/* SPDX-License-Identifier: MIT */
/* The calls that reach the host, as docs/internal/host-messages.md defines them. */

#pragma once

#include "host/criteria.h"
#include "host/origin.h"
#include "host/sites.h"

#define SC_HOST_PROTOCOL 1
#define SC_HOST_MAX_MESSAGE (512 * 1024)

typedef enum {
    /* A page's. */
    SC_OP_REQUEST,
    SC_OP_DEVICES,
    SC_OP_FORGET,
    SC_OP_ADVERTISEMENT,
    SC_OP_CONNECT,
    SC_OP_DISCONNECT,
    SC_OP_READ,
    SC_OP_WRITE,
    SC_OP_SUBSCRIBE,
    SC_OP_UNSUBSCRIBE,

    /* The extension's own. */
    SC_OP_HELLO,
    SC_OP_WATCH,
    SC_OP_UNWATCH,
    SC_OP_ALLOW,
    SC_OP_CHOOSE,
    SC_OP_REFUSE,
    SC_OP_REVOKE,
    SC_OP_PREFER,
    SC_OP_CONNECT_NEARBY,
    SC_OP_MARK_SOLVED,
} ScOp;

/* Only the members of its operation are set. */
typedef struct {
    guint id;
    ScOp op;
    ScCriteria *criteria;
    ScGrantId device;
    char service[SC_UUID_SIZE], characteristic[SC_UUID_SIZE];
    guint8 value[SC_VALUE_MAX_SIZE];
    gsize length;
    guint protocol;
    gboolean has_origin;
    char origin[SC_ORIGIN_MAX_LENGTH + 1];
    char make[SC_PERSONA_ID_SIZE];
    ScAddress address;
    gboolean ask, is_private, scan;
} ScHostCall;

/* @call starts as zeros. On failure its ID is set if the message had one. */
gboolean sc_host_call_parse(const char *text, gsize length, ScHostCall *call, GError **error);
void sc_host_call_clear(ScHostCall *call);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScHostCall, sc_host_call_clear)

/* Finds the messages in the browser's stream. Starts as zeros. */
typedef struct {
    guint32 length;
    guint64 received; /* of this message, with its length */
    char text[SC_HOST_MAX_MESSAGE];
} ScMessageReader;

/* Where the next bytes go, and how many at most. */
void *sc_message_reader_space(ScMessageReader *reader, gsize *size);

/* Says that @count have come. TRUE if a message is whole; one that is too long has lost its text.
 */
gboolean sc_message_reader_advance(ScMessageReader *reader, gsize count);

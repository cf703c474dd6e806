/* SPDX-License-Identifier: MIT */
/* The interface of a protocol driver. Bytes and time go in; outputs come out. No I/O. */

#pragma once

#include "base/peer.h"
#include "drivers/sink.h"

#define SC_DRIVER_MAX_CHANNELS 12
#define SC_DRIVER_MAX_KEYS 6

typedef enum {
    SC_CHANNEL_SUBSCRIBE = 1 << 0,       /* done, in table order, before the first request */
    SC_CHANNEL_OPTIONAL = 1 << 1,        /* may be missing or refuse; its use is then dropped */
    SC_CHANNEL_PREFER_NO_REPLY = 1 << 2, /* write without response if that is offered */
} ScChannelFlags;

/* A characteristic. A protocol's driver and persona share a table of them, and go by its indexes.
 */
typedef struct {
    const char *service, *uuid;
    ScGattFlags properties; /* as the persona offers it; a driver looks at the real ones */
    ScChannelFlags flags;   /* how the driver uses it */
} ScChannel;

#define SC_GATT_ANY_WRITE (SC_GATT_WRITE | SC_GATT_WRITE_WITHOUT_RESPONSE)

typedef struct {
    guint channel;
    gboolean is_read; /* answers sc_sink_read(); BlueZ may also echo it as a notification */
    const guint8 *data;
    gsize length;
    gint64 time_us;
} ScPacket;

typedef enum {
    SC_REQUEST_GREETING, /* whatever brings the first state; repeated until one comes */
    SC_REQUEST_STATE,
    SC_REQUEST_DETAILS, /* once ready: model, firmware, and switching the gyroscope on */
    SC_REQUEST_BATTERY,
    SC_REQUEST_HISTORY, /* the moves first..last, modulo 256, as reports with from_history */
    SC_REQUEST_RESET,   /* the caller follows it with SC_REQUEST_STATE */
} ScRequestType;

typedef struct {
    ScRequestType type;
    guint8 first, last;
    gint64 time_us;
} ScRequest;

typedef enum {
    SC_MATCH_NO,
    SC_MATCH_MAYBE, /* by a service or a name that unrelated devices have too */
    SC_MATCH_YES,
} ScMatch;

typedef struct {
    const char *id; /* the Protocol property */
    ScKind kind;
    ScCapabilities capabilities; /* of every model; outputs add the rest */
    ScOrder order;
    ScClockSpec clock;

    const ScChannel *channels;
    guint n_channels;
    const char *spare_uuid;  /* optional: stands in for the first channel where that is missing */
    guint min_mtu;           /* for its states; 0 if the default is enough */
    guint greeting_retry_ms; /* 0 for the usual pause between greetings */
    gsize state_size;        /* allocated, zeroed, for each connection and key; holds no heap */

    /* Whether a device that advertises like this is worth connecting to. */
    ScMatch (*recognize)(const ScAdvert *advert);

    /*
     * Once connected: whether to try this driver. Missing required channels do not rule it out;
     * the caller reports them. Of several drivers the surest goes first, then the first in the
     * table. Without it, the service of the first channel decides.
     */
    ScMatch (*match)(const ScPeer *peer);

    /*
     * Optional: the addresses that may go into the key or the greeting, likeliest first. Each
     * gets its own state. All of them hear every packet, they take turns to greet, and the first
     * to report a state, or sc_sink_proven(), is kept.
     */
    guint (*list_keys)(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS]);

    /* Optional. @key is NULL without list_keys. It may put out details, or refuse; no I/O yet. */
    void (*init)(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out);

    /* A request that the device has no means for puts out nothing. */
    void (*request)(void *state, const ScRequest *request, ScSink *out);

    /* Optional, for a device that streams only when asked: @mode is 0 to 3, and starts as 0. */
    void (*set_mode)(void *state, guint mode, gint64 now_us, ScSink *out);

    /* FALSE for a malformed packet: @state must then be unchanged, and @out is thrown away. */
    gboolean (*feed)(void *state, const ScPacket *packet, ScSink *out);

    /* Optional: the time given to sc_sink_wake() has come. A failed read is never fed. */
    void (*wake)(void *state, gint64 now_us, ScSink *out);
} ScDriver;

/* The table of all drivers, ended by NULL. */
extern const ScDriver *const sc_drivers[];

/* SC_KIND_UNKNOWN if no driver has that id. */
ScKind sc_drivers_kind_of(const char *protocol);

ScMatch sc_driver_match(const ScDriver *driver, const ScPeer *peer);

/* The surest answer of any driver. */
ScMatch sc_drivers_recognize(const ScAdvert *advert);

/* Why a device that advertises like this cannot be followed; NULL if it is worth a try. */
const char *sc_drivers_rule_out(const ScAdvert *advert);

/* Leaves out Bluetooth's standard services, such as the battery's, which say nothing of the kind.
 */
gboolean sc_drivers_use_service(const char *uuid);

/* SPDX-License-Identifier: MIT */
/* What callers hold of the gateway. */

#include "dbus/claims.h"

#include "dbus/device-object.h"
#include "gateway/follower.h"
#include "socket/quota.h"

struct ScClaims {
    ScGateway *gateway;
    GHashTable *objects;
    GHashTable *by_caller;   /* → Claim */
    GHashTable *discoverers; /* caller → the ScAddress that it looks for, or NULL */
    ScQuota quota;
};

typedef struct {
    ScClaims *claims;
    const ScCaller *caller;
    ScFollower *follower;
    GHashTable *missed; /* the set of ready cubes whose last sample was dropped */
} Claim;

static void claim_free(gpointer data)
{
    Claim *claim = data;

    sc_gateway_release(claim->claims->gateway);
    sc_quota_return(&claim->claims->quota, claim->caller->user);
    sc_follower_free(claim->follower);
    g_hash_table_unref(claim->missed);
    g_free(claim);
}

static gboolean show_angles(const Claim *claim, const ScDeviceObject *object, gint64 time_us)
{
    static const char *const axes[] = { "UD", "LR", "FB" };
    const ScReading *reading = &object->device->reading;
    int axis = sc_angles_axis(reading->angles);
    ScFace first = MAX(axis, 0);

    return sc_interface_emit(object->cube1, claim->caller, "Angles", "tus(ii)", time_us,
                             reading->move_count, axis < 0 ? "" : axes[axis],
                             reading->angles.degrees[first],
                             reading->angles.degrees[sc_face_opposite(first)]);
}

static gboolean show(const Claim *claim, const ScDevice *device, gint64 time_us)
{
    const ScDeviceObject *object = g_hash_table_lookup(claim->claims->objects, device);
    const ScQuat *q = &device->reading.orientation;

    if (!object->cube1)
        return TRUE;
    if ((device->info.capabilities & SC_CAN_ANGLES) && !show_angles(claim, object, time_us))
        return FALSE;
    return !device->reading.has_orientation ||
           sc_interface_emit(object->cube1, claim->caller, "Orientation", "t(dddd)", time_us, q->w,
                             q->x, q->y, q->z);
}

static void on_stream(const ScDevice *device, ScStreamAction action, gint64 time_us, void *data)
{
    const Claim *claim = data;

    if (show(claim, device, time_us))
        g_hash_table_remove(claim->missed, device);
    else
        g_hash_table_add(claim->missed, (gpointer) device);
}

gboolean sc_claims_claim(ScClaims *claims, const ScCaller *caller, const char *mode, GError **error)
{
    Claim *claim = g_hash_table_lookup(claims->by_caller, caller);
    ScMode parsed;

    if (!sc_mode_parse(mode, &parsed, error))
        return FALSE;

    if (!claim) {
        if (!sc_quota_take(&claims->quota, caller->user, "claims", error))
            return FALSE;
        claim = g_new(Claim, 1);
        *claim = (Claim){ claims, caller, sc_follower_new(claims->gateway, on_stream, claim),
                          g_hash_table_new(NULL, NULL) };
        g_hash_table_insert(claims->by_caller, (gpointer) caller, claim);
        sc_gateway_hold(claims->gateway);
    }
    g_hash_table_remove_all(claim->missed);
    sc_follower_set_mode(claim->follower, &parsed);
    return TRUE;
}

void sc_claims_release(ScClaims *claims, const ScCaller *caller)
{
    g_hash_table_remove(claims->by_caller, caller);
}

void sc_claims_start_discovery(ScClaims *claims, const ScCaller *caller, const ScAddress *named)
{
    if (!named && g_hash_table_contains(claims->discoverers, caller))
        return;

    sc_claims_stop_discovery(claims, caller);
    g_hash_table_insert(claims->discoverers, (gpointer) caller, g_memdup2(named, sizeof *named));
    sc_gateway_start_discovery(claims->gateway, named);
}

void sc_claims_stop_discovery(ScClaims *claims, const ScCaller *caller)
{
    g_autofree gpointer named = NULL;

    if (g_hash_table_steal_extended(claims->discoverers, caller, NULL, &named))
        sc_gateway_stop_discovery(claims->gateway, named);
}

void sc_claims_feed(ScClaims *claims, const ScEvent *event)
{
    GHashTableIter iter;
    gpointer claim;

    g_hash_table_iter_init(&iter, claims->by_caller);
    while (g_hash_table_iter_next(&iter, NULL, &claim)) {
        sc_follower_feed(((Claim *) claim)->follower, event);
        if (event->type == SC_EVENT_DISCONNECTED)
            g_hash_table_remove(((Claim *) claim)->missed, event->device);
    }
}

static gboolean show_missed(gpointer key, gpointer unused, gpointer claim)
{
    const ScDevice *device = key;

    return show(claim, device, MAX(device->time_us, device->orientation_time_us));
}

void sc_claims_catch_up(ScClaims *claims)
{
    GHashTableIter iter;
    gpointer claim;

    g_hash_table_iter_init(&iter, claims->by_caller);
    while (g_hash_table_iter_next(&iter, NULL, &claim))
        g_hash_table_foreach_remove(((Claim *) claim)->missed, show_missed, claim);
}

ScClaims *sc_claims_new(ScGateway *gateway, GHashTable *objects)
{
    ScClaims *claims = g_new0(ScClaims, 1);

    claims->gateway = gateway;
    claims->objects = objects;
    claims->by_caller = g_hash_table_new_full(NULL, NULL, NULL, claim_free);
    claims->discoverers = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    return claims;
}

void sc_claims_free(ScClaims *claims)
{
    g_hash_table_unref(claims->by_caller);
    g_hash_table_unref(claims->discoverers);
    g_free(claims);
}

/* SPDX-License-Identifier: MIT */
/* What callers hold of the gateway. */

#include "dbus/claims.h"

#include "dbus/device-object.h"
#include "gateway/follower.h"
#include "socket/quota.h"

struct ScClaims {
    ScGateway *gateway;
    GDBusConnection *connection;
    GHashTable *by_name;     /* → Claim */
    GHashTable *discoverers; /* a set of names */
    ScQuota quota;
};

typedef struct {
    ScClaims *claims;
    char *name;
    uid_t user;
    ScFollower *follower;
} Claim;

static void claim_free(gpointer data)
{
    Claim *claim = data;

    sc_gateway_release(claim->claims->gateway);
    sc_quota_return(&claim->claims->quota, claim->user);
    sc_follower_free(claim->follower);
    g_free(claim->name);
    g_free(claim);
}

/* By hand, because the generated code can only broadcast. */
static void on_stream(const ScDevice *device, ScStreamAction action, gint64 time_us, void *data)
{
    const Claim *claim = data;
    const ScQuat *q = &device->reading.orientation;
    g_autofree char *path = sc_device_object_path(device);

    if (device->reading.has_orientation)
        g_dbus_connection_emit_signal(
            claim->claims->connection, claim->name, path, "org.smartcubed.Cube1", "Orientation",
            g_variant_new("(t(dddd))", (guint64) time_us, q->w, q->x, q->y, q->z), NULL);
}

gboolean sc_claims_claim(ScClaims *claims, const char *name, uid_t user, const char *mode,
                         GError **error)
{
    Claim *claim = g_hash_table_lookup(claims->by_name, name);
    ScMode parsed;

    if (!sc_mode_parse(mode, &parsed, error))
        return FALSE;

    if (!claim) {
        if (!sc_quota_take(&claims->quota, user, "claims", error))
            return FALSE;
        claim = g_new(Claim, 1);
        *claim = (Claim){ claims, g_strdup(name), user,
                          sc_follower_new(claims->gateway, on_stream, claim) };
        g_hash_table_insert(claims->by_name, claim->name, claim);
        sc_gateway_hold(claims->gateway);
    }
    sc_follower_set_mode(claim->follower, &parsed);
    return TRUE;
}

void sc_claims_release(ScClaims *claims, const char *name)
{
    g_hash_table_remove(claims->by_name, name);
}

void sc_claims_start_discovery(ScClaims *claims, const char *name)
{
    if (g_hash_table_add(claims->discoverers, g_strdup(name)))
        sc_gateway_start_discovery(claims->gateway);
}

void sc_claims_stop_discovery(ScClaims *claims, const char *name)
{
    if (g_hash_table_remove(claims->discoverers, name))
        sc_gateway_stop_discovery(claims->gateway);
}

void sc_claims_feed(ScClaims *claims, const ScEvent *event)
{
    GHashTableIter iter;
    gpointer claim;

    g_hash_table_iter_init(&iter, claims->by_name);
    while (g_hash_table_iter_next(&iter, NULL, &claim))
        sc_follower_feed(((Claim *) claim)->follower, event);
}

ScClaims *sc_claims_new(ScGateway *gateway, GDBusConnection *connection)
{
    ScClaims *claims = g_new0(ScClaims, 1);

    claims->gateway = gateway;
    claims->connection = connection;
    claims->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, claim_free);
    claims->discoverers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return claims;
}

void sc_claims_free(ScClaims *claims)
{
    g_hash_table_unref(claims->by_name);
    g_hash_table_unref(claims->discoverers);
    g_free(claims);
}

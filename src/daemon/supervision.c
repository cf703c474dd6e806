/* SPDX-License-Identifier: MIT */
/* What we tell systemd. */

#include "daemon/supervision.h"

#include <systemd/sd-daemon.h>

struct ScSupervision {
    const ScGateway *gateway;
    guint watchdog;
    char *status;
};

static gboolean pet_watchdog(gpointer unused)
{
    sd_notify(FALSE, "WATCHDOG=1");
    return G_SOURCE_CONTINUE;
}

static char *describe(const ScGateway *gateway)
{
    const char *trouble = sc_gateway_bluetooth_trouble(gateway);
    const GPtrArray *devices = sc_gateway_devices(gateway);
    guint n_ready = 0, n_known = 0;

    if (trouble)
        return g_strdup_printf("Waiting: %s", trouble);

    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = devices->pdata[i];

        n_ready += device->status == SC_STATUS_READY;
        n_known += device->known;
    }
    return g_strdup_printf("%u connected, %u known%s", n_ready, n_known,
                           sc_gateway_is_discovering(gateway) ? ", scanning" : "");
}

static void update_status(ScSupervision *supervision)
{
    g_autofree char *previous = supervision->status;

    supervision->status = describe(supervision->gateway);
    if (g_strcmp0(previous, supervision->status) != 0)
        sd_notifyf(FALSE, "STATUS=%s", supervision->status);
}

static void on_event(const ScEvent *event, void *data)
{
    if (event->type == SC_EVENT_GATEWAY_CHANGED || event->type == SC_EVENT_CHANGED)
        update_status(data);
}

ScSupervision *sc_supervision_new(ScGateway *gateway)
{
    ScSupervision *supervision = g_new0(ScSupervision, 1);
    uint64_t watchdog_us;

    supervision->gateway = gateway;
    if (sd_watchdog_enabled(FALSE, &watchdog_us) > 0)
        supervision->watchdog = g_timeout_add(MAX(watchdog_us / 2000, 1), pet_watchdog, NULL);

    if (sd_notify(FALSE, "READY=1") > 0) {
        update_status(supervision);
        sc_gateway_listen(gateway, on_event, supervision);
    }
    return supervision;
}

void sc_supervision_free(ScSupervision *supervision)
{
    sd_notify(FALSE, "STOPPING=1");
    g_clear_handle_id(&supervision->watchdog, g_source_remove);
    g_free(supervision->status);
    g_free(supervision);
}

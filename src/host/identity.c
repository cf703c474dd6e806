/* SPDX-License-Identifier: MIT */
/* What a real device is, as far as its name and its protocol tell. */

#include "host/identity.h"

#include <string.h>

static gboolean is_of_protocol(const ScPersonaModel *model, SmartcubeDevice *device)
{
    return g_str_equal(model->driver_id, smartcube_device_get_protocol(device));
}

/* NULL for a model that no persona stands for. */
static const ScPersonaModel *find_by_name(SmartcubeDevice *device)
{
    SC_FOREACH_MODEL (model) {
        const char *blank = strstr(model->name, "XXXX");

        if (blank && is_of_protocol(model, device) &&
            strncmp(smartcube_device_get_name(device), model->name, blank - model->name) == 0)
            return model;
    }
    return NULL;
}

const ScPersonaModel *sc_identity_model(SmartcubeDevice *device)
{
    const ScPersonaModel *named = find_by_name(device);

    return named ? named : sc_persona_model_find(smartcube_device_get_protocol(device));
}

gboolean sc_identity_may_have_gyro(SmartcubeDevice *device)
{
    const ScPersonaModel *named = find_by_name(device);

    SC_FOREACH_MODEL (model) {
        if ((named ? model == named : is_of_protocol(model, device)) &&
            model->capabilities & SC_CAN_ORIENTATION)
            return TRUE;
    }
    return g_strv_contains(smartcube_device_get_capabilities(device), "orientation");
}

char *sc_identity_title(SmartcubeDevice *device)
{
    const char *told = smartcube_device_get_model(device);
    const ScPersonaModel *named = find_by_name(device);
    const ScPersonaModel *any = sc_identity_model(device);
    const char *make = any ? sc_persona_traits(any)->make : smartcube_device_get_name(device);

    /* A model in one word is a code from the firmware, such as WCU_MY32. */
    if (strchr(told, ' '))
        return g_strdup(told);
    if (named)
        return g_strndup(named->summary, strcspn(named->summary, ","));
    return *told && !g_str_equal(told, make) ? g_strdup_printf("%s (%s)", make, told)
                                             : g_strdup(make);
}

/* SPDX-License-Identifier: MIT */
/* Virtual devices: every persona and every stranger, and what only a test does to them. */

#include "sim/virtual.h"

#include "sim/strangers.h"

const ScPersonaModel *sc_virtual_model(guint index)
{
    SC_FOREACH_MODEL (model) {
        if (index-- == 0)
            return model;
    }
    for (const ScPersonaModel *stranger = sc_strangers; stranger->id; stranger++) {
        if (index-- == 0)
            return stranger;
    }
    return NULL;
}

int sc_virtual_model_index(const char *id)
{
    for (int i = 0; sc_virtual_model(i); i++) {
        if (g_str_equal(sc_virtual_model(i)->id, id))
            return i;
    }
    return -1;
}

const ScPersonaModel *sc_virtual_model_find(const char *id)
{
    int index = sc_virtual_model_index(id);

    return index < 0 ? NULL : sc_virtual_model(index);
}

ScPersonaSetup sc_virtual_default_setup(const ScPersonaModel *model, guint index)
{
    guint number = index + 1;
    ScPersonaSetup setup =
        sc_persona_default_setup(model, 256 * sc_virtual_model_index(model->id) + number % 256);

    setup.address.bytes[3] += number / 256;
    setup.key = setup.address;
    return setup;
}

static gint64 run_skewed(gint64 elapsed_us, void *skew_ppm)
{
    return elapsed_us + elapsed_us * GPOINTER_TO_INT(skew_ppm) / 1000000;
}

void sc_virtual_skew(ScPersona *persona, gint32 skew_ppm)
{
    sc_persona_set_clock(persona, run_skewed, GINT_TO_POINTER(skew_ppm));
}

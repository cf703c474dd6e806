/* SPDX-License-Identifier: MIT */
/* The models of all personas. */

#include "drivers/protocols.h"
#include "persona/persona.h"

#define DECLARE(name) extern const ScPersonaModel sc_models_##name[];
#define LIST(name) sc_models_##name,

SC_PROTOCOLS(DECLARE)

const ScPersonaModel *sc_persona_model(guint index)
{
    static const ScPersonaModel *const tables[] = { SC_PROTOCOLS(LIST) };

    for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const ScPersonaModel *model = tables[i]; model->id; model++) {
            if (index-- == 0)
                return model;
        }
    }
    return NULL;
}

const ScPersonaModel *sc_persona_model_find(const char *id)
{
    const ScPersonaModel *model;
    guint i = 0;

    while ((model = sc_persona_model(i)) && !g_str_equal(model->id, id))
        i++;
    return model;
}

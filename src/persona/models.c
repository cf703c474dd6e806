/* SPDX-License-Identifier: MIT */
/* The models of all personas. */

#include "drivers/protocols.h"
#include "persona/persona.h"

#define DECLARE(name) extern const ScPersonaModel sc_models_##name[];
#define LIST(name) sc_models_##name,

SC_PROTOCOLS(DECLARE)

const ScPersonaModel *sc_persona_model_after(const ScPersonaModel *model)
{
    static const ScPersonaModel *const tables[] = { SC_PROTOCOLS(LIST) NULL };
    guint i = 0;

    if (model && model[1].id)
        return model + 1;
    while (model && tables[i++]->protocol != model->protocol)
        continue;
    return tables[i];
}

const ScPersonaModel *sc_persona_model_find(const char *id)
{
    SC_FOREACH_MODEL (model) {
        if (g_strcmp0(model->id, id) == 0)
            return model;
    }
    return NULL;
}

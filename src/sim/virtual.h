/* SPDX-License-Identifier: MIT */
/* Virtual devices: every persona and every stranger, and what only a test does to them. */

#pragma once

#include "persona/persona.h"

/* The personas' models, then the strangers; NULL past the last. */
const ScPersonaModel *sc_virtual_model(guint index);

/* -1 or NULL if there is none. */
int sc_virtual_model_index(const char *id);
const ScPersonaModel *sc_virtual_model_find(const char *id);

/* Its address is different for each model and each @index. */
ScPersonaSetup sc_virtual_default_setup(const ScPersonaModel *model, guint index);

/* Makes a new persona's clock run faster than true. */
void sc_virtual_skew(ScPersona *persona, gint32 skew_ppm);

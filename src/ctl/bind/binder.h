/* SPDX-License-Identifier: MIT */
/* Follows every cube, and does what its bindings say. */

#pragma once

#include "ctl/command.h"

typedef struct ScBinder ScBinder;

/* In a @dry_run it prints what it would do. */
ScBinder *sc_binder_new(const ScCall *call, gboolean dry_run);
void sc_binder_free(ScBinder *self);

/* Replaces the ScBindings. If they need a keyboard that cannot be made, nothing changes. */
gboolean sc_binder_use(ScBinder *self, GPtrArray *bindings, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScBinder, sc_binder_free)

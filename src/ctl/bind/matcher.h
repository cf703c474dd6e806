/* SPDX-License-Identifier: MIT */
/* Decides which bindings one cube's events fire. It has no clock: the time is passed in. */

#pragma once

#include "base/deadline.h"
#include "ctl/bind/binding.h"
#include "frame/frame.h"

typedef struct ScMatcher ScMatcher;

/* @move is the turn that completed the trigger, or SC_MOVE_NONE. */
typedef void (*ScFireFunc)(const ScBinding *binding, ScMove move, gpointer data);

/* While *@paused, which @fire may change, only the bindings of SC_ACTION_PAUSE exist. */
ScMatcher *sc_matcher_new(const gboolean *paused, ScFireFunc fire, gpointer data);
void sc_matcher_free(ScMatcher *matcher);

/* The matcher borrows its bindings. Clearing them also drops the turns that wait. */
void sc_matcher_add(ScMatcher *matcher, const ScBinding *binding);
void sc_matcher_clear(ScMatcher *matcher);

/* A frame about the cube, with its @state; or an overrun, with none. */
void sc_matcher_take(ScMatcher *matcher, const ScFrame *frame, const ScState *state, gint64 now_us);

/* When sc_matcher_tick() will have something to do, or SC_NEVER. */
gint64 sc_matcher_deadline(const ScMatcher *matcher);
void sc_matcher_tick(ScMatcher *matcher, gint64 now_us);

/* Whether the turns of @binding can come before the end of @longer, so that it must wait. */
gboolean sc_binding_waits_for(const ScBinding *binding, const ScBinding *longer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScMatcher, sc_matcher_free)

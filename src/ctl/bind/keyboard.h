/* SPDX-License-Identifier: MIT */
/* A virtual keyboard, through uinput. In a build without libevdev no key has a name. */

#pragma once

#include "ctl/bind/binding.h"

gboolean sc_key_from_name(const char *name, guint *code, GError **error);

typedef struct ScKeyboard ScKeyboard;

#ifdef HAVE_LIBEVDEV

ScKeyboard *sc_keyboard_new(GError **error);
void sc_keyboard_free(ScKeyboard *keyboard); /* releases every key */

/* Presses the keys of @binding for its time. Holding a key that is down prolongs that. */
void sc_keyboard_press(ScKeyboard *keyboard, const ScBinding *binding, gconstpointer holder);

/* Releases at once the keys of @holder, or with NULL all. */
void sc_keyboard_release(ScKeyboard *keyboard, gconstpointer holder);

#else /* no binding has keys, so these are never reached */

#define sc_keyboard_new(error) NULL
#define sc_keyboard_free g_free
#define sc_keyboard_press(keyboard, binding, holder) ((void) 0)
#define sc_keyboard_release(keyboard, holder) ((void) 0)

#endif

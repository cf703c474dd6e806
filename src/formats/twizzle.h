/* SPDX-License-Identifier: MIT */
/* The Twizzle binary state, in its four layouts. */

#pragma once

#include "cube/state.h"

#define SC_TWIZZLE_SIZE 11

/* The numbers are public: frames carry them. */
typedef enum {
    SC_LAYOUT_FULL,
    SC_LAYOUT_FIXED_CENTER,
    SC_LAYOUT_CUBINGJS,
    SC_LAYOUT_DRAFT,
} ScLayout;

#define SC_N_LAYOUTS 4

/* "full", "fixed-center", "cubingjs" or "draft", in any letter case. */
gboolean sc_layout_from_name(const char *name, ScLayout *layout);

/* Returns the layout's length. What is left of @out is zeroed. */
gsize sc_twizzle_encode(const ScState *state, ScLayout layout, guint8 out[SC_TWIZZLE_SIZE]);

/*
 * Checks each field's range. Legality is left to sc_cube_check(). A fixed-center state may be
 * padded with zeros, as in a frame, and is also taken where @layout is the full one.
 */
gboolean sc_twizzle_decode(const guint8 *data, gsize length, ScLayout layout, ScState *state,
                           GError **error);

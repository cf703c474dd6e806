/* SPDX-License-Identifier: MIT */
/* A cube's state, as a value. */

#pragma once

#include <glib-object.h>

G_BEGIN_DECLS

/**
 * SmartcubeState:
 *
 * A state of a cube that turning can lead to. It never changes, and any thread may use it.
 *
 * A puzzle is `3x3x3` or `2x2x2`, and %NULL stands for the first. The formats are those of
 * `smartcubectl convert`, such as `facelets`, `moves`, `cubies`, `kpattern` and `twizzle`.
 */
typedef struct _SmartcubeState SmartcubeState;

#define SMARTCUBE_TYPE_STATE (smartcube_state_get_type())
GType smartcube_state_get_type(void);

/**
 * smartcube_state_new_solved:
 * @puzzle: (nullable): the puzzle
 * @error: set if there is no such puzzle
 *
 * Returns: (transfer full): the solved state
 */
SmartcubeState *smartcube_state_new_solved(const char *puzzle, GError **error);

/**
 * smartcube_state_new_from_string:
 * @puzzle: (nullable): the puzzle
 * @format: (nullable): the format, or %NULL to tell it from the text
 * @text: a state as people type or paste it
 * @error: set if @text is malformed or the state illegal
 *
 * Returns: (transfer full): the state
 */
SmartcubeState *smartcube_state_new_from_string(const char *puzzle, const char *format,
                                                const char *text, GError **error);

/**
 * smartcube_state_copy:
 *
 * Returns: (transfer full): a copy
 */
SmartcubeState *smartcube_state_copy(const SmartcubeState *self);

/**
 * smartcube_state_free:
 * @self: (transfer full): a state
 *
 * Frees a state that the caller owns.
 */
void smartcube_state_free(SmartcubeState *self);

/**
 * smartcube_state_to_string:
 * @format: the format
 * @error: set if the format is unknown or cannot hold the state
 *
 * The format `moves` takes a search, which may last a second: ask for it in a thread.
 *
 * Returns: (transfer full): one line, without a line feed
 */
char *smartcube_state_to_string(const SmartcubeState *self, const char *format, GError **error);

/**
 * smartcube_state_apply_moves:
 * @moves: such as `R U2 M'`, for a cube that is picked up with white up and green in front
 * @error: set if @moves is malformed
 *
 * Returns: (transfer full): the state after @moves
 */
SmartcubeState *smartcube_state_apply_moves(const SmartcubeState *self, const char *moves,
                                            GError **error);

/**
 * smartcube_state_equal:
 * @other: another
 *
 * Returns: whether the stickers are the same, however the cubes are held
 */
gboolean smartcube_state_equal(const SmartcubeState *self, const SmartcubeState *other);

/**
 * smartcube_state_is_solved:
 *
 * Returns: whether each face has one colour
 */
gboolean smartcube_state_is_solved(const SmartcubeState *self);

/**
 * smartcube_state_get_puzzle:
 *
 * Returns: `3x3x3` or `2x2x2`
 */
const char *smartcube_state_get_puzzle(const SmartcubeState *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SmartcubeState, smartcube_state_free)

G_END_DECLS

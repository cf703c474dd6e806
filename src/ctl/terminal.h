/* SPDX-License-Identifier: MIT */
/* The terminal on standard output, and being told to stop. There is one of each to a process. */

#pragma once

#include <glib.h>

#define SC_STYLE_BOLD "1"
#define SC_STYLE_DIM "2"
#define SC_STYLE_GOOD "32"
#define SC_STYLE_WARNING "1;33"
#define SC_STYLE_BAD "1;31"

typedef struct {
    guint columns, rows;
} ScTerminalSize;

/* Whether output goes to a terminal that can move its cursor. */
gboolean sc_terminal_is_live(void);

/* That, and NO_COLOR is not set. */
gboolean sc_terminal_has_color(void);

ScTerminalSize sc_terminal_size(void);

/* Appends in @style, a list of SGR parameters or NULL, where there is colour; else plainly. */
void sc_append_styled(GString *text, const char *style, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

typedef enum {
    SC_CANVAS_LINE, /* the last line; what is printed scrolls above it */
    SC_CANVAS_SCREEN,
    SC_CANVAS_NONE, /* only the keys, wherever the output goes */
} ScCanvas;

/*
 * Hides the cursor and the keys, and lets q stop the program, until sc_terminal_release(). Ctrl-Z
 * gives the terminal back meanwhile. These three do nothing unless the terminal is live.
 */
void sc_terminal_acquire(ScCanvas canvas);
void sc_terminal_release(void);

/*
 * Call it before sc_terminal_acquire(). @func gets each key, also from a pipe, and returns TRUE if
 * a q is not to stop the program. The end of the input stops it.
 */
void sc_terminal_listen(GSourceFunc func, gpointer data);

/* Replaces what is on the canvas, cut to fit. Draw "" before printing above a line. */
void sc_terminal_draw(const char *text);

/* From now on SIGINT, SIGTERM and SIGHUP only wake the main context and are noted. */
void sc_stop_watch_signals(void);
gboolean sc_stop_requested(void);

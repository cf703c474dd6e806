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

/* Appends @line from column @indent on, broken between words to fit, and a line feed. */
void sc_append_wrapped(GString *text, const char *line, guint indent);

typedef enum {
    SC_CANVAS_LINE, /* the last lines; what is printed scrolls above them */
    SC_CANVAS_SCREEN,
    SC_CANVAS_NONE, /* only the keys, wherever the output goes */
} ScCanvas;

/*
 * Hides the cursor and the keys, and lets q stop the program, until sc_terminal_release(). Ctrl-Z
 * gives the terminal back meanwhile. These three do nothing unless the terminal is live.
 */
void sc_terminal_acquire(ScCanvas canvas);
void sc_terminal_release(void);

typedef enum {
    SC_KEYS_NONE,
    SC_KEYS_WELCOME,
    SC_KEYS_NEEDED, /* the end of the input stops the program */
} ScKeys;

/* Before sc_terminal_acquire(): keeps keys, also from a pipe, to be taken. q is then one of them.
 */
void sc_terminal_keep_keys(ScKeys keys);

enum {
    SC_KEY_ESCAPE = 27,
    SC_KEY_DELETE = 256,
    SC_KEY_OTHER
};

typedef struct {
    int code; /* one of those, or a character in lower case */
    gint64 time_us;
} ScKey;

/* The next key, unless it came after @until_us. */
gboolean sc_terminal_take_key(gint64 until_us, ScKey *key);

/* Replaces what is on the canvas, cut to fit. Draw "" before printing above a line. */
void sc_terminal_draw(const char *text);

/* From now on SIGINT, SIGTERM and SIGHUP only wake the main context and are noted. */
void sc_stop_watch_signals(void);
gboolean sc_stop_requested(void);

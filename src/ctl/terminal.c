/* SPDX-License-Identifier: MIT */
/* The terminal on standard output, and being told to stop. */

#include "ctl/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define HIDE_CURSOR "\033[?25l"
#define SHOW_CURSOR "\033[?25h"
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"
#define ENTER_SCREEN "\033[?1049h"
#define LEAVE_SCREEN "\033[?1049l"
#define HOME "\033[H"
#define ERASE_LINE "\033[K"
#define ERASE_BELOW "\033[J"

static struct {
    gboolean acquired, has_keyboard;
    ScCanvas canvas;
    struct termios original;
    guint key_source;
    ScKeys keys;
    char bytes[64]; /* of the keys that wait; no more are read meanwhile */
    gsize n_bytes, next_byte;
    gint64 bytes_us;
    char *shown;
    volatile sig_atomic_t stale;
} terminal;

static gboolean stop_requested;

static gboolean on_stop_signal(gpointer data)
{
    stop_requested = TRUE;
    return G_SOURCE_CONTINUE;
}

void sc_stop_watch_signals(void)
{
    g_unix_signal_add(SIGINT, on_stop_signal, NULL);
    g_unix_signal_add(SIGTERM, on_stop_signal, NULL);
    g_unix_signal_add(SIGHUP, on_stop_signal, NULL);
}

gboolean sc_stop_requested(void)
{
    return stop_requested;
}

gboolean sc_terminal_is_live(void)
{
    return isatty(STDOUT_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

gboolean sc_terminal_has_color(void)
{
    const char *no_color = g_getenv("NO_COLOR");

    return !(no_color && *no_color) && sc_terminal_is_live();
}

ScTerminalSize sc_terminal_size(void)
{
    struct winsize size;

    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || !size.ws_col || !size.ws_row)
        return (ScTerminalSize){ 80, 24 };
    return (ScTerminalSize){ size.ws_col, size.ws_row };
}

void sc_append_wrapped(GString *text, const char *line, guint indent)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    gsize columns = sc_terminal_is_live() ? sc_terminal_size().columns : G_MAXSIZE;
    gsize column = indent;

    for (char **word = words; *word; word++) {
        if (word > words && column + 1 + strlen(*word) >= columns) {
            g_string_append_printf(text, "\n%*s", indent, "");
            column = indent;
        } else if (word > words) {
            g_string_append_c(text, ' ');
            column++;
        }
        g_string_append(text, *word);
        column += strlen(*word);
    }
    g_string_append_c(text, '\n');
}

void sc_append_styled(GString *text, const char *style, const char *format, ...)
{
    gboolean styled = style && sc_terminal_has_color();
    va_list values;

    if (styled)
        g_string_append_printf(text, "\033[%sm", style);
    va_start(values, format);
    g_string_append_vprintf(text, format, values);
    va_end(values);
    if (styled)
        g_string_append(text, "\033[m");
}

/* This and the next two also run in a signal handler, so they keep away from stdio. */
static void send_codes(const char *codes)
{
    if (terminal.canvas != SC_CANVAS_NONE && write(STDOUT_FILENO, codes, strlen(codes)) < 0)
        terminal.stale = TRUE;
}

static void take(void)
{
    struct termios quiet = terminal.original;

    quiet.c_lflag &= ~(ECHO | ICANON);
    if (terminal.has_keyboard)
        tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    send_codes(terminal.canvas == SC_CANVAS_SCREEN ? ENTER_SCREEN HIDE_CURSOR : HIDE_CURSOR);
    terminal.stale = TRUE;
}

static void give_back(void)
{
    send_codes(terminal.canvas == SC_CANVAS_SCREEN ? LEAVE_SCREEN : "\r" ERASE_BELOW);
    send_codes(SHOW_CURSOR);
    if (terminal.has_keyboard)
        tcsetattr(STDIN_FILENO, TCSANOW, &terminal.original);
}

static void on_suspend(int number)
{
    int saved_errno = errno;

    give_back();
    raise(SIGSTOP);
    take();
    errno = saved_errno;
}

static gboolean on_input(int fd, GIOCondition condition, gpointer data)
{
    ssize_t length;

    if (terminal.next_byte < terminal.n_bytes)
        return G_SOURCE_CONTINUE;
    length =
        read(fd, terminal.bytes, terminal.keys == SC_KEYS_NONE ? 1 : sizeof terminal.bytes - 1);
    if (length <= 0) {
        stop_requested |= terminal.has_keyboard || terminal.keys == SC_KEYS_NEEDED;
        terminal.key_source = 0;
        return G_SOURCE_REMOVE;
    }

    stop_requested |= terminal.keys == SC_KEYS_NONE && g_ascii_tolower(terminal.bytes[0]) == 'q';
    terminal.bytes[length] = '\0';
    terminal.n_bytes = terminal.keys == SC_KEYS_NONE ? 0 : length;
    terminal.next_byte = 0;
    terminal.bytes_us = g_get_monotonic_time();
    return G_SOURCE_CONTINUE;
}

void sc_terminal_keep_keys(ScKeys keys)
{
    terminal.keys = keys;
}

gboolean sc_terminal_take_key(gint64 until_us, ScKey *key)
{
    const char *bytes = terminal.bytes + terminal.next_byte;
    gsize length = 1;

    if (terminal.next_byte >= terminal.n_bytes || terminal.bytes_us > until_us)
        return FALSE;
    *key = (ScKey){ g_ascii_tolower(*bytes), terminal.bytes_us };
    /* Arrows, Delete and the like also start with Esc. */
    if (bytes[0] == SC_KEY_ESCAPE && (bytes[1] == '[' || bytes[1] == 'O')) {
        length = 2 + strspn(bytes + 2, "0123456789;[") + 1;
        key->code = g_str_has_prefix(bytes + 1, "[3~") ? SC_KEY_DELETE : SC_KEY_OTHER;
    }
    terminal.next_byte += length;
    return TRUE;
}

static gboolean on_resize(gpointer data)
{
    terminal.stale = TRUE;
    return G_SOURCE_CONTINUE;
}

void sc_terminal_acquire(ScCanvas canvas)
{
    const struct sigaction suspend = { .sa_handler = on_suspend, .sa_flags = SA_RESTART };

    if (canvas != SC_CANVAS_NONE && !sc_terminal_is_live())
        return;

    terminal.acquired = TRUE;
    terminal.canvas = canvas;
    /* A job in the background would be stopped for touching the keyboard. If standard input was
     * closed, its number is now that of one of our own files. */
    terminal.has_keyboard =
        tcgetpgrp(STDIN_FILENO) == getpgrp() && tcgetattr(STDIN_FILENO, &terminal.original) == 0;
    if (terminal.has_keyboard ||
        (terminal.keys && tcgetpgrp(STDIN_FILENO) < 0 && fcntl(STDIN_FILENO, F_GETFD) == 0))
        terminal.key_source = g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP, on_input, NULL);
    take();
    sigaction(SIGTSTP, &suspend, NULL);
    g_unix_signal_add(SIGWINCH, on_resize, NULL);
}

void sc_terminal_release(void)
{
    if (!terminal.acquired)
        return;

    signal(SIGTSTP, SIG_DFL);
    give_back();
    g_clear_handle_id(&terminal.key_source, g_source_remove);
    g_clear_pointer(&terminal.shown, g_free);
    terminal.acquired = FALSE;
}

void sc_terminal_draw(const char *text)
{
    g_autoptr(GString) out = NULL;
    g_auto(GStrv) lines = NULL;
    guint row = 0;

    if (!terminal.acquired || (!terminal.stale && g_strcmp0(text, terminal.shown) == 0))
        return;
    terminal.stale = FALSE;
    g_free(terminal.shown);
    terminal.shown = g_strdup(text);

    lines = g_strsplit(text, "\n", -1);
    out = g_string_new(terminal.canvas == SC_CANVAS_SCREEN ? WRAP_OFF HOME : WRAP_OFF "\r");
    for (guint rows = sc_terminal_size().rows; row < rows && lines[row]; row++)
        g_string_append_printf(out, "%s" ERASE_LINE "%s", row ? "\n" : "", lines[row]);
    g_string_append(out, ERASE_BELOW WRAP_ON);
    if (terminal.canvas == SC_CANVAS_LINE && row > 1)
        g_string_append_printf(out, "\r\033[%uA", row - 1);
    send_codes(out->str);
}

/* SPDX-License-Identifier: MIT */
/* A solves file. */

#include "ctl/timer/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"

#define END_SIZE ((gsize) 1024 * 1024)
#define MAX_LINE ((gsize) 1024 * 1024)

#define UTF8_BOM "\xef\xbb\xbf"

char *sc_journal_default_path(ScDiscipline discipline)
{
    return g_build_filename(g_get_user_data_dir(), PACKAGE_NAME,
                            sc_discipline_file_name(discipline), NULL);
}

static gboolean fail_errno(GError **error, const char *action, const char *path)
{
    return sc_fail(error, SC_ERROR_STORAGE, "cannot %s %s: %s", action, path, g_strerror(errno));
}

/* Up to the size that the file has now: a device has none, and might never end. */
static GBytes *map_file(int fd, const char *path, GError **error)
{
    g_autoptr(GMappedFile) file = NULL;
    struct stat status;
    guint8 start[2];
    ssize_t length;

    if (fstat(fd, &status) < 0 || (length = pread(fd, start, sizeof start, 0)) < 0)
        fail_errno(error, "read", path);
    else if (status.st_size == 0)
        return g_bytes_new_static("", 0);
    else if (sc_text_guess_utf16(start, length))
        sc_fail(error, SC_ERROR_STORAGE,
                "%s is in UTF-16, which solves cannot be added to; save it as UTF-8", path);
    else if ((file = g_mapped_file_new_from_fd(fd, FALSE, error)))
        return g_mapped_file_get_bytes(file);
    return NULL;
}

/* A crash can leave zeros where a line was to be, so they too end a line. */
static gboolean ends_line(char byte)
{
    return byte == '\n' || byte == '\r' || byte == '\0';
}

/* Without its indent. A line that is too long is given as text that is no solve. */
static char *copy_line(const char *start, gsize length)
{
    char *line = length < MAX_LINE ? g_strndup(start, length) : g_strdup("?");

    if (g_str_has_prefix(line, UTF8_BOM))
        memset(line, ' ', strlen(UTF8_BOM));
    return g_strchug(line);
}

static gboolean is_of(const ScSolveRecord *record, ScDiscipline discipline)
{
    return record->discipline.puzzle == discipline.puzzle &&
           record->discipline.blind == discipline.blind;
}

gboolean sc_journal_read(const char *path, ScDiscipline discipline, ScJournalPart part,
                         ScRecordFunc func, gpointer data, guint *n_skipped, GError **error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    g_autoptr(GBytes) bytes = NULL;
    const char *text;
    gsize size, first;

    *n_skipped = 0;
    if (fd < 0)
        return errno == ENOENT || fail_errno(error, "read", path);
    bytes = map_file(fd, path, error);
    close(fd);
    if (!bytes)
        return FALSE;

    text = g_bytes_get_data(bytes, &size);
    first = part == SC_JOURNAL_END && size > END_SIZE ? size - END_SIZE : 0;
    while (first > 0 && !ends_line(text[first - 1]))
        first--;
    for (gsize start = first, end = first; start < size; start = ++end) {
        g_auto(ScSolveRecord) record = { 0 };
        g_autofree char *line = NULL;

        while (end < size && !ends_line(text[end]))
            end++;
        line = copy_line(text + start, end - start);
        if (*line && !sc_record_parse(line, &record))
            ++*n_skipped;
        else if (*line && is_of(&record, discipline))
            func(&record, data);
    }
    return TRUE;
}

/* Whoever held the lock before may have put a new file in this one's place. */
static int open_locked(const char *path, int flags)
{
    for (;;) {
        int fd = open(path, O_RDWR | O_CLOEXEC | flags, 0666);
        struct stat opened, named;

        if (fd < 0 || flock(fd, LOCK_EX) < 0 || fstat(fd, &opened) < 0 ||
            (stat(path, &named) == 0 && named.st_ino == opened.st_ino))
            return fd;
        close(fd);
    }
}

/* In one write, so that two timers' lines cannot mingle. A torn line is ended, never removed. */
static gboolean append_line(int fd, const char *line)
{
    off_t size = lseek(fd, 0, SEEK_END);
    g_autofree char *text = NULL;
    char last = '\n';

    if (size > 0 && pread(fd, &last, 1, size - 1) < 0)
        return FALSE;
    text = g_strconcat(last == '\n' ? "" : "\n", line, "\n", NULL);

    errno = ENOSPC; /* what a short write means */
    return write(fd, text, strlen(text)) == (ssize_t) strlen(text) &&
           (fsync(fd) == 0 || errno == EINVAL);
}

gboolean sc_journal_append(const char *path, const char *line, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    gboolean done;
    int fd;

    if (g_mkdir_with_parents(folder, 0700) < 0)
        return fail_errno(error, "create", folder);
    fd = open_locked(path, O_APPEND | O_CREAT);
    if (fd < 0)
        return fail_errno(error, "write", path);
    done = !line || append_line(fd, line) || fail_errno(error, "write", path);
    close(fd);
    return done;
}

static gboolean has_same(const ScSolveRecord *a, const ScSolveRecord *b, const char *key)
{
    return g_strcmp0(sc_json_string_at(a->json, key), sc_json_string_at(b->json, key)) == 0;
}

static gboolean replace_line(GString *text, const ScSolveRecord *solve, const char *new_line)
{
    for (gsize end = text->len, start = end; start > 0; end = start -= start > 0) {
        g_auto(ScSolveRecord) record = { 0 };
        g_autofree char *line = NULL;

        while (start > 0 && !ends_line(text->str[start - 1]))
            start--;
        line = copy_line(text->str + start, end - start);
        if (sc_record_parse(line, &record) && is_of(&record, solve->discipline) &&
            record.time_ms == solve->time_ms && has_same(&record, solve, "date") &&
            has_same(&record, solve, "address")) {
            end += new_line ? 0 : strspn(text->str + end, "\r\n");
            g_string_erase(text, (gssize) start, (gssize) (end - start));
            g_string_insert(text, (gssize) start, new_line ?: "");
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean rewrite(int fd, const char *path, const ScSolveRecord *solve, const char *line,
                        GError **error)
{
    g_autoptr(GBytes) bytes = map_file(fd, path, error);
    g_autofree char *target = realpath(path, NULL);
    g_autoptr(GString) text = NULL;
    struct stat status;

    if (!bytes)
        return FALSE;
    if (!target || fstat(fd, &status) < 0)
        return fail_errno(error, "read", path);
    text = g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize) g_bytes_get_size(bytes));
    if (!replace_line(text, solve, line))
        return sc_fail(error, SC_ERROR_NOT_FOUND, "that solve is no longer in %s", path);
    return g_file_set_contents_full(target, text->str, (gssize) text->len,
                                    G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                    (int) (status.st_mode & 0777), error);
}

gboolean sc_journal_replace(const char *path, const ScSolveRecord *solve, const char *line,
                            GError **error)
{
    int fd = open_locked(path, 0);
    gboolean done;

    if (fd < 0)
        return fail_errno(error, "write", path);
    done = rewrite(fd, path, solve, line, error);
    close(fd);
    return done;
}

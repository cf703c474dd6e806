/* SPDX-License-Identifier: MIT */
/* A solves file. */

#include "ctl/timer/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"

#define END_SIZE ((off_t) 1024 * 1024)
#define MAX_LINE ((gsize) 1024 * 1024)
#define CHUNK_SIZE ((gsize) 64 * 1024)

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

typedef struct {
    ScDiscipline discipline;
    ScRecordFunc func;
    gpointer data;
    guint n_skipped;
    gboolean midway; /* through a line that is not to be read */
} Reader;

static void read_line(Reader *reader, const char *start)
{
    g_auto(ScSolveRecord) record = { 0 };

    if (strncmp(start, UTF8_BOM, strlen(UTF8_BOM)) == 0)
        start += strlen(UTF8_BOM);
    start += strspn(start, " \t");
    if (!*start)
        return;
    if (!sc_record_parse(start, &record))
        reader->n_skipped++;
    else if (record.discipline.puzzle == reader->discipline.puzzle &&
             record.discipline.blind == reader->discipline.blind)
        reader->func(&record, reader->data);
}

/*
 * @text has a NUL at @length. Returns how much of it is the start of a further line. A crash can
 * leave zeros where a line was to be, so they too end a line.
 */
static gsize read_lines(Reader *reader, char *text, gsize length)
{
    for (gsize at = 0, size;; at += size + 1) {
        size = strcspn(text + at, "\r\n");
        if (at + size == length)
            return size;
        text[at + size] = '\0';
        if (!reader->midway)
            read_line(reader, text + at);
        reader->midway = FALSE;
    }
}

/* Up to the size that the file has now: a device has none, and might never end. */
static gboolean read_file(Reader *reader, int fd, const char *path, ScJournalPart part,
                          GError **error)
{
    g_autofree char *buffer = g_malloc0(MAX_LINE + 1);
    struct stat status;
    guint8 start[2];
    gsize kept = 0;
    ssize_t length;
    off_t offset;

    if (fstat(fd, &status) < 0 || (length = pread(fd, start, sizeof start, 0)) < 0)
        return fail_errno(error, "read", path);
    if (sc_text_guess_utf16(start, length))
        return sc_fail(error, SC_ERROR_STORAGE,
                       "%s is in UTF-16, which solves cannot be added to; save it as UTF-8", path);

    offset = part == SC_JOURNAL_END ? MAX(status.st_size - END_SIZE, 0) : 0;
    reader->midway = offset > 0;
    for (; length > 0 && offset < status.st_size; offset += length) {
        gsize filled;

        length = pread(fd, buffer + kept, MIN(MAX_LINE - kept, CHUNK_SIZE), offset);
        if (length < 0)
            return fail_errno(error, "read", path);
        filled = kept + length;
        buffer[filled] = '\0';
        kept = read_lines(reader, buffer, filled);
        if (kept == MAX_LINE) {
            reader->n_skipped += !reader->midway;
            reader->midway = TRUE;
            kept = 0;
        }
        memmove(buffer, buffer + filled - kept, kept + 1);
    }
    if (!reader->midway)
        read_line(reader, buffer);
    return TRUE;
}

gboolean sc_journal_read(const char *path, ScDiscipline discipline, ScJournalPart part,
                         ScRecordFunc func, gpointer data, guint *n_skipped, GError **error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    Reader reader = { .discipline = discipline, .func = func, .data = data };
    gboolean done;

    *n_skipped = 0;
    if (fd < 0)
        return errno == ENOENT || fail_errno(error, "read", path);
    done = read_file(&reader, fd, path, part, error);
    close(fd);
    *n_skipped = reader.n_skipped;
    return done;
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
    fd = open(path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    if (fd < 0)
        return fail_errno(error, "write", path);
    done = !line || append_line(fd, line) || fail_errno(error, "write", path);
    close(fd);
    return done;
}

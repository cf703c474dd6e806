/* SPDX-License-Identifier: MIT */
/* The solves file. */

#include "ctl/timer/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "ctl/timer/summary.h"
#include "formats/json.h"

/* The averages need only the file's end: this much is some hundreds of solves. */
#define TAIL_SIZE ((off_t) 1024 * 1024)

#define MAX_RESULT_MS ((gint64) G_MAXUINT32)
#define UTF8_BOM "\xef\xbb\xbf"

char *sc_journal_default_path(void)
{
    return g_build_filename(g_get_user_data_dir(), PACKAGE_NAME, "solves.jsonl", NULL);
}

static gboolean fail_errno(GError **error, const char *action, const char *path)
{
    return sc_fail(error, SC_ERROR_STORAGE, "cannot %s %s: %s", action, path, g_strerror(errno));
}

static JsonNode *member_of_type(JsonObject *object, const char *key, GType type)
{
    JsonNode *node = json_object_get_member(object, key);

    return node && json_node_get_value_type(node) == type ? node : NULL;
}

static gboolean read_solve(const char *line, ScResults *results)
{
    g_autoptr(JsonObject) solve = sc_json_parse(line, NULL);
    JsonNode *format, *version, *result, *interrupted;

    if (!solve)
        return FALSE;
    format = member_of_type(solve, "format", G_TYPE_STRING);
    version = member_of_type(solve, "version", G_TYPE_INT64);
    result = member_of_type(solve, "result_ms", G_TYPE_INT64);
    if (!format || !g_str_equal(json_node_get_string(format), SC_SOLVE_FORMAT) || !version ||
        json_node_get_int(version) != SC_SOLVE_VERSION || !result ||
        json_node_get_int(result) < SC_DNF || json_node_get_int(result) > MAX_RESULT_MS)
        return FALSE;

    interrupted = json_object_get_member(solve, "interrupted");
    if (!interrupted || JSON_NODE_HOLDS_NULL(interrupted))
        sc_results_add(results, json_node_get_int(result));
    return TRUE;
}

/* A crash can leave zeros where a line was to be, so they too end a line. */
static guint read_lines(char *text, gsize length, gboolean starts_midway, ScResults *results)
{
    guint n_skipped = 0;

    for (gsize at = 0, size; at < length; at += size + 1) {
        char *line = text + at;

        size = strcspn(line, "\r\n");
        line[size] = '\0';
        if (g_str_has_prefix(line, UTF8_BOM))
            line += strlen(UTF8_BOM);
        if ((at > 0 || !starts_midway) && *g_strstrip(line) && !read_solve(line, results))
            n_skipped++;
    }
    return n_skipped;
}

static gboolean is_utf16(const guint8 start[2])
{
    return (start[0] == 0xff && start[1] == 0xfe) || (start[0] == 0xfe && start[1] == 0xff) ||
           (start[0] == '{' && start[1] == 0) || (start[0] == 0 && start[1] == '{');
}

static gboolean read_tail(int fd, const char *path, ScResults *results, guint *n_skipped,
                          GError **error)
{
    g_autofree char *tail = g_malloc0(TAIL_SIZE + 1);
    struct stat status;
    guint8 start[2];
    ssize_t length;

    if (fstat(fd, &status) < 0)
        return fail_errno(error, "read", path);
    if (pread(fd, start, sizeof start, 0) == sizeof start && is_utf16(start))
        return sc_fail(error, SC_ERROR_STORAGE,
                       "%s is in UTF-16, which solves cannot be added to; save it as UTF-8", path);

    length = pread(fd, tail, TAIL_SIZE, MAX(status.st_size - TAIL_SIZE, 0));
    if (length < 0)
        return fail_errno(error, "read", path);
    *n_skipped = read_lines(tail, length, status.st_size > TAIL_SIZE, results);
    return TRUE;
}

gboolean sc_journal_read(const char *path, ScResults *results, guint *n_skipped, GError **error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    gboolean done;

    *n_skipped = 0;
    if (fd < 0)
        return errno == ENOENT || fail_errno(error, "read", path);
    done = read_tail(fd, path, results, n_skipped, error);
    close(fd);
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

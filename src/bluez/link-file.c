/* SPDX-License-Identifier: MIT */
/* A file that lists the links that we have made. */

#include "bluez/link-file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/text.h"

#define FILE_NAME "links"
#define GROUP "smartcubed"
#define FORMAT_VERSION 1
#define MAX_FILE_SIZE 65536

struct ScLinkFile {
    char *directory, *path;
    int lock; /* the directory, once it exists */
    gboolean complained;
};

ScLinkFile *sc_link_file_new(const char *directory)
{
    ScLinkFile *link_file = g_new0(ScLinkFile, 1);

    link_file->directory = g_strdup(directory);
    link_file->path = g_build_filename(directory, FILE_NAME, NULL);
    link_file->lock = -1;
    return link_file;
}

void sc_link_file_free(ScLinkFile *link_file)
{
    if (link_file->lock >= 0)
        close(link_file->lock);
    g_free(link_file->directory);
    g_free(link_file->path);
    g_free(link_file);
}

static gboolean lock(ScLinkFile *link_file)
{
    if (link_file->lock < 0)
        link_file->lock = open(link_file->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return link_file->lock >= 0 && flock(link_file->lock, LOCK_EX | LOCK_NB) == 0;
}

GStrv sc_link_file_read(ScLinkFile *link_file, const char *service)
{
    g_autofree char *text =
        lock(link_file) ? sc_text_read_file(link_file->path, MAX_FILE_SIZE, NULL) : NULL;
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *noted = NULL;
    GStrv paths = NULL;

    if (text && g_key_file_load_from_data(file, text, -1, G_KEY_FILE_NONE, NULL) &&
        g_key_file_get_integer(file, GROUP, "Version", NULL) == FORMAT_VERSION)
        noted = g_key_file_get_string(file, GROUP, "Service", NULL);
    if (noted && g_str_equal(noted, service))
        paths = g_key_file_get_string_list(file, GROUP, "Links", NULL, NULL);
    return paths ? paths : g_new0(char *, 1);
}

void sc_link_file_write(ScLinkFile *link_file, const char *service, const GPtrArray *paths)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;

    if (paths->len == 0) {
        if (lock(link_file))
            unlink(link_file->path);
        return;
    }

    g_key_file_set_integer(file, GROUP, "Version", FORMAT_VERSION);
    g_key_file_set_string(file, GROUP, "Service", service);
    g_key_file_set_string_list(file, GROUP, "Links", (const char **) paths->pdata, paths->len);
    text = g_key_file_to_data(file, NULL, NULL);

    /* No wait for the disk: what takes the machine down takes the links down too. */
    g_mkdir_with_parents(link_file->directory, 0700);
    if (lock(link_file) &&
        g_file_set_contents_full(link_file->path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, &error))
        return;

    if (!link_file->complained)
        g_message("links would stay up after a crash: %s",
                  error ? error->message : "cannot lock the state folder");
    link_file->complained = TRUE;
}

/* SPDX-License-Identifier: MIT */
/* A file that lists the links that we have made. */

#include "bluez/ledger.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/text.h"

#define FILE_NAME "links"
#define GROUP "smartcubed"
#define FORMAT_VERSION 1
#define MAX_FILE_SIZE 65536

struct ScLedger {
    char *directory, *path;
    int lock; /* the directory, once it exists */
    gboolean complained;
};

ScLedger *sc_ledger_new(const char *directory)
{
    ScLedger *ledger = g_new0(ScLedger, 1);

    ledger->directory = g_strdup(directory);
    ledger->path = g_build_filename(directory, FILE_NAME, NULL);
    ledger->lock = -1;
    return ledger;
}

void sc_ledger_free(ScLedger *ledger)
{
    if (ledger->lock >= 0)
        close(ledger->lock);
    g_free(ledger->directory);
    g_free(ledger->path);
    g_free(ledger);
}

static gboolean lock(ScLedger *ledger)
{
    if (ledger->lock < 0)
        ledger->lock = open(ledger->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return ledger->lock >= 0 && flock(ledger->lock, LOCK_EX | LOCK_NB) == 0;
}

GStrv sc_ledger_read(ScLedger *ledger, const char *service)
{
    g_autofree char *text =
        lock(ledger) ? sc_text_read_file(ledger->path, MAX_FILE_SIZE, NULL) : NULL;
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

void sc_ledger_write(ScLedger *ledger, const char *service, const GPtrArray *paths)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;

    if (paths->len == 0) {
        if (lock(ledger))
            unlink(ledger->path);
        return;
    }

    g_key_file_set_integer(file, GROUP, "Version", FORMAT_VERSION);
    g_key_file_set_string(file, GROUP, "Service", service);
    g_key_file_set_string_list(file, GROUP, "Links", (const char **) paths->pdata, paths->len);
    text = g_key_file_to_data(file, NULL, NULL);

    /* No wait for the disk: what takes the machine down takes the links down too. */
    g_mkdir_with_parents(ledger->directory, 0700);
    if (lock(ledger) &&
        g_file_set_contents_full(ledger->path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, &error))
        return;

    if (!ledger->complained)
        g_message("links would stay up after a crash: %s",
                  error ? error->message : "cannot lock the state folder");
    ledger->complained = TRUE;
}

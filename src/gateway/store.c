/* SPDX-License-Identifier: MIT */
/* What is remembered about devices. */

#include "gateway/store.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "cube/facelets.h"

#define FILE_NAME "devices"
#define FORMAT_GROUP "smartcubed"
#define FORMAT_VERSION 1
#define MAX_FILE_SIZE (1024 * 1024)
#define MAX_SET_ASIDE 100

struct ScStore {
    char *directory, *path;
    GKeyFile *file; /* keeps the keys that we do not know, too */
    char *saved;    /* its text when last saved */
    char *refusal;  /* why we must not save */
};

static void read_text(GKeyFile *file, const char *group, const char *key, char *out, gsize size)
{
    g_autofree char *value = g_key_file_get_string(file, group, key, NULL);

    sc_text_clean(out, size, value ? value : "", -1);
}

static gboolean read_flag(GKeyFile *file, const char *group, const char *key, gboolean *flag,
                          GError **error)
{
    g_autoptr(GError) failure = NULL;

    *flag = g_key_file_has_key(file, group, key, NULL) &&
            g_key_file_get_boolean(file, group, key, &failure);
    return !failure || sc_fail(error, SC_ERROR_STORAGE, "%s is neither true nor false", key);
}

/* A cube that was stored without one is from when all cubes were 3×3×3. */
static gboolean read_puzzle(GKeyFile *file, const char *group, ScRecord *record, GError **error)
{
    g_autofree char *name = g_key_file_get_string(file, group, "Puzzle", NULL);

    record->has_puzzle = name || sc_drivers_kind_of(record->protocol) == SC_KIND_CUBE;
    return !name || sc_puzzle_from_name(name, &record->puzzle, NULL) ||
           sc_fail(error, SC_ERROR_STORAGE, "Puzzle is neither 3x3x3 nor 2x2x2");
}

static gboolean read_record(GKeyFile *file, const char *group, ScRecord *record, GError **error)
{
    ScMemory *memory = &record->memory;
    char key[2 * sizeof(ScAddressText)], correction[2 * SC_N_FACELETS];

    *record = (ScRecord){ 0 };
    if (!sc_address_parse(group, &record->address) ||
        !g_str_equal(group, sc_address_format(&record->address).text))
        return sc_fail(error, SC_ERROR_STORAGE, "a group is not named by an address in capitals");

    read_text(file, group, "Name", record->name, sizeof record->name);
    read_text(file, group, "Protocol", record->protocol, sizeof record->protocol);
    read_text(file, group, "Model", record->model, sizeof record->model);
    read_text(file, group, "Key", key, sizeof key);
    read_text(file, group, "Correction", correction, sizeof correction);

    memory->has_key = key[0] != '\0';
    if (memory->has_key && !sc_address_parse(key, &memory->key))
        return sc_fail(error, SC_ERROR_STORAGE, "Key is not an address");

    if (!read_puzzle(file, group, record, error))
        return FALSE;

    memory->has_correction = correction[0] != '\0';
    if (memory->has_correction &&
        (!sc_facelets_to_puzzle(correction, record->puzzle, &memory->correction, NULL) ||
         !sc_cube_check(&memory->correction, NULL)))
        return sc_fail(error, SC_ERROR_STORAGE, "Correction is not a legal state");

    return read_flag(file, group, "Known", &record->known, error) &&
           read_flag(file, group, "StayAway", &record->stay_away, error);
}

/* Drops the records that are unsound, and tells of the first. */
static gboolean sift_records(GKeyFile *file, GError **error)
{
    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    gboolean sound = TRUE;
    guint kept = 0;

    for (char **group = groups; *group; group++) {
        GError **first_error = sound ? error : NULL;
        ScRecord record;

        if (g_str_equal(*group, FORMAT_GROUP))
            continue;
        if (read_record(file, *group, &record, first_error) &&
            (++kept <= SC_STORE_MAX_DEVICES ||
             sc_fail(first_error, SC_ERROR_STORAGE, "it has over %d devices",
                     SC_STORE_MAX_DEVICES)))
            continue;
        g_key_file_remove_group(file, *group, NULL);
        sound = FALSE;
    }
    return sound;
}

/* Keeps the lines that GKeyFile can parse, so that one bad line costs no more than itself. */
static void load_sound_lines(GKeyFile *file, const char *text)
{
    g_autoptr(GString) sound = g_string_new("[" FORMAT_GROUP "]\n");
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GKeyFile) probe = g_key_file_new();

    for (char **line = lines; *line; line++) {
        g_autofree char *alone = g_strconcat("[probe]\n", *line, NULL);

        if (g_key_file_load_from_data(probe, alone, -1, G_KEY_FILE_NONE, NULL))
            g_string_append_printf(sound, "%s\n", *line);
        else if (strchr(*line, '['))
            g_string_append(sound, "[damaged]\n"); /* its keys are not the last device's */
    }
    g_key_file_load_from_data(file, sound->str, sound->len, G_KEY_FILE_NONE, NULL);
}

static gboolean save(ScStore *store, GError **error)
{
    g_autofree char *text = g_key_file_to_data(store->file, NULL, NULL);
    g_autofree char *draft = g_strconcat(store->path, ".new", NULL);
    g_autoptr(GError) failure = NULL;

    if (g_strcmp0(text, store->saved) == 0)
        return TRUE;
    if (store->refusal)
        return sc_fail(error, SC_ERROR_STORAGE, "not saved: %s", store->refusal);

    /* The draft has one fixed name, so that being killed here leaves no litter to pile up. */
    if (g_mkdir_with_parents(store->directory, 0700) < 0 ||
        !g_file_set_contents_full(draft, text, -1, G_FILE_SET_CONTENTS_DURABLE, 0600, &failure) ||
        rename(draft, store->path) < 0) {
        sc_fail(error, SC_ERROR_STORAGE, "cannot save %s: %s", store->path,
                failure ? failure->message : g_strerror(errno));
        unlink(draft);
        return FALSE;
    }
    g_free(store->saved);
    store->saved = g_steal_pointer(&text);
    return TRUE;
}

/* Keeps the file under a second name, so that it is there until a sound one replaces it. */
static void set_aside(ScStore *store, const char *damage)
{
    for (guint i = 1; i <= MAX_SET_ASIDE; i++) {
        g_autofree char *aside = g_strdup_printf("%s.damaged-%u", store->path, i);

        if (link(store->path, aside) == 0 || (errno != EEXIST && rename(store->path, aside) == 0)) {
            g_warning("%s is damaged (%s); it is kept as %s", store->path, damage, aside);
            return;
        }
    }
    store->refusal = g_strdup_printf("%s is damaged (%s), and cannot be set aside: %s", store->path,
                                     damage, g_strerror(errno));
}

/* FALSE if the file is damaged. */
static gboolean load(ScStore *store, GError **damage)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = sc_text_read_file(store->path, MAX_FILE_SIZE, &error);
    int version;

    if (g_error_matches(error, SC_ERROR, SC_ERROR_STORAGE))
        store->refusal = g_strdup(error->message);
    if (store->refusal || g_error_matches(error, SC_ERROR, SC_ERROR_NOT_FOUND))
        return TRUE;
    if (!text)
        return sc_fail(damage, SC_ERROR_STORAGE, "it is not text of at most 1 MiB");

    if (!g_key_file_load_from_data(store->file, text, -1, G_KEY_FILE_KEEP_COMMENTS, NULL)) {
        sc_fail(&error, SC_ERROR_STORAGE, "a line is neither a group nor a key");
        load_sound_lines(store->file, text);
    }

    version = g_key_file_get_integer(store->file, FORMAT_GROUP, "Version", NULL);
    if (version > FORMAT_VERSION) {
        store->refusal = g_strdup_printf("%s is from a later smartcubed", store->path);
        g_key_file_load_from_data(store->file, "", 0, G_KEY_FILE_NONE, NULL);
        return TRUE;
    }
    if (version < 1 && !error)
        sc_fail(&error, SC_ERROR_STORAGE, "it has no version");

    sift_records(store->file, error ? NULL : &error);
    if (error)
        g_propagate_error(damage, g_steal_pointer(&error));
    return *damage == NULL;
}

ScStore *sc_store_open(const char *directory)
{
    ScStore *store = g_new0(ScStore, 1);
    g_autoptr(GError) damage = NULL;
    g_autoptr(GError) error = NULL;

    store->directory = g_strdup(directory);
    store->path = g_build_filename(directory, FILE_NAME, NULL);
    store->file = g_key_file_new();

    if (!load(store, &damage))
        set_aside(store, damage->message);
    g_key_file_set_integer(store->file, FORMAT_GROUP, "Version", FORMAT_VERSION);

    if (store->refusal)
        g_warning("devices will not be remembered: %s", store->refusal);
    if (!damage || store->refusal)
        store->saved = g_key_file_to_data(store->file, NULL, NULL);
    else if (!save(store, &error))
        g_warning("%s", error->message);
    return store;
}

void sc_store_free(ScStore *store)
{
    save(store, NULL); /* a last chance for whatever could not be saved before */
    g_key_file_unref(store->file);
    g_free(store->directory);
    g_free(store->path);
    g_free(store->saved);
    g_free(store->refusal);
    g_free(store);
}

GArray *sc_store_list(const ScStore *store)
{
    GArray *records = g_array_new(FALSE, FALSE, sizeof(ScRecord));
    g_auto(GStrv) groups = g_key_file_get_groups(store->file, NULL);
    ScRecord record;

    for (char **group = groups; *group; group++) {
        if (read_record(store->file, *group, &record, NULL))
            g_array_append_val(records, record);
    }
    return records;
}

static void write_text(GKeyFile *file, const char *group, const char *key, const char *value)
{
    if (*value)
        g_key_file_set_string(file, group, key, value);
    else
        g_key_file_remove_key(file, group, key, NULL);
}

gboolean sc_store_put(ScStore *store, const ScRecord *record, GError **error)
{
    const ScMemory *memory = &record->memory;
    const ScAddressText address = sc_address_format(&record->address);
    const char *group = address.text;
    GKeyFile *file = store->file;
    gsize n_groups;

    g_strfreev(g_key_file_get_groups(file, &n_groups));
    if (!g_key_file_has_group(file, group) && n_groups > SC_STORE_MAX_DEVICES)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED,
                       "not saved: %d devices are remembered already; forget one",
                       SC_STORE_MAX_DEVICES);

    g_key_file_set_boolean(file, group, "Known", record->known);
    write_text(file, group, "StayAway", record->stay_away ? "true" : "");
    write_text(file, group, "Name", record->name);
    write_text(file, group, "Protocol", record->protocol);
    write_text(file, group, "Model", record->model);
    write_text(file, group, "Puzzle", record->has_puzzle ? sc_puzzle_name(record->puzzle) : "");
    write_text(file, group, "Key", memory->has_key ? sc_address_format(&memory->key).text : "");
    write_text(file, group, "Correction",
               memory->has_correction ? sc_facelets_from_cube(&memory->correction).text : "");
    return save(store, error);
}

gboolean sc_store_remove(ScStore *store, const ScAddress *address, GError **error)
{
    g_key_file_remove_group(store->file, sc_address_format(address).text, NULL);
    return save(store, error);
}

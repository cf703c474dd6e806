/* SPDX-License-Identifier: MIT */
/* The sites that the user has allowed, in the file that docs/browser-host.md describes. */

#include "host/sites.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "host/origin.h"

#define FORMAT_VERSION 1
#define MAX_FILE_SIZE (2 * 1024 * 1024)
#define MAX_LINKS 16
#define RETRY_US 20000

struct ScSites {
    char *path;
    GPtrArray *list;
    JsonObject *stored; /* NULL unless the file was whole */

    /* During a change. */
    char *target;
    int lock;
};

static void free_site(void *data)
{
    ScSite *site = data;

    g_free(site->origin);
    g_free(site->secret);
    g_free(site->make);
    json_object_unref(site->stored);
    g_free(site);
}

char *sc_sites_default_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "smartcubed", "sites.json", NULL);
}

ScSites *sc_sites_new(const char *path)
{
    ScSites *sites = g_new0(ScSites, 1);

    sites->path = g_strdup(path);
    sites->list = g_ptr_array_new_with_free_func(free_site);
    return sites;
}

void sc_sites_free(ScSites *sites)
{
    g_ptr_array_unref(sites->list);
    g_clear_pointer(&sites->stored, json_object_unref);
    g_free(sites->path);
    g_free(sites);
}

gboolean sc_sites_is_whole(const ScSites *sites)
{
    return sites->stored != NULL;
}

const GPtrArray *sc_sites_list(const ScSites *sites)
{
    return sites->list;
}

ScSite *sc_sites_find(const ScSites *sites, const char *origin)
{
    for (guint i = 0; i < sites->list->len; i++) {
        ScSite *site = sites->list->pdata[i];

        if (g_strcmp0(site->origin, origin) == 0)
            return site;
    }
    return NULL;
}

static ScSite *add(ScSites *sites, const char *origin, const char *secret, GError **error)
{
    ScSite *site = sc_sites_find(sites, origin);

    if (site)
        return site;
    if (sites->list->len == SC_SITES_MAX) {
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "no more than %d sites can be allowed",
                SC_SITES_MAX);
        return NULL;
    }
    site = g_new0(ScSite, 1);
    site->origin = g_strdup(origin);
    site->secret = secret ? g_strdup(secret) : g_uuid_string_random();
    site->stored = json_object_new();
    g_ptr_array_add(sites->list, site);
    return site;
}

static char *digest(const ScSite *site, const ScAddress *address, const char *purpose)
{
    g_autofree char *text = g_strconcat(sc_address_format(address).text, purpose, NULL);

    return g_compute_hmac_for_string(G_CHECKSUM_SHA256, (const guint8 *) site->secret,
                                     strlen(site->secret), text, -1);
}

guint16 sc_site_number(const ScSite *site, const ScAddress *address)
{
    g_autofree char *hex = digest(site, address, "");
    guint16 number = g_ascii_strtoull(hex + strlen(hex) - 4, NULL, 16);

    return number + (number == (address->bytes[4] << 8 | address->bytes[5]));
}

ScGrantId sc_site_grant_id(const ScSite *site, const ScGrant *grant)
{
    g_autofree char *hex = digest(site, &grant->address, grant->persona);
    ScGrantId id;

    g_strlcpy(id.text, hex, sizeof id.text);
    return id;
}

const ScGrant *sc_site_find_grant(const ScSite *site, const char *id)
{
    for (guint i = 0; site && i < site->n_grants; i++) {
        if (g_str_equal(sc_site_grant_id(site, &site->grants[i]).text, id))
            return &site->grants[i];
    }
    return NULL;
}

static void remove_grant(ScSite *site, const ScGrant *grant)
{
    gsize index = grant ? (gsize) (grant - site->grants) : 0;

    if (grant)
        memmove(&site->grants[index], grant + 1, (--site->n_grants - index) * sizeof *grant);
}

static void put_grant(ScSite *site, const ScGrant *grant)
{
    remove_grant(site, sc_site_find_grant(site, sc_site_grant_id(site, grant).text));
    if (site->n_grants == SC_SITE_MAX_GRANTS)
        remove_grant(site, site->grants);
    site->grants[site->n_grants++] = *grant;
}

static gboolean take_grant(const ScJsonPath *path, void *site, GError **error)
{
    ScJsonPath address = sc_json_member(path, "address"), persona = sc_json_member(path, "persona"),
               name = sc_json_member(path, "name"), number = sc_json_member(path, "number"),
               extras = sc_json_member(path, "extras");
    char address_text[sizeof(ScAddressText)];
    ScGrant grant = { 0 };
    guint value;

    if (!sc_json_get_object(path, error) ||
        !sc_json_copy_string(&address, address_text, sizeof address_text, error) ||
        !sc_json_copy_string(&persona, grant.persona, sizeof grant.persona, error) ||
        !sc_json_copy_string(&name, grant.name, sizeof grant.name, error) ||
        !sc_json_get_number(&number, 0, G_MAXUINT16, &value, error) ||
        !sc_json_get_flag(&extras, &grant.has_extras, error))
        return FALSE;
    if (!sc_address_parse(address_text, &grant.address))
        return sc_json_fail(&address, error, "is not an address");

    grant.number = value;
    put_grant(site, &grant);
    return TRUE;
}

/* A site that is listed twice keeps the members of both. */
static void keep_member(JsonObject *object, const char *name, JsonNode *node, void *stored)
{
    if (!json_object_has_member(stored, name))
        json_object_set_member(stored, name, json_node_copy(node));
}

static ScSite *set_make(ScSite *site, const char *make)
{
    if (site && make) {
        g_free(site->make);
        site->make = g_str_equal(make, SC_MAKE_AUTOMATIC) ? NULL : g_strdup(make);
    }
    return site;
}

/* One that was added by hand has only its origin. */
static gboolean take_site(const ScJsonPath *path, void *sites, GError **error)
{
    ScJsonPath origin = sc_json_member(path, "origin"), secret = sc_json_member(path, "secret"),
               make = sc_json_member(path, "as"), devices = sc_json_member(path, "devices");
    const char *typed = sc_json_get_object(path, error) ? sc_json_get_string(&origin, error) : NULL;
    const char *secret_text = NULL, *make_text = NULL;
    g_autofree char *parsed = typed ? sc_origin_parse(typed, error) : NULL;
    ScSite *site;

    if (!parsed || (secret.node && !(secret_text = sc_json_get_string(&secret, error))) ||
        (make.node && !(make_text = sc_json_get_string(&make, error))))
        return FALSE;
    site = set_make(add(sites, parsed, secret_text, error), make_text);
    if (site)
        json_object_foreach_member(json_node_get_object(path->node), keep_member, site->stored);
    return site && sc_json_for_each(&devices, SC_SITE_MAX_GRANTS, take_grant, site, error);
}

static gboolean parse(ScSites *sites, const char *text, GError **error)
{
    g_autoptr(JsonObject) top = sc_json_parse(text, error);
    ScJsonPath version, list;
    guint number;

    if (!top)
        return FALSE;
    version = sc_json_top(top, "version");
    list = sc_json_top(top, "sites");
    if (!sc_json_get_number(&version, 1, G_MAXINT, &number, error))
        return FALSE;
    if (number > FORMAT_VERSION)
        return sc_fail(error, SC_ERROR_STORAGE, "it is from a later smartcubed");
    if (!sc_json_get_array(&list, error) ||
        !sc_json_for_each(&list, SC_SITES_MAX, take_site, sites, error))
        return FALSE;
    sites->stored = g_steal_pointer(&top);
    return TRUE;
}

gboolean sc_sites_load(ScSites *sites, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = NULL;

    if (!sites->path)
        return TRUE;

    g_ptr_array_set_size(sites->list, 0);
    g_clear_pointer(&sites->stored, json_object_unref);
    text = sc_text_read_file(sites->path, MAX_FILE_SIZE, &cause);
    if (!text)
        return g_error_matches(cause, SC_ERROR, SC_ERROR_NOT_FOUND) ||
               sc_fail(error, SC_ERROR_STORAGE, "%s", cause->message);
    if (!*g_strstrip(text) || parse(sites, text, &cause))
        return TRUE;

    g_ptr_array_set_size(sites->list, 0);
    return sc_fail(error, SC_ERROR_STORAGE, "%s: %s; mend the file, or delete it", sites->path,
                   cause->message);
}

/* The entry that @grant has in @devices, which may be NULL; or a new one. */
static JsonObject *find_entry(JsonArray *devices, const ScGrant *grant)
{
    for (guint i = 0; devices && i < json_array_get_length(devices); i++) {
        JsonObject *entry = json_array_get_object_element(devices, i);
        ScAddress address;

        if (sc_address_parse(json_object_get_string_member(entry, "address"), &address) &&
            sc_address_equal(&address, &grant->address) &&
            g_str_equal(json_object_get_string_member(entry, "persona"), grant->persona))
            return json_object_ref(entry);
    }
    return json_object_new();
}

static JsonObject *store_site(const ScSite *site)
{
    JsonNode *before = json_object_get_member(site->stored, "devices");
    JsonArray *devices = json_array_new();

    for (const ScGrant *grant = site->grants; grant < site->grants + site->n_grants; grant++) {
        JsonObject *entry = find_entry(before ? json_node_get_array(before) : NULL, grant);

        json_object_set_string_member(entry, "address", sc_address_format(&grant->address).text);
        json_object_set_string_member(entry, "persona", grant->persona);
        json_object_set_string_member(entry, "name", grant->name);
        json_object_set_int_member(entry, "number", grant->number);
        json_object_set_boolean_member(entry, "extras", grant->has_extras);
        json_array_add_object_element(devices, entry);
    }
    json_object_set_string_member(site->stored, "origin", site->origin);
    json_object_set_string_member(site->stored, "secret", site->secret);
    if (site->make)
        json_object_set_string_member(site->stored, "as", site->make);
    else
        json_object_remove_member(site->stored, "as");
    json_object_set_array_member(site->stored, "devices", devices);
    return json_object_ref(site->stored);
}

static gboolean save(ScSites *sites, GError **error)
{
    g_autoptr(JsonNode) top = json_node_new(JSON_NODE_OBJECT);
    g_autoptr(GError) cause = NULL;
    g_autofree char *json = NULL, *text = NULL;
    JsonArray *list;

    if (!sites->stored)
        sites->stored = json_object_new();
    json_object_set_int_member(sites->stored, "version", FORMAT_VERSION);
    list = sc_json_add_array(sites->stored, "sites");
    for (guint i = 0; i < sites->list->len; i++)
        json_array_add_object_element(list, store_site(sites->list->pdata[i]));

    json = json_to_string(json_node_init_object(top, sites->stored), TRUE);
    text = g_strconcat(json, "\n", NULL);
    return g_file_set_contents_full(sites->target, text, -1,
                                    G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                    0600, &cause) ||
           sc_fail(error, SC_ERROR_STORAGE, "cannot save %s: %s", sites->path, cause->message);
}

char *sc_sites_follow_link(const char *path)
{
    g_autofree char *text = g_file_read_link(path, NULL), *folder = g_path_get_dirname(path);
    g_autofree char *real_folder = text ? realpath(folder, NULL) : NULL;

    return real_folder ? g_canonicalize_filename(text, real_folder) : NULL;
}

/* Unlike realpath(), it finds a file that does not exist yet. */
static char *find_target(const char *path)
{
    char *target = g_strdup(path), *next;

    for (guint i = 0; i < MAX_LINKS && (next = sc_sites_follow_link(target)); i++) {
        g_free(target);
        target = next;
    }
    return target;
}

/* Saving now, over what an editor has only begun to write, would lose the other sites. */
static void wait_for_editor(ScSites *sites, const char *folder)
{
    struct stat status;

    for (guint waited_us = 0; waited_us < SC_SITES_SAVING_US; waited_us += RETRY_US) {
        sc_sites_load(sites, NULL);
        if (sites->stored || (stat(sites->target, &status) < 0 && stat(folder, &status) < 0) ||
            g_get_real_time() - (gint64) status.st_ctim.tv_sec * G_USEC_PER_SEC -
                    status.st_ctim.tv_nsec / 1000 >
                SC_SITES_SAVING_US)
            return;
        g_usleep(RETRY_US);
    }
}

/* Loads the file under a lock, which end_change() must release whatever this returns. */
static gboolean begin_change(ScSites *sites, GError **error)
{
    g_autofree char *folder = NULL;

    sites->lock = -1;
    if (!sites->path)
        return TRUE;

    sites->target = find_target(sites->path);
    folder = g_path_get_dirname(sites->target);
    wait_for_editor(sites, folder);
    if (g_mkdir_with_parents(folder, 0700) < 0 ||
        (sites->lock = open(folder, O_RDONLY | O_CLOEXEC)) < 0)
        return sc_fail(error, SC_ERROR_STORAGE, "cannot use %s: %s", folder, g_strerror(errno));

    flock(sites->lock, LOCK_EX); /* where a file system has no locks, saving is still atomic */
    return sc_sites_load(sites, error);
}

static gboolean end_change(ScSites *sites, gboolean changed, GError **error)
{
    gboolean done = changed && (!sites->path || save(sites, error));

    if (!done)
        sc_sites_load(sites, NULL);
    if (sites->lock >= 0)
        close(sites->lock);
    g_clear_pointer(&sites->target, g_free);
    return done;
}

static ScSite *begin_change_of(ScSites *sites, const char *origin, GError **error)
{
    if (!begin_change(sites, error))
        return NULL;
    if (!sc_sites_find(sites, origin))
        sc_fail(error, SC_ERROR_NOT_FOUND, "%s is not among the allowed sites", origin);
    return sc_sites_find(sites, origin);
}

gboolean sc_sites_allow_as(ScSites *sites, const char *origin, const char *make, GError **error)
{
    return end_change(sites,
                      begin_change(sites, error) && set_make(add(sites, origin, NULL, error), make),
                      error);
}

gboolean sc_sites_prefer(ScSites *sites, const char *origin, const char *make, GError **error)
{
    return end_change(sites, set_make(begin_change_of(sites, origin, error), make) != NULL, error);
}

gboolean sc_sites_revoke(ScSites *sites, const char *origin, GError **error)
{
    ScSite *site = begin_change_of(sites, origin, error);

    return end_change(sites, site && g_ptr_array_remove(sites->list, site), error);
}

gboolean sc_sites_grant(ScSites *sites, const char *origin, const ScGrant *grant, GError **error)
{
    ScSite *site = begin_change_of(sites, origin, error);

    if (site)
        put_grant(site, grant);
    return end_change(sites, site != NULL, error);
}

gboolean sc_sites_forget(ScSites *sites, const char *origin, const char *id, GError **error)
{
    ScSite *site = begin_change_of(sites, origin, error);

    if (site)
        remove_grant(site, sc_site_find_grant(site, id));
    return end_change(sites, site != NULL, error);
}

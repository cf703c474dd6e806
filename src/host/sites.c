/* SPDX-License-Identifier: MIT */
/* The sites that the user has allowed, in the file that docs/browser-host.md describes. */

#include "host/sites.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/json.h"
#include "host/origin.h"

#define FORMAT_VERSION 1
#define MAX_FILE_SIZE (2 * 1024 * 1024)

struct ScSites {
    char *path;
    GPtrArray *list;
    int lock; /* during a change */
};

static void free_site(void *data)
{
    ScSite *site = data;

    g_free(site->origin);
    g_free(site->secret);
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
    g_free(sites->path);
    g_free(sites);
}

const GPtrArray *sc_sites_list(const ScSites *sites)
{
    return sites->list;
}

static ScSite *find(const ScSites *sites, const char *origin)
{
    for (guint i = 0; i < sites->list->len; i++) {
        ScSite *site = sites->list->pdata[i];

        if (g_strcmp0(site->origin, origin) == 0)
            return site;
    }
    return NULL;
}

const ScSite *sc_sites_find(const ScSites *sites, const char *origin)
{
    return find(sites, origin);
}

static ScSite *add(ScSites *sites, const char *origin, const char *secret, GError **error)
{
    ScSite *site = find(sites, origin);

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

static gboolean read_grant(const ScJsonPath *path, ScSite *site, GError **error)
{
    ScJsonPath address = sc_json_member(path, "address"), persona = sc_json_member(path, "persona"),
               name = sc_json_member(path, "name"), number = sc_json_member(path, "number"),
               extras = sc_json_member(path, "extras");
    char address_text[sizeof(ScAddressText)];
    ScGrant grant = { 0 };
    guint value;

    if (!sc_json_copy_string(&address, address_text, sizeof address_text, error) ||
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

static gboolean take_grant(const ScJsonPath *path, void *site, GError **error)
{
    return sc_json_get_object(path, error) && read_grant(path, site, error);
}

/* One that was added by hand has only its origin. */
static gboolean read_site(const ScJsonPath *path, ScSites *sites, GError **error)
{
    ScJsonPath origin = sc_json_member(path, "origin"), secret = sc_json_member(path, "secret"),
               devices = sc_json_member(path, "devices");
    const char *typed = sc_json_get_string(&origin, error), *secret_text = NULL;
    g_autofree char *parsed = typed ? sc_origin_parse(typed, error) : NULL;
    ScSite *site;

    if (!parsed || (secret.node && !(secret_text = sc_json_get_string(&secret, error))))
        return FALSE;
    site = add(sites, parsed, secret_text, error);
    return site && sc_json_for_each(&devices, SC_SITE_MAX_GRANTS, take_grant, site, error);
}

static gboolean take_site(const ScJsonPath *path, void *sites, GError **error)
{
    return sc_json_get_object(path, error) && read_site(path, sites, error);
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
    return sc_json_get_array(&list, error) &&
           sc_json_for_each(&list, SC_SITES_MAX, take_site, sites, error);
}

gboolean sc_sites_load(ScSites *sites, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = NULL;

    if (!sites->path)
        return TRUE;

    g_ptr_array_set_size(sites->list, 0);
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

static GVariant *describe_site(const ScSite *site)
{
    GVariantBuilder grants = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (const ScGrant *grant = site->grants; grant < site->grants + site->n_grants; grant++)
        g_variant_builder_add_parsed(
            &grants,
            "{'address': <%s>, 'persona': <%s>, 'name': <%s>, 'number': <%q>, 'extras': <%b>}",
            sc_address_format(&grant->address).text, grant->persona, grant->name, grant->number,
            grant->has_extras);
    return g_variant_new_parsed("{'origin': <%s>, 'secret': <%s>, 'devices': %v}", site->origin,
                                site->secret, g_variant_builder_end(&grants));
}

static gboolean save(const ScSites *sites, GError **error)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
    g_autoptr(GError) cause = NULL;
    g_autofree char *json = NULL, *text = NULL;

    for (guint i = 0; i < sites->list->len; i++)
        g_variant_builder_add_value(&list, describe_site(sites->list->pdata[i]));
    json = sc_json_from_variant(g_variant_new_parsed("{'version': <%i>, 'sites': %v}",
                                                     FORMAT_VERSION, g_variant_builder_end(&list)),
                                TRUE);
    text = g_strconcat(json, "\n", NULL);
    return g_file_set_contents_full(sites->path, text, -1,
                                    G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                    0600, &cause) ||
           sc_fail(error, SC_ERROR_STORAGE, "cannot save %s: %s", sites->path, cause->message);
}

/* Loads the file under a lock, which end_change() must release whatever this returns. */
static gboolean begin_change(ScSites *sites, GError **error)
{
    g_autofree char *folder = sites->path ? g_path_get_dirname(sites->path) : NULL;

    sites->lock =
        !folder || g_mkdir_with_parents(folder, 0700) < 0 ? -1 : open(folder, O_RDONLY | O_CLOEXEC);
    if (sites->lock < 0)
        return !folder ||
               sc_fail(error, SC_ERROR_STORAGE, "cannot use %s: %s", folder, g_strerror(errno));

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
    return done;
}

static ScSite *begin_change_of(ScSites *sites, const char *origin, GError **error)
{
    if (!begin_change(sites, error))
        return NULL;
    if (!find(sites, origin))
        sc_fail(error, SC_ERROR_NOT_FOUND, "%s is not among the allowed sites", origin);
    return find(sites, origin);
}

gboolean sc_sites_allow(ScSites *sites, const char *origin, GError **error)
{
    return end_change(sites, begin_change(sites, error) && add(sites, origin, NULL, error), error);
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

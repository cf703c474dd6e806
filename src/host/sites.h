/* SPDX-License-Identifier: MIT */
/* The sites that the user has allowed, and the devices that each was given. */

#pragma once

#include "base/peer.h"
#include "formats/json.h"

#define SC_SITES_MAX 256
#define SC_SITE_MAX_GRANTS 8
#define SC_PERSONA_ID_SIZE 24
#define SC_MAKE_AUTOMATIC "auto"

/* How long an editor may leave the file missing, empty or cut short as it saves. */
#define SC_SITES_SAVING_US 1500000

/* A real device, as one site sees it. */
typedef struct {
    ScAddress address;
    char persona[SC_PERSONA_ID_SIZE];
    char name[SC_NAME_SIZE];
    guint16 number;      /* the end of its made-up address */
    gboolean has_extras; /* whether the site asked for the services that it could do without */
} ScGrant;

typedef struct {
    char *origin;
    char *secret; /* what it sees is made up from this, so no two sites can compare notes */
    char *make;   /* the model that the user has chosen for it; may be NULL */
    guint n_grants;
    ScGrant grants[SC_SITE_MAX_GRANTS];
    JsonObject *stored; /* as in the file, with the members that we do not know */
} ScSite;

typedef struct {
    char text[33];
} ScGrantId;

typedef struct ScSites ScSites;

/* The user's file, for the caller to free. */
char *sc_sites_default_path(void);

/* Where the symlink at @path leads, for the caller to free; NULL if it is none. */
char *sc_sites_follow_link(const char *path);

/* Empty until loaded. Without a @path, nothing is stored. */
ScSites *sc_sites_new(const char *path);
void sc_sites_free(ScSites *sites);

/* A missing file is an empty one. On failure no site is allowed. */
gboolean sc_sites_load(ScSites *sites, GError **error);

/* FALSE if the last load found the file missing, empty or damaged. */
gboolean sc_sites_is_whole(const ScSites *sites);

/* Of ScSite. These two last until the next load or change. */
const GPtrArray *sc_sites_list(const ScSites *sites);
ScSite *sc_sites_find(const ScSites *sites, const char *origin);

/*
 * Each loads, changes and saves under a lock, as every tab has a host of its own. A file that
 * cannot be loaded is never overwritten. @origin is as sc_origin_parse() gives it; all but the
 * first fail with SC_ERROR_NOT_FOUND unless it is allowed. @make may be SC_MAKE_AUTOMATIC, or NULL
 * to leave it.
 */
gboolean sc_sites_allow_as(ScSites *sites, const char *origin, const char *make, GError **error);
gboolean sc_sites_prefer(ScSites *sites, const char *origin, const char *make, GError **error);
gboolean sc_sites_revoke(ScSites *sites, const char *origin, GError **error);
gboolean sc_sites_grant(ScSites *sites, const char *origin, const ScGrant *grant, GError **error);
gboolean sc_sites_forget(ScSites *sites, const char *origin, const char *id, GError **error);

/* Made up, but always the same for that site. */
guint16 sc_site_number(const ScSite *site, const ScAddress *address);
ScGrantId sc_site_grant_id(const ScSite *site, const ScGrant *grant);

/* NULL if there is none, or @site is NULL. */
const ScGrant *sc_site_find_grant(const ScSite *site, const char *id);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScSites, sc_sites_free)

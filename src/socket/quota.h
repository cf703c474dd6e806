/* SPDX-License-Identifier: MIT */
/* Shares a fixed number of places among users, so that no one user can take them all. */

#pragma once

#include <glib.h>
#include <sys/types.h>

#define SC_QUOTA_TOTAL 256
#define SC_QUOTA_PER_USER 128 /* root and our own user have no such limit: they can stop us */

/* All zeros to begin with. */
typedef struct {
    guint taken;
    uid_t holders[SC_QUOTA_TOTAL];
} ScQuota;

/* @places names them for the error, such as "claims". */
gboolean sc_quota_take(ScQuota *quota, uid_t user, const char *places, GError **error);
void sc_quota_return(ScQuota *quota, uid_t user);

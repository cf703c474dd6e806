/* SPDX-License-Identifier: MIT */
/* Shares a fixed number of places among users. */

#include "socket/quota.h"

#include <unistd.h>

#include "base/error.h"

gboolean sc_quota_take(ScQuota *quota, uid_t user, const char *places, GError **error)
{
    guint held = 0;

    if (quota->taken == SC_QUOTA_TOTAL)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "all %d %s are taken", SC_QUOTA_TOTAL,
                       places);

    for (guint i = 0; i < quota->taken; i++)
        held += quota->holders[i] == user;
    if (held >= SC_QUOTA_PER_USER && user != 0 && user != getuid())
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "one user may have only %d %s",
                       SC_QUOTA_PER_USER, places);

    quota->holders[quota->taken++] = user;
    return TRUE;
}

void sc_quota_return(ScQuota *quota, uid_t user)
{
    for (guint i = 0; i < quota->taken; i++) {
        if (quota->holders[i] == user) {
            quota->holders[i] = quota->holders[--quota->taken];
            return;
        }
    }
}

/* SPDX-License-Identifier: MIT */
/* The public names of the shared words. */

#include "terms/terms.h"

const char *const sc_kind_names[] = { "", "cube", "timer", NULL };

const char *const sc_status_names[] = {
    "absent", "available", "connecting", "ready", "unsupported", "failed", NULL,
};

const char *const sc_phase_names[] = {
    "idle", "hands-on", "ready", "running", "stopped", "inspection", NULL,
};

const char *sc_phase_name(guint phase)
{
    return SC_NAME_IN(sc_phase_names, phase);
}

const char *sc_leave_reason_name(guint reason)
{
    static const char *const names[] = {
        NULL, "link-lost", "requested", "asleep", "idle", "no-bluetooth", "shutdown",
    };

    return SC_NAME_IN(names, reason);
}

const char *sc_resync_reason_name(guint reason)
{
    static const char *const names[] = { NULL, "lost", "reset" };

    return SC_NAME_IN(names, reason);
}

int sc_term_find(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++) {
        if (g_strcmp0(names[i], name) == 0)
            return i;
    }
    return -1;
}

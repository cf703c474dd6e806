/* SPDX-License-Identifier: MIT */
/* What serves the peripherals to a host. It finds them in an ScAir that it is given. */

#pragma once

#include "sim/air.h"

typedef struct ScRadio ScRadio;

/* A radio's own struct starts with this one. */
struct ScRadio {
    /* These five are about the host's side, and are NULL where the radio is not the host too. */
    gboolean (*is_scanning)(ScRadio *radio);
    gboolean (*control_adapter)(ScRadio *radio, int index, const char *action, GError **error);
    gboolean (*control_service)(ScRadio *radio, const char *action, GError **error);
    void (*forget)(ScRadio *radio, const ScAddress *address);
    void (*replace_services)(ScRadio *radio, const ScAddress *address);

    /* Ends its links; the peripherals outlive it. */
    void (*free)(ScRadio *radio);
};

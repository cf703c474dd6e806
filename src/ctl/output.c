/* SPDX-License-Identifier: MIT */
/* What --json prints. */

#include "ctl/output.h"

#include <stdio.h>

void sc_json_print(JsonObject *object)
{
    g_autofree char *line = sc_json_line(object);

    puts(line);
}

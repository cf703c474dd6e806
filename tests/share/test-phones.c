/* SPDX-License-Identifier: MIT */
/* The warnings about settings of BlueZ that trouble iPhones. */

#include <glib/gstdio.h>
#include <string.h>

#include "lib/test.h"
#include "share/phones.h"

static const struct {
    const char *text;
    gboolean warns;
} settings[] = {
    { "[General]\n#ReverseServiceDiscovery = false\n", TRUE },
    { "[General]\nReverseServiceDiscovery = true\n", TRUE },
    { "[General]\nReverseServiceDiscovery = no\n", TRUE },
    { "[GATT]\nReverseServiceDiscovery = false\n", TRUE },
    { "not a key file", TRUE },
    { "[General]\nReverseServiceDiscovery = false\n", FALSE },
};

START_TEST(test_reverse_discovery)
{
    g_autofree char *path = NULL;
    g_auto(GStrv) warnings = NULL;

    g_close(g_file_open_tmp(NULL, &path, NULL), NULL);
    ck_assert(g_file_set_contents(path, settings[_i].text, -1, NULL));
    warnings = sc_phones_list_warnings(path, "QY-QYSC-S-0304", "QY-QYSC-S-0304  ");
    g_unlink(path);

    ck_assert_uint_eq(g_strv_length(warnings), settings[_i].warns);
    ck_assert(!*warnings || strstr(*warnings, "ReverseServiceDiscovery=false"));
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_reverse_discovery, settings);
}

/* SPDX-License-Identifier: MIT */
/* The settings of BlueZ that trouble iPhones. */

#include "share/phones.h"

static gboolean discovers_in_reverse(const char *settings)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GError) error = NULL;

    /* BlueZ reads it in the same way, and it is on unless it can be read. */
    return !g_key_file_load_from_file(file, settings, G_KEY_FILE_NONE, NULL) ||
           g_key_file_get_boolean(file, "General", "ReverseServiceDiscovery", &error) || error;
}

GStrv sc_phones_list_warnings(const char *settings, const char *alias, const char *name)
{
    g_autofree char *trimmed = g_strchomp(g_strdup(name));
    GPtrArray *list = g_ptr_array_new();

    if (discovers_in_reverse(settings))
        g_ptr_array_add(
            list, g_strdup_printf(
                      "An iPhone may ask to pair, and get no moves until that is answered. To "
                      "prevent it, put\n"
                      "ReverseServiceDiscovery=false under [General] in %s, and restart bluetooth.",
                      settings));
    if (*trimmed && !g_str_has_prefix(alias, trimmed))
        g_ptr_array_add(
            list,
            g_strdup_printf("An iPhone remembers the adapter's alias, \"%s\", so an app that goes "
                            "by name finds the\n"
                            "cube only once. To prevent it, run: bluetoothctl system-alias '%s'",
                            alias, trimmed));
    g_ptr_array_add(list, NULL);
    return (GStrv) g_ptr_array_free(list, FALSE);
}

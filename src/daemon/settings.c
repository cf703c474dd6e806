/* SPDX-License-Identifier: MIT */
/* The daemon's settings. */

#include "daemon/settings.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"

#define DEFAULT_CONFIG SYSCONFDIR "/smartcubed.conf"
#define GROUP "smartcubed"
#define MAX_CONFIG_SIZE 65536
#define DEFAULT_IDLE_TIMEOUT_S 300
#define MAX_IDLE_TIMEOUT_S 31536000

/* The index of @value among @words, in any letter case; or -1. */
static int find_word(const char *value, const char *const *words)
{
    for (int i = 0; words[i]; i++) {
        if (g_ascii_strcasecmp(value, words[i]) == 0)
            return i;
    }
    return -1;
}

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

static gboolean parse_bus(const char *value, void *into)
{
    int choice = find_word(value, WORDS("system", "session"));

    *(GBusType *) into = choice == 1 ? G_BUS_TYPE_SESSION : G_BUS_TYPE_SYSTEM;
    return choice >= 0;
}

static gboolean parse_auto_connect(const char *value, void *into)
{
    int choice = find_word(value, WORDS("known", "any", "none"));

    *(ScAutoConnect *) into = MAX(choice, 0);
    return choice >= 0;
}

static gboolean parse_switch(const char *value, void *into)
{
    int choice = find_word(value, WORDS("false", "true", "no", "yes", "off", "on", "0", "1"));

    *(gboolean *) into = choice % 2 == 1;
    return choice >= 0;
}

static gboolean parse_seconds(const char *value, void *into)
{
    guint64 seconds = 0;
    gboolean valid = g_ascii_string_to_unsigned(value, 10, 0, MAX_IDLE_TIMEOUT_S, &seconds, NULL);

    *(guint *) into = seconds;
    return valid;
}

static gboolean parse_path(const char *value, void *into)
{
    g_free(*(char **) into);
    *(char **) into = g_strdup(value);
    return *value != '\0';
}

static gboolean parse_adapter(const char *value, void *into)
{
    return g_str_has_prefix(value, "hci") &&
           g_ascii_string_to_unsigned(value + strlen("hci"), 10, 0, G_MAXUINT16, NULL, NULL) &&
           parse_path(value, into);
}

#define AT(member) offsetof(ScSettings, member)

static const struct {
    const char *name; /* of the flag, and of the key */
    gboolean (*parse)(const char *value, void *into);
    size_t offset;
    const char *expected, *placeholder, *help;
} options[] = {
    { "bus", parse_bus, AT(bus), "system or session", "system|session",
      "Where to publish (default: system)" },
    { "socket", parse_path, AT(socket_path), "a path", "PATH", "The frame socket" },
    { "state-dir", parse_path, AT(gateway.state_dir), "a path", "DIR",
      "Where devices are remembered" },
    { "auto-connect", parse_auto_connect, AT(gateway.auto_connect), "known, any or none",
      "known|any|none", "Which devices to connect unasked (default: known)" },
    { "always-on", parse_switch, AT(gateway.always_on), "true or false", NULL,
      "Use the radio even while no client is present" },
    { "idle-timeout", parse_seconds, AT(gateway.idle_timeout_s), "whole seconds, up to a year",
      "SECONDS", "How long to keep the radio after the last client (default: 300)" },
    { "adapter", parse_adapter, AT(gateway.adapter), "a name such as hci0", "hciN",
      "Use only this adapter" },
    { "verbose", parse_switch, AT(verbose), "true or false", NULL, "Log more" },
};

#define N_OPTIONS G_N_ELEMENTS(options)

static gboolean apply(ScSettings *settings, const char *name, const char *value, const char *dashes,
                      GError **error)
{
    char shown[80];

    for (guint i = 0; i < N_OPTIONS; i++) {
        if (g_ascii_strcasecmp(name, options[i].name) != 0)
            continue;
        if (options[i].parse(value, (char *) settings + options[i].offset))
            return TRUE;
        sc_text_clean(shown, sizeof shown, value, -1);
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s%s must be %s, not \"%s\"", dashes,
                       options[i].name, options[i].expected, shown);
    }
    sc_text_clean(shown, sizeof shown, name, -1);
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "there is no setting \"%s\"", shown);
}

static char *unquote(char *value)
{
    gsize length = strlen(g_strstrip(value));

    if (length < 2 || !strchr("\"'", value[0]) || value[length - 1] != value[0])
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static gboolean apply_config(ScSettings *settings, const char *text, GError **error)
{
    /* The group's heading is optional, and pasted text may have no-break spaces. */
    g_autoptr(GString) whole = g_string_new("[" GROUP "]\n");
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_auto(GStrv) groups = NULL;

    g_string_append(whole, text);
    g_string_replace(whole, "\u00A0", " ", 0);
    if (!g_key_file_load_from_data(file, whole->str, whole->len, G_KEY_FILE_NONE, error))
        return FALSE;

    groups = g_key_file_get_groups(file, NULL);
    for (char **group = groups; *group; group++) {
        g_auto(GStrv) keys = g_key_file_get_keys(file, *group, NULL, NULL);

        if (g_ascii_strcasecmp(*group, GROUP) != 0)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                           "settings go under [" GROUP "], not [%s]", *group);
        for (char **key = keys; *key; key++) {
            g_autofree char *value = g_key_file_get_value(file, *group, *key, NULL);

            if (!apply(settings, *key, unquote(value), "", error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean read_config(ScSettings *settings, const char *given_path, GError **error)
{
    const char *path = given_path ? given_path : DEFAULT_CONFIG;
    g_autofree char *text = NULL;

    if (!given_path && !g_file_test(path, G_FILE_TEST_EXISTS))
        return TRUE;

    text = sc_text_read_file(path, MAX_CONFIG_SIZE, error);
    if (text && apply_config(settings, text, error))
        return TRUE;
    if (text)
        g_prefix_error(error, "%s: ", path);
    return FALSE;
}

/* Flags are only collected at first, because they must be applied after the file. */
static gboolean collect_flag(const char *flag, const char *value, gpointer flags, GError **error)
{
    g_ptr_array_add(flags, g_strdup(flag + strspn(flag, "-")));
    g_ptr_array_add(flags, g_strdup(value ? value : "true"));
    return TRUE;
}

static gboolean parse_flags(ScSettings *settings, int argc, char **argv, GPtrArray *flags,
                            char **config, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    GOptionGroup *group = g_option_group_new(GROUP, "", "", flags, NULL);
    GOptionEntry entries[N_OPTIONS + 3] = {
        [N_OPTIONS] = { "config", 0, 0, G_OPTION_ARG_FILENAME, config,
                        "Read this in place of " DEFAULT_CONFIG, "FILE" },
        { "version", 0, 0, G_OPTION_ARG_NONE, &settings->show_version, "Show the version", NULL },
    };

    for (guint i = 0; i < N_OPTIONS; i++) {
        entries[i] = (GOptionEntry){
            .long_name = options[i].name,
            .flags = options[i].placeholder ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_OPTIONAL_ARG,
            .arg = G_OPTION_ARG_CALLBACK,
            .arg_data = collect_flag,
            .description = options[i].help,
            .arg_description = options[i].placeholder,
        };
    }
    g_option_group_add_entries(group, entries);
    g_option_context_set_main_group(context, group);
    g_option_context_set_summary(context, "Offers Bluetooth smart cubes on D-Bus and a socket.");

    if (!g_option_context_parse(context, &argc, &argv, error))
        return FALSE;
    return argc <= 1 ||
           sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "unexpected argument \"%s\"", argv[1]);
}

static char *default_state_dir(const ScSettings *settings)
{
    const char *from_systemd = g_getenv("STATE_DIRECTORY");

    if (from_systemd && *from_systemd)
        return g_strndup(from_systemd, strcspn(from_systemd, ":"));
    if (settings->bus == G_BUS_TYPE_SESSION)
        return g_build_filename(g_get_user_state_dir(), PACKAGE_NAME, NULL);
    return g_strdup(LOCALSTATEDIR "/lib/" PACKAGE_NAME);
}

gboolean sc_settings_load(ScSettings *settings, int argc, char **argv, GError **error)
{
    g_autoptr(GPtrArray) flags = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *config = NULL;

    *settings =
        (ScSettings){ .bus = G_BUS_TYPE_SYSTEM, .gateway.idle_timeout_s = DEFAULT_IDLE_TIMEOUT_S };
    if (!parse_flags(settings, argc, argv, flags, &config, error))
        return FALSE;
    if (!settings->show_version && !read_config(settings, config, error))
        return FALSE;

    for (guint i = 0; i < flags->len; i += 2) {
        if (!apply(settings, flags->pdata[i], flags->pdata[i + 1], "--", error))
            return FALSE;
    }
    if (!settings->gateway.state_dir)
        settings->gateway.state_dir = default_state_dir(settings);
    return TRUE;
}

void sc_settings_clear(ScSettings *settings)
{
    g_clear_pointer(&settings->socket_path, g_free);
    g_clear_pointer(&settings->gateway.state_dir, g_free);
    g_clear_pointer(&settings->gateway.adapter, g_free);
}

char *sc_settings_default_socket(const ScSettings *settings)
{
    return g_build_filename(settings->bus == G_BUS_TYPE_SESSION ? g_get_user_runtime_dir() : "/run",
                            PACKAGE_NAME, "frames.sock", NULL);
}

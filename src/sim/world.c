/* SPDX-License-Identifier: MIT */
/* The simulator's devices: adding, naming and removing them. */

#include "sim/world.h"

#include "base/error.h"

static void free_device(void *data)
{
    ScWorldDevice *device = data;

    sc_hands_free(device->hands);
    sc_peripheral_free(device->peripheral);
    g_free(device);
}

ScWorld *sc_world_new(const ScSetup *defaults, guint n_adapters)
{
    ScWorld *world = g_new0(ScWorld, 1);

    world->defaults = *defaults;
    world->n_adapters = n_adapters;
    world->air.peripherals = g_ptr_array_new();
    world->devices = g_ptr_array_new_with_free_func(free_device);
    return world;
}

void sc_world_free(ScWorld *world)
{
    g_clear_pointer(&world->stand_in, sc_stand_in_free);
    g_clear_pointer(&world->hci, sc_hci_free);
    g_ptr_array_unref(world->air.peripherals);
    g_ptr_array_unref(world->devices);
    g_free(world);
}

static ScSetup next_setup(const ScWorld *world)
{
    ScSetup setup = world->defaults;

    setup.seed = setup.seed * SC_AIR_MAX_PERIPHERALS + world->n_added;
    return setup;
}

static gboolean has_room(const ScWorld *world, const ScSetup *setup, GError **error)
{
    const ScAddress *address = &setup->persona.address;

    if (world->devices->len == SC_AIR_MAX_PERIPHERALS)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "there can be at most %d devices",
                       SC_AIR_MAX_PERIPHERALS);
    if (setup->adapter >= (int) world->n_adapters)
        return sc_fail(error, SC_ERROR_NOT_FOUND, "there is no hci%d; see --adapters",
                       setup->adapter);
    if (sc_air_find(&world->air, address))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "another device has the address %s",
                       sc_address_format(address).text);
    return TRUE;
}

static ScWorldDevice *add(ScWorld *world, ScPeripheral *peripheral)
{
    ScWorldDevice *device;

    if (!peripheral)
        return NULL;
    device = g_new(ScWorldDevice, 1);
    *device = (ScWorldDevice){ ++world->n_added, peripheral, sc_hands_new(peripheral) };
    g_ptr_array_add(world->devices, device);
    g_ptr_array_add(world->air.peripherals, peripheral);
    return device;
}

ScWorldDevice *sc_world_add_virtual(ScWorld *world, const char *description, GError **error)
{
    static const ScAddress unset;
    const char *settings = strchrnul(description, ',');
    g_autofree char *id = g_ascii_strdown(description, settings - description);
    const ScPersonaModel *model = sc_virtual_model_find(g_strchomp(id));
    ScSetup setup = next_setup(world);

    if (!model) {
        sc_fail(error, SC_ERROR_NOT_FOUND, "no model \"%s\"; see --list-models", id);
        return NULL;
    }

    setup.persona = sc_virtual_default_setup(model, world->n_added);
    setup.persona.key = unset;
    if (!sc_settings_parse(sc_virtual_settings, &setup, settings, error) ||
        !has_room(world, &setup, error))
        return NULL;
    if (sc_address_equal(&setup.persona.key, &unset))
        setup.persona.key = setup.persona.address;
    return add(world, sc_peripheral_new_virtual(model, &setup, error));
}

/* The path is the longest part before a comma that names a file, as it may have commas itself. */
static char *find_path(const char *description)
{
    char *path = g_strdup(description);
    char *comma;

    while (!g_file_test(path, G_FILE_TEST_EXISTS) && (comma = strrchr(path, ',')))
        *comma = '\0';
    return path;
}

ScWorldDevice *sc_world_add_replay(ScWorld *world, const char *description, GError **error)
{
    g_autofree char *path = find_path(description);
    g_autoptr(ScTrace) trace = sc_trace_load(path, error);
    ScSetup setup = next_setup(world);

    if (!trace)
        return NULL;
    if (trace->torn_line)
        g_printerr("%s: %s: line %u is cut short and left out\n", g_get_prgname(), path,
                   trace->torn_line);

    setup.persona.address = trace->peer.advert.address;
    if (!sc_settings_parse(sc_replay_settings, &setup, description + strlen(path), error) ||
        !has_room(world, &setup, error))
        return NULL;
    return add(world, sc_peripheral_new_replay(g_steal_pointer(&trace), &setup, error));
}

void sc_world_remove(ScWorld *world, ScWorldDevice *device)
{
    g_ptr_array_remove(world->air.peripherals, device->peripheral);
    g_ptr_array_remove(world->devices, device);
}

gboolean sc_world_is_device_word(const char *word)
{
    ScAddress address;

    return word[0] == '@' || sc_address_parse(word, &address);
}

static gboolean is_called(const ScWorldDevice *device, const char *word)
{
    const ScAdvert *advert = &device->peripheral->peer.advert;
    const ScPersonaModel *model = device->peripheral->model;
    const char *name = word + (word[0] == '@');
    ScAddress address;
    guint64 number;

    if (sc_address_parse(name, &address))
        return sc_address_equal(&address, &advert->address);
    if (g_ascii_string_to_unsigned(name, 10, 0, G_MAXUINT, &number, NULL))
        return number == device->number;
    return g_ascii_strcasecmp(name, advert->name) == 0 ||
           (model && g_ascii_strcasecmp(name, model->id) == 0);
}

ScWorldDevice *sc_world_find(const ScWorld *world, const char *word, GError **error)
{
    ScWorldDevice *found = NULL;

    for (guint i = 0; i < world->devices->len; i++) {
        if (word && !is_called(world->devices->pdata[i], word))
            continue;
        if (found) {
            sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                    "several devices fit: name one after the command, by address or as @1, @2...");
            return NULL;
        }
        found = world->devices->pdata[i];
    }
    if (!found)
        sc_fail(error, SC_ERROR_NOT_FOUND, "there is no device%s%s", word ? " " : "",
                word ? word : "");
    return found;
}

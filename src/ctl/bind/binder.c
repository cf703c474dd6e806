/* SPDX-License-Identifier: MIT */
/* Follows every cube, and does what its bindings say. */

#include "ctl/bind/binder.h"

#include <stdio.h>

#include "base/alarm.h"
#include "ctl/bind/keyboard.h"
#include "ctl/bind/matcher.h"
#include "ctl/bind/runner.h"
#include "ctl/device.h"
#include "ctl/output.h"

/* A gyroscope starts a moment after its cube connects, and no event tells of its first sample. */
#define POSE_QUERY_US SC_MS(300)
#define MAX_POSE_QUERIES 10

struct ScBinder {
    gboolean dry_run, json, paused;
    SmartcubeClient *client;
    GPtrArray *bindings;
    GHashTable *cubes; /* the BoundCubes that are connected, by address */
    ScKeyboard *keyboard;
    ScRunner *runner;
};

/* One connection of one cube. */
typedef struct {
    ScBinder *binder;
    char *address, *name;
    SmartcubeEvent *latest;
    ScMatcher *matcher;
    ScAlarm *alarm, *query_alarm;
    guint n_queries;
} BoundCube;

static const char *label_of(const BoundCube *cube)
{
    return *cube->name ? cube->name : cube->address;
}

static void print_binding(const BoundCube *cube, const ScBinding *binding)
{
    g_autoptr(JsonObject) json = NULL;

    if (!cube->binder->json) {
        printf("%s, line %u: %s = %s\n", label_of(cube), binding->line, binding->trigger_text,
               binding->action_text);
        return;
    }
    json = json_object_new();
    sc_json_set_text(json, "address", cube->address);
    sc_json_set_text(json, "name", cube->name);
    sc_json_set_count(json, "line", binding->line);
    sc_json_set_text(json, "trigger", binding->trigger_text);
    sc_json_set_text(json, "action", binding->action_text);
    sc_json_print(json);
}

static GStrv environment_for(const BoundCube *cube, ScMove move)
{
    GStrv all = g_environ_setenv(g_get_environ(), "SMARTCUBE_ADDRESS", cube->address, TRUE);

    all = g_environ_setenv(all, "SMARTCUBE_NAME", cube->name, TRUE);
    all = g_environ_setenv(all, "SMARTCUBE_MOVE", sc_move_name(move), TRUE);
    return g_environ_setenv(all, "SMARTCUBE_FACELETS", smartcube_event_get_facelets(cube->latest),
                            TRUE);
}

static void set_paused(ScBinder *self, gboolean paused)
{
    if (paused != self->paused)
        fputs(paused ? "The bindings are paused.\n" : "The bindings are on again.\n", stderr);
    if (paused && self->keyboard)
        sc_keyboard_release(self->keyboard, NULL);
    self->paused = paused;
}

static void on_fire(const ScBinding *binding, ScMove move, gpointer data)
{
    BoundCube *cube = data;
    ScBinder *self = cube->binder;

    if (self->dry_run)
        print_binding(cube, binding);
    else if (binding->action == SC_ACTION_RUN)
        sc_runner_start(self->runner, binding, environment_for(cube, move));
    else if (binding->n_keys > 0)
        sc_keyboard_press(self->keyboard, binding, cube);

    if (binding->action == SC_ACTION_PAUSE)
        set_paused(self, !self->paused);
}

static void on_due(gpointer data)
{
    BoundCube *cube = data;

    sc_matcher_tick(cube->matcher, g_get_monotonic_time());
    sc_alarm_set(cube->alarm, sc_matcher_deadline(cube->matcher));
}

static void query_pose(gpointer data)
{
    BoundCube *cube = data;

    if (cube->n_queries > 0 && sc_unwrap_state(smartcube_event_get_state(cube->latest))->has_pose)
        return;
    smartcube_client_query(cube->binder->client);
    if (++cube->n_queries < MAX_POSE_QUERIES)
        sc_alarm_set_in(cube->query_alarm, POSE_QUERY_US);
}

static void give_bindings(gpointer address, gpointer value, gpointer data)
{
    BoundCube *cube = value;
    ScBinder *self = data;
    SmartcubeDevice *device = smartcube_client_find_device(self->client, address);

    g_free(cube->name);
    cube->name = g_strdup(device ? smartcube_device_get_name(device) : "");
    sc_matcher_clear(cube->matcher);
    cube->n_queries = 0;
    for (guint i = 0; i < self->bindings->len; i++) {
        const ScBinding *binding = self->bindings->pdata[i];
        g_autoptr(GPtrArray) named =
            binding->device ? sc_device_list(self->client, binding->device, NULL) : NULL;

        if (!named || g_ptr_array_find(named, device, NULL))
            sc_matcher_add(cube->matcher, binding);
        if (binding->trigger >= SC_TRIGGER_TOP)
            sc_alarm_set_in(cube->query_alarm, POSE_QUERY_US);
    }
}

static BoundCube *add_cube(ScBinder *self, const char *address)
{
    BoundCube *cube = g_new0(BoundCube, 1);

    cube->binder = self;
    cube->address = g_strdup(address);
    cube->matcher = sc_matcher_new(&self->paused, on_fire, cube);
    cube->alarm = sc_alarm_new(on_due, cube);
    cube->query_alarm = sc_alarm_new(query_pose, cube);
    g_hash_table_insert(self->cubes, cube->address, cube);
    give_bindings(cube->address, cube, self);
    fprintf(stderr, "%s is connected.\n", label_of(cube));
    return cube;
}

static void bound_cube_free(gpointer data)
{
    BoundCube *cube = data;

    sc_alarm_free(cube->alarm);
    sc_alarm_free(cube->query_alarm);
    sc_matcher_free(cube->matcher);
    smartcube_event_unref(cube->latest);
    g_free(cube->address);
    g_free(cube->name);
    g_free(cube);
}

static void pass_event(gpointer address, gpointer value, gpointer event)
{
    BoundCube *cube = value;

    sc_matcher_take(cube->matcher, sc_unwrap_event(event),
                    sc_unwrap_state(smartcube_event_get_state(cube->latest)),
                    g_get_monotonic_time());
    sc_alarm_set(cube->alarm, sc_matcher_deadline(cube->matcher));
}

static void on_event(SmartcubeClient *client, SmartcubeEvent *event, ScBinder *self)
{
    SmartcubeEventKind kind = smartcube_event_get_kind(event);
    const char *address = smartcube_event_get_address(event);
    BoundCube *cube;

    if (kind == SMARTCUBE_EVENT_OVERRUN)
        g_hash_table_foreach(self->cubes, pass_event, event);
    if (!smartcube_event_get_state(event))
        return;

    cube = g_hash_table_lookup(self->cubes, address) ?: add_cube(self, address);
    g_clear_pointer(&cube->latest, smartcube_event_unref);
    cube->latest = smartcube_event_ref(event);
    pass_event(NULL, cube, event);

    if (kind == SMARTCUBE_EVENT_DISCONNECTED) {
        if (self->keyboard)
            sc_keyboard_release(self->keyboard, cube);
        fprintf(stderr, "%s is disconnected (%s).\n", label_of(cube),
                smartcube_event_get_reason(event));
        g_hash_table_remove(self->cubes, address);
    }
}

/* The list of devices, which has the names, may lag behind a cube's first event. */
static void on_device_added(SmartcubeClient *client, SmartcubeDevice *device, ScBinder *self)
{
    BoundCube *cube = g_hash_table_lookup(self->cubes, smartcube_device_get_address(device));

    if (cube)
        give_bindings(cube->address, cube, self);
}

static void on_client_changed(SmartcubeClient *client, GParamSpec *spec, ScBinder *self)
{
    if (g_str_equal(spec->name, "error") && smartcube_client_get_error(client))
        fprintf(stderr, "Waiting, since %s.\n", smartcube_client_get_error(client)->message);
    else if (g_str_equal(spec->name, "live") && smartcube_client_get_live(client) &&
             g_hash_table_size(self->cubes) == 0)
        fputs("Waiting for a cube. Turn a face to wake it, or run 'smartcubectl connect'.\n",
              stderr);
}

gboolean sc_binder_use(ScBinder *self, GPtrArray *bindings, GError **error)
{
    gboolean has_keys = FALSE, has_top = FALSE, has_pause = FALSE;

    for (guint i = 0; i < bindings->len; i++) {
        const ScBinding *binding = bindings->pdata[i];

        has_keys |= binding->n_keys > 0 && !self->dry_run;
        has_top |= binding->trigger >= SC_TRIGGER_TOP;
        has_pause |= binding->action == SC_ACTION_PAUSE;
    }
    if (has_keys && !self->keyboard && !(self->keyboard = sc_keyboard_new(error)))
        return FALSE;
    if (!has_keys)
        g_clear_pointer(&self->keyboard, sc_keyboard_free);

    g_clear_pointer(&self->bindings, g_ptr_array_unref);
    self->bindings = g_ptr_array_ref(bindings);
    g_hash_table_foreach(self->cubes, give_bindings, self);
    set_paused(self, self->paused && has_pause);

    /* Of the modes that tell the orientation, this one is silent while the cube rests. */
    return smartcube_client_set_mode(self->client, has_top ? "efficient" : "moves", error);
}

ScBinder *sc_binder_new(const ScCall *call, gboolean dry_run)
{
    ScBinder *self = g_new(ScBinder, 1);

    *self = (ScBinder){
        .dry_run = dry_run,
        .json = call->json,
        .client = smartcube_client_new_for_bus(call->bus),
        .cubes = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, bound_cube_free),
        .runner = sc_runner_new(),
    };
    smartcube_client_set_any_puzzle(self->client, TRUE);
    g_signal_connect(self->client, "event", G_CALLBACK(on_event), self);
    g_signal_connect(self->client, "device-added", G_CALLBACK(on_device_added), self);
    g_signal_connect(self->client, "notify", G_CALLBACK(on_client_changed), self);
    return self;
}

void sc_binder_free(ScBinder *self)
{
    g_clear_pointer(&self->keyboard, sc_keyboard_free);
    g_object_unref(self->client);
    g_hash_table_unref(self->cubes);
    g_clear_pointer(&self->bindings, g_ptr_array_unref);
    sc_runner_free(self->runner);
    g_free(self);
}

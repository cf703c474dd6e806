/* SPDX-License-Identifier: MIT */
/* One of the daemon's devices: its properties. */

#include "base/text.h"
#include "client/private.h"

#define MAX_TEXT 512

typedef enum {
    PROP_ADDRESS = 1,
    PROP_NAME,
    PROP_PROTOCOL,
    PROP_KIND,
    PROP_MODEL,
    PROP_FIRMWARE,
    PROP_PUZZLE,
    PROP_STATUS,
    PROP_STATUS_CODE,
    PROP_LAST_ERROR,
    PROP_KNOWN,
    PROP_DOUBTFUL,
    PROP_BATTERY,
    PROP_CAPABILITIES,
    PROP_STATISTICS,
    PROP_PHASE,
    PROP_PHASE_CODE,
    PROP_LAST_RESULT,
    PROP_MOVE_COUNT,
    PROP_CLOCK_RATE,
    PROP_STATE,
    N_PROPS,
} Property;

/* Those that are copies of the bus's, which are all but the state. */
static const struct {
    const char *name, *on_bus, *type;
    GType (*as_enum)(void);
} copied[PROP_STATE] = {
    [PROP_ADDRESS] = { "address", "Address", .type = "s" },
    [PROP_NAME] = { "name", "Name", .type = "s" },
    [PROP_PROTOCOL] = { "protocol", "Protocol", .type = "s" },
    [PROP_KIND] = { "kind", "Kind", "s", smartcube_kind_get_type },
    [PROP_MODEL] = { "model", "Model", .type = "s" },
    [PROP_FIRMWARE] = { "firmware", "Firmware", .type = "s" },
    [PROP_PUZZLE] = { "puzzle", "Puzzle", .type = "s" },
    [PROP_STATUS] = { "status", "Status", .type = "s" },
    [PROP_STATUS_CODE] = { "status-code", "Status", "s", smartcube_status_get_type },
    [PROP_LAST_ERROR] = { "last-error", "LastError", .type = "s" },
    [PROP_KNOWN] = { "known", "Known", .type = "b" },
    [PROP_DOUBTFUL] = { "doubtful", "Doubtful", .type = "b" },
    [PROP_BATTERY] = { "battery", "Battery", .type = "i" },
    [PROP_CAPABILITIES] = { "capabilities", "Capabilities", .type = "as" },
    [PROP_STATISTICS] = { "statistics", "Statistics", .type = "a{st}" },
    [PROP_PHASE] = { "phase", "Phase", .type = "s" },
    [PROP_PHASE_CODE] = { "phase-code", "Phase", "s", smartcube_phase_get_type },
    [PROP_LAST_RESULT] = { "last-result", "LastResult", .type = "u" },
    [PROP_MOVE_COUNT] = { "move-count", "MoveCount", .type = "u" },
    [PROP_CLOCK_RATE] = { "clock-rate", "ClockRate", .type = "i" },
};

static const char *const cube_interfaces[SC_N_PUZZLES] = {
    [SC_PUZZLE_3X3X3] = SC_CUBE_INTERFACE,
    [SC_PUZZLE_2X2X2] = SC_POCKET_CUBE_INTERFACE,
};

struct _SmartcubeDevice {
    GObject parent;
    ScDaemon daemon;
    char *path;
    GValue values[PROP_STATE];
    SmartcubeState state;
    gboolean has_state, any_puzzle, following, was_ready;
    guint unannounced; /* a bit for each Property */
};

G_DEFINE_FINAL_TYPE(SmartcubeDevice, smartcube_device, G_TYPE_OBJECT)

static GParamSpec *specs[N_PROPS];

static gboolean values_equal(Property id, const GValue *a, const GValue *b)
{
    if (id == PROP_CAPABILITIES)
        return g_strv_equal(g_value_get_boxed(a), g_value_get_boxed(b));
    return g_param_values_cmp(specs[id], a, b) == 0;
}

/* Takes @variant over if it is floating. */
static void store(SmartcubeDevice *self, Property id, GVariant *variant)
{
    g_autoptr(GVariant) held = g_variant_ref_sink(variant);
    g_auto(GValue) value = G_VALUE_INIT;

    if (copied[id].as_enum) {
        GParamSpecEnum *spec = G_PARAM_SPEC_ENUM(specs[id]);
        GEnumValue *named =
            g_enum_get_value_by_nick(spec->enum_class, g_variant_get_string(held, NULL));

        g_value_init(&value, specs[id]->value_type);
        g_value_set_enum(&value, named ? named->value : spec->default_value);
    } else {
        g_dbus_gvariant_to_gvalue(held, &value);
    }
    if (G_VALUE_HOLDS_STRING(&value)) {
        char clean[MAX_TEXT];

        sc_text_clean(clean, sizeof clean, g_value_get_string(&value), -1);
        g_value_set_string(&value, clean);
    }
    if (!values_equal(id, &value, &self->values[id])) {
        g_value_copy(&value, &self->values[id]);
        self->unannounced |= 1U << id;
    }
}

static void store_state(SmartcubeDevice *self, const ScState *state)
{
    if (!self->has_state || !sc_cube_equal(&state->cube, &self->state.plain.cube))
        self->unannounced |= 1U << PROP_STATE;
    self->state.plain = *state;
    self->has_state = TRUE;
}

void sc_proxy_announce(SmartcubeDevice *self)
{
    g_object_freeze_notify(G_OBJECT(self));
    for (Property id = 1; id < N_PROPS; id++) {
        if (self->unannounced & 1U << id)
            g_object_notify_by_pspec(G_OBJECT(self), specs[id]);
    }
    self->unannounced = 0;
    g_object_thaw_notify(G_OBJECT(self));
}

static void copy_properties(SmartcubeDevice *self, GVariant *properties, Property first,
                            Property last)
{
    for (Property id = first; id <= last; id++) {
        g_autoptr(GVariant) value =
            g_variant_lookup_value(properties, copied[id].on_bus, G_VARIANT_TYPE(copied[id].type));

        if (value)
            store(self, id, value);
    }
}

static void take_cube(SmartcubeDevice *self, ScPuzzle puzzle, GVariant *properties)
{
    g_autoptr(GVariant) twizzle =
        g_variant_lookup_value(properties, "Twizzle", G_VARIANT_TYPE_BYTESTRING);
    ScFrame frame = { .puzzle = puzzle };
    ScState state;

    /* An earlier daemon says these by the interface alone. */
    store(self, PROP_KIND, g_variant_new_string(sc_kind_names[SC_KIND_CUBE]));
    store(self, PROP_PUZZLE, g_variant_new_string(sc_puzzle_name(puzzle)));
    if (self->following)
        return;

    copy_properties(self, properties, PROP_MOVE_COUNT, PROP_CLOCK_RATE);
    if (twizzle && g_variant_get_size(twizzle) == sizeof frame.state) {
        g_variant_store(twizzle, frame.state);
        if (sc_frame_get_state(&frame, &state))
            store_state(self, &state);
    }
}

void sc_proxy_take_properties(SmartcubeDevice *self, const char *interface, GVariant *properties)
{
    if (g_str_equal(interface, SC_DEVICE_INTERFACE)) {
        copy_properties(self, properties, PROP_ADDRESS, PROP_STATISTICS);
    } else if (g_str_equal(interface, SC_TIMER_INTERFACE)) {
        store(self, PROP_KIND, g_variant_new_string(sc_kind_names[SC_KIND_TIMER]));
        copy_properties(self, properties, PROP_PHASE, PROP_LAST_RESULT);
    }

    for (ScPuzzle puzzle = 0; puzzle < SC_N_PUZZLES; puzzle++) {
        if (g_str_equal(interface, cube_interfaces[puzzle]))
            take_cube(self, puzzle, properties);
    }
}

void sc_proxy_take_interfaces(SmartcubeDevice *self, GVariant *interfaces)
{
    const char *interface;
    GVariant *properties;
    GVariantIter iter;

    g_variant_iter_init(&iter, interfaces);
    while (g_variant_iter_loop(&iter, "{&s@a{sv}}", &interface, &properties))
        sc_proxy_take_properties(self, interface, properties);
}

void sc_proxy_take_event(SmartcubeDevice *self, SmartcubeEvent *event)
{
    const ScFrame *frame = sc_unwrap_event(event);
    GValue *count = &self->values[PROP_MOVE_COUNT], *rate = &self->values[PROP_CLOCK_RATE];

    self->following = frame->type != SC_FRAME_DISCONNECTED;
    store_state(self, sc_unwrap_state(smartcube_event_get_state(event)));
    if (g_value_get_uint(count) != frame->move_count)
        self->unannounced |= 1U << PROP_MOVE_COUNT;
    if (g_value_get_int(rate) != frame->rate_ppm)
        self->unannounced |= 1U << PROP_CLOCK_RATE;
    g_value_set_uint(count, frame->move_count);
    g_value_set_int(rate, frame->rate_ppm);
}

void sc_proxy_stop_following(SmartcubeDevice *self)
{
    self->following = FALSE;
}

void sc_proxy_set_any_puzzle(SmartcubeDevice *self, gboolean any_puzzle)
{
    const SmartcubeState *before = smartcube_device_get_state(self);

    self->any_puzzle = any_puzzle;
    if (smartcube_device_get_state(self) != before)
        self->unannounced |= 1U << PROP_STATE;
}

void sc_proxy_retire(SmartcubeDevice *self)
{
    sc_daemon_set(&self->daemon, NULL);
    for (Property id = PROP_STATUS; id <= PROP_STATUS_CODE; id++)
        store(self, id, g_variant_new_string(sc_status_names[SC_STATUS_ABSENT]));
}

gboolean sc_proxy_take_ready_change(SmartcubeDevice *self)
{
    gboolean before = self->was_ready;

    self->was_ready = smartcube_device_get_status_code(self) == SMARTCUBE_STATUS_READY;
    return self->was_ready != before;
}

SmartcubeDevice *sc_proxy_new(const ScDaemon *daemon, const char *path)
{
    SmartcubeDevice *self = g_object_new(SMARTCUBE_TYPE_DEVICE, NULL);

    sc_daemon_set(&self->daemon, daemon);
    self->path = g_strdup(path);
    return self;
}

const char *sc_proxy_path(SmartcubeDevice *self)
{
    return self->path;
}

const ScDaemon *sc_proxy_daemon(SmartcubeDevice *self)
{
    return self->daemon.connection ? &self->daemon : NULL;
}

const char *sc_proxy_cube_interface(SmartcubeDevice *self)
{
    return self->has_state ? cube_interfaces[self->state.plain.cube.puzzle] : NULL;
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    SmartcubeDevice *self = SMARTCUBE_DEVICE(object);

    if (id == PROP_STATE)
        g_value_set_boxed(value, smartcube_device_get_state(self));
    else
        g_value_copy(&self->values[id], value);
}

static void finalize(GObject *object)
{
    SmartcubeDevice *self = SMARTCUBE_DEVICE(object);

    for (Property id = 1; id < PROP_STATE; id++)
        g_value_unset(&self->values[id]);
    sc_daemon_set(&self->daemon, NULL);
    g_free(self->path);
    G_OBJECT_CLASS(smartcube_device_parent_class)->finalize(object);
}

static GParamSpec *spec_of_copy(Property id)
{
    const char *name = copied[id].name, *type = copied[id].type;

    if (copied[id].as_enum)
        return g_param_spec_enum(name, NULL, NULL, copied[id].as_enum(),
                                 id == PROP_PHASE_CODE ? SMARTCUBE_PHASE_UNKNOWN : 0,
                                 SC_PARAM_READ);
    if (g_str_equal(type, "s"))
        return g_param_spec_string(name, NULL, NULL, "", SC_PARAM_READ);
    if (g_str_equal(type, "b"))
        return g_param_spec_boolean(name, NULL, NULL, FALSE, SC_PARAM_READ);
    if (g_str_equal(type, "u"))
        return g_param_spec_uint(name, NULL, NULL, 0, G_MAXUINT, 0, SC_PARAM_READ);
    if (g_str_equal(type, "i"))
        return g_param_spec_int(name, NULL, NULL, G_MININT, G_MAXINT, id == PROP_BATTERY ? -1 : 0,
                                SC_PARAM_READ);
    if (g_str_equal(type, "as"))
        return g_param_spec_boxed(name, NULL, NULL, G_TYPE_STRV, SC_PARAM_READ);
    return g_param_spec_variant(name, NULL, NULL, G_VARIANT_TYPE(type), g_variant_new(type, NULL),
                                SC_PARAM_READ);
}

static void smartcube_device_class_init(SmartcubeDeviceClass *class)
{
    G_OBJECT_CLASS(class)->get_property = get_property;
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (Property id = 1; id < PROP_STATE; id++)
        specs[id] = spec_of_copy(id);
    specs[PROP_STATE] =
        g_param_spec_boxed("state", NULL, NULL, SMARTCUBE_TYPE_STATE, SC_PARAM_READ);
    g_object_class_install_properties(G_OBJECT_CLASS(class), N_PROPS, specs);
}

static void smartcube_device_init(SmartcubeDevice *self)
{
    for (Property id = 1; id < PROP_STATE; id++)
        g_param_value_set_default(specs[id], &self->values[id]);
    g_value_take_boxed(&self->values[PROP_CAPABILITIES], g_new0(char *, 1));
}

#define GETTER(Type, function, held_as, id, fallback)                                              \
    SC_GETTER(SmartcubeDevice, SMARTCUBE_IS_DEVICE(self), Type, function, fallback,                \
              g_value_get_##held_as(&self->values[id]))

/* clang-format off */
GETTER(const char *, smartcube_device_get_address, string, PROP_ADDRESS, NULL)
GETTER(const char *, smartcube_device_get_name, string, PROP_NAME, NULL)
GETTER(const char *, smartcube_device_get_protocol, string, PROP_PROTOCOL, NULL)
GETTER(SmartcubeKind, smartcube_device_get_kind, enum, PROP_KIND, 0)
GETTER(const char *, smartcube_device_get_model, string, PROP_MODEL, NULL)
GETTER(const char *, smartcube_device_get_firmware, string, PROP_FIRMWARE, NULL)
GETTER(const char *, smartcube_device_get_puzzle, string, PROP_PUZZLE, NULL)
GETTER(const char *, smartcube_device_get_status, string, PROP_STATUS, NULL)
GETTER(SmartcubeStatus, smartcube_device_get_status_code, enum, PROP_STATUS_CODE, 0)
GETTER(const char *, smartcube_device_get_last_error, string, PROP_LAST_ERROR, NULL)
GETTER(gboolean, smartcube_device_get_known, boolean, PROP_KNOWN, FALSE)
GETTER(gboolean, smartcube_device_get_doubtful, boolean, PROP_DOUBTFUL, FALSE)
GETTER(int, smartcube_device_get_battery, int, PROP_BATTERY, -1)
GETTER(const char *const *, smartcube_device_get_capabilities, boxed, PROP_CAPABILITIES, NULL)
GETTER(GVariant *, smartcube_device_get_statistics, variant, PROP_STATISTICS, NULL)
GETTER(const char *, smartcube_device_get_phase, string, PROP_PHASE, NULL)
GETTER(SmartcubePhase, smartcube_device_get_phase_code, enum, PROP_PHASE_CODE, -1)
GETTER(guint, smartcube_device_get_last_result, uint, PROP_LAST_RESULT, 0)
GETTER(guint, smartcube_device_get_move_count, uint, PROP_MOVE_COUNT, 0)
GETTER(int, smartcube_device_get_clock_rate, int, PROP_CLOCK_RATE, 0)
/* clang-format on */

const SmartcubeState *smartcube_device_get_state(SmartcubeDevice *self)
{
    g_return_val_if_fail(SMARTCUBE_IS_DEVICE(self), NULL);

    if (!self->has_state || (self->state.plain.cube.puzzle != SC_PUZZLE_3X3X3 && !self->any_puzzle))
        return NULL;
    return &self->state;
}

/* SPDX-License-Identifier: MIT */
/* The text commands. */

#include "sim/commands.h"

#include <math.h>

#include "base/error.h"
#include "base/hex.h"
#include "cube/facelets.h"

#define DEFAULT_WAIT_US 30000000
#define ANY G_MAXUINT

/* What a command acts on. */
typedef enum {
    ON_WORLD,
    ON_EITHER,
    ON_DEVICE,
    ON_VIRTUAL,
    ON_PUZZLE,
    ON_TIMER,
    ON_REPLAY,
} Target;

typedef struct {
    ScWorld *world;
    ScWorldDevice *device;
    ScPeripheral *peripheral;
    char **args;
    double rate_hz; /* 0 if none was given */
    ScOutcome *outcome;
} Call;

typedef struct {
    const char *name;
    Target target;
    guint min_args, max_args;
    gboolean (*run)(Call *call, GError **error);
    const char *usage;
    const char *summary;
} Command;

static const char *yes_no(gboolean yes)
{
    return yes ? "yes" : "no";
}

static void answer_word(Call *call, const char *word)
{
    GString *value = call->outcome->value;

    g_string_append_printf(value, "%s%s", value->len ? " " : "", word);
}

static gboolean answer_address(Call *call, const ScWorldDevice *device)
{
    if (device)
        answer_word(
            call, sc_address_format(&sc_peripheral_peer(device->peripheral)->advert.address).text);
    return device != NULL;
}

static gboolean get_count(Call *call, gint32 min, gint32 max, guint *count, GError **error)
{
    return sc_parse_number(call->args[0], min, max, (gint32 *) count, error);
}

static gboolean run_add(Call *call, GError **error)
{
    g_autofree char *description = g_strjoinv(" ", call->args);

    return answer_address(call, sc_world_add_virtual(call->world, description, error));
}

static gboolean run_replay(Call *call, GError **error)
{
    g_autofree char *description = g_strjoinv(" ", call->args);

    return answer_address(call, sc_world_add_replay(call->world, description, error));
}

static gboolean run_remove(Call *call, GError **error)
{
    sc_world_remove(call->world, g_steal_pointer(&call->device));
    return TRUE;
}

static gboolean run_list(Call *call, GError **error)
{
    for (guint i = 0; i < call->world->devices->len; i++)
        answer_address(call, call->world->devices->pdata[i]);
    return TRUE;
}

static gboolean run_play(Call *call, GError **error)
{
    sc_replay_play(sc_peripheral_replay(call->peripheral), g_get_monotonic_time());
    return TRUE;
}

static gboolean run_turn(Call *call, GError **error)
{
    g_autoptr(GByteArray) moves = g_byte_array_new();
    g_autofree char *text = g_strjoinv(" ", call->args);

    if (!sc_parse_moves(text, moves, error))
        return FALSE;
    if (call->rate_hz > 0)
        return sc_hands_turn_at_rate(call->device->hands, moves, call->rate_hz, error);
    g_string_printf(call->outcome->value, "%" G_GINT64_FORMAT,
                    sc_hands_turn_now(call->device->hands, moves));
    return TRUE;
}

static gboolean run_scramble(Call *call, GError **error)
{
    g_autoptr(GByteArray) moves = g_byte_array_new();
    guint count;

    if (!get_count(call, 1, SC_HANDS_MAX_MOVES, &count, error))
        return FALSE;
    sc_hands_choose_moves(call->device->hands, count, moves);
    for (guint i = 0; i < count; i++)
        answer_word(call, sc_move_name(moves->data[i]));
    if (call->rate_hz > 0)
        return sc_hands_turn_at_rate(call->device->hands, moves, call->rate_hz, error);
    sc_hands_turn_now(call->device->hands, moves);
    return TRUE;
}

static gboolean run_stop(Call *call, GError **error)
{
    sc_hands_stop(call->device->hands);
    return TRUE;
}

static gboolean parse_orientation(char **args, ScQuat *q, GError **error)
{
    static const char *const axes[] = { "x", "y", "z", NULL };
    double degrees;
    int axis;

    if (g_strv_length(args) == 4) {
        return sc_parse_real(args[0], -1, 1, &q->w, error) &&
               sc_parse_real(args[1], -1, 1, &q->x, error) &&
               sc_parse_real(args[2], -1, 1, &q->y, error) &&
               sc_parse_real(args[3], -1, 1, &q->z, error) &&
               (sc_quat_normalize(q) ||
                sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the quaternion's length is not 1"));
    }
    if (args[2])
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a quaternion has four numbers");
    axis = sc_parse_word(args[0], axes, error);
    if (axis < 0 || !sc_parse_real(args[1], -360, 360, &degrees, error))
        return FALSE;
    *q = sc_quat_from_axis(axis == 0, axis == 1, axis == 2, degrees * M_PI / 180);
    return TRUE;
}

static gboolean run_hold(Call *call, GError **error)
{
    ScQuat orientation = SC_QUAT_IDENTITY;

    if (!parse_orientation(call->args, &orientation, error))
        return FALSE;
    sc_persona_hold(sc_peripheral_persona(call->peripheral), orientation);
    return TRUE;
}

static gboolean run_battery(Call *call, GError **error)
{
    guint percent;

    if (!get_count(call, 0, 100, &percent, error))
        return FALSE;
    sc_persona_set_battery(sc_peripheral_persona(call->peripheral), percent,
                           g_get_monotonic_time());
    return TRUE;
}

static gboolean run_timer(Call *call, GError **error)
{
    /* In the order of ScTimerPhase. */
    static const char *const phases[] = {
        "idle", "hands-on", "ready", "running", "stopped", "inspection", NULL,
    };
    int phase = sc_parse_word(call->args[0], phases, error);
    gint32 result_ms = 0;

    if (phase < 0 ||
        (call->args[1] && !sc_parse_number(call->args[1], 0, G_MAXINT32, &result_ms, error)))
        return FALSE;
    sc_peripheral_set_awake(call->peripheral, TRUE);
    sc_persona_set_phase(sc_peripheral_persona(call->peripheral), phase, result_ms,
                         g_get_monotonic_time());
    return TRUE;
}

static gboolean run_state(Call *call, GError **error)
{
    const ScState *state = sc_persona_state(sc_peripheral_persona(call->peripheral));

    answer_word(call, sc_facelets_from_cube(&state->cube).text);
    return TRUE;
}

static gboolean run_status(Call *call, GError **error)
{
    ScRadio *radio = call->world->radio;
    const ScPeripheralStatus *status;

    if (radio->is_scanning)
        answer_word(call, radio->is_scanning(radio) ? "scanning=yes" : "scanning=no");
    if (!call->device)
        return TRUE;

    status = sc_peripheral_status(call->peripheral);
    answer_word(call, status->connected ? "connected=yes" : "connected=no");
    g_string_append_printf(call->outcome->value,
                           " subscribed=%s awake=%s foreign=%s"
                           " attempts=%" G_GUINT64_FORMAT " connections=%" G_GUINT64_FORMAT
                           " writes=%" G_GUINT64_FORMAT " reads=%" G_GUINT64_FORMAT
                           " notifications=%" G_GUINT64_FORMAT,
                           yes_no(status->subscriptions > 0), yes_no(status->awake),
                           yes_no(status->foreign), status->attempts, status->connections,
                           status->writes, status->reads, status->notifications);
    return TRUE;
}

static gboolean run_wait(Call *call, GError **error)
{
    ScOutcome *outcome = call->outcome;

    outcome->wait_us = DEFAULT_WAIT_US;
    if (call->args[1] && !sc_parse_duration(call->args[1], TRUE, &outcome->wait_us, error))
        return FALSE;
    return sc_condition_parse(call->world, call->device, call->args[0], &outcome->condition, error);
}

static gboolean run_pause(Call *call, GError **error)
{
    return sc_parse_duration(call->args[0], TRUE, &call->outcome->wait_us, error);
}

static gboolean run_faults(Call *call, GError **error)
{
    g_autofree char *list = g_strjoinv(",", call->args);
    ScSetup setup = *sc_peripheral_setup(call->peripheral);

    if (g_ascii_strcasecmp(list, "none") == 0) {
        setup.trouble = (ScTrouble){ 0 };
        sc_faults_lose_next(sc_peripheral_faults(call->peripheral), 0);
        sc_faults_ignore_next(sc_peripheral_faults(call->peripheral), 0);
    } else if (!sc_settings_parse(sc_trouble_settings, &setup, list, error)) {
        return FALSE;
    }
    sc_peripheral_set_trouble(call->peripheral, &setup.trouble);
    return TRUE;
}

static gboolean drop_next(Call *call, void (*drop)(ScFaults *, guint), GError **error)
{
    guint count;

    if (!get_count(call, 0, G_MAXINT32, &count, error))
        return FALSE;
    drop(sc_peripheral_faults(call->peripheral), count);
    return TRUE;
}

static gboolean run_lose(Call *call, GError **error)
{
    return drop_next(call, sc_faults_lose_next, error);
}

static gboolean run_ignore(Call *call, GError **error)
{
    return drop_next(call, sc_faults_ignore_next, error);
}

static gboolean run_refuse(Call *call, GError **error)
{
    ScTrouble trouble = sc_peripheral_setup(call->peripheral)->trouble;

    if (!get_count(call, 0, G_MAXINT32, &trouble.refusals, error))
        return FALSE;
    sc_peripheral_set_trouble(call->peripheral, &trouble);
    return TRUE;
}

static gboolean run_drop(Call *call, GError **error)
{
    sc_peripheral_drop_link(call->peripheral);
    return TRUE;
}

static gboolean run_sleep(Call *call, GError **error)
{
    sc_peripheral_set_awake(call->peripheral, FALSE);
    return TRUE;
}

static gboolean run_wake(Call *call, GError **error)
{
    sc_peripheral_set_awake(call->peripheral, TRUE);
    return TRUE;
}

static gboolean run_foreign(Call *call, GError **error)
{
    int on = sc_parse_word(call->args[0], (const char *const[]){ "off", "on", NULL }, error);

    if (on >= 0)
        sc_peripheral_set_foreign(call->peripheral, on);
    return on >= 0;
}

/* The index of the optional second argument among two words; -1 after an error. */
static int get_manner(Call *call, const char *usual, const char *other, GError **error)
{
    const char *const words[] = { usual, other, NULL };

    return call->args[1] ? sc_parse_word(call->args[1], words, error) : 0;
}

static gboolean run_crowd(Call *call, GError **error)
{
    int passing = get_manner(call, "steady", "passing", error);

    if (passing < 0 || !get_count(call, 0, SC_AIR_MAX_CROWD, &call->world->air.crowd_size, error))
        return FALSE;
    call->world->air.crowd_passing = passing;
    return TRUE;
}

static gboolean check_subscribed(Call *call, GError **error)
{
    return sc_peripheral_status(call->peripheral)->subscriptions > 0 ||
           sc_fail(error, SC_ERROR_NOT_READY, "no host has subscribed");
}

static gboolean run_flood(Call *call, GError **error)
{
    int repeat = get_manner(call, "junk", "repeat", error);
    guint count;

    if (repeat < 0 || !get_count(call, 1, G_MAXINT32, &count, error) ||
        !check_subscribed(call, error))
        return FALSE;
    sc_hands_flood(call->device->hands, count, repeat, call->rate_hz);
    return TRUE;
}

static gboolean run_send(Call *call, GError **error)
{
    guint8 data[SC_VALUE_MAX_SIZE];
    gssize length = sc_hex_decode(call->args[0], data, sizeof data);

    if (length < 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a packet is at most %d bytes in hex",
                       SC_VALUE_MAX_SIZE);
    if (!check_subscribed(call, error))
        return FALSE;
    sc_peripheral_inject(call->peripheral, data, length);
    return TRUE;
}

static gboolean beyond_radio(GError **error)
{
    return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "only the stand-in BlueZ can do that");
}

static gboolean run_vanish(Call *call, GError **error)
{
    ScRadio *radio = call->world->radio;

    if (!radio->forget)
        return beyond_radio(error);
    radio->forget(radio, &sc_peripheral_peer(call->peripheral)->advert.address);
    return TRUE;
}

static gboolean run_adapter(Call *call, GError **error)
{
    ScRadio *radio = call->world->radio;
    char **args = call->args;
    int index = 0;

    if (!radio->control_adapter)
        return beyond_radio(error);
    if (args[1] && !sc_parse_adapter(*args++, &index, error))
        return FALSE;
    return radio->control_adapter(radio, index, *args, error);
}

static gboolean run_bluez(Call *call, GError **error)
{
    g_autofree char *action = g_strjoinv(",", call->args);
    ScRadio *radio = call->world->radio;

    return radio->control_service ? radio->control_service(radio, action, error)
                                  : beyond_radio(error);
}

static gboolean run_quit(Call *call, GError **error)
{
    call->outcome->quit = TRUE;
    return TRUE;
}

static gboolean run_help(Call *call, GError **error);

/* A command takes a rate if its usage ends so. */
#define RATE " [rate=HZ]"

static const Command commands[] = {
    { "add", ON_WORLD, 1, ANY, run_add, "MODEL[,SETTING...]", "add a virtual device" },
    { "replay", ON_WORLD, 1, ANY, run_replay, "FILE[,SETTING...]", "add a recorded device" },
    { "remove", ON_DEVICE, 0, 0, run_remove, "", "take the device away" },
    { "list", ON_WORLD, 0, 0, run_list, "", "the devices' addresses" },
    { "play", ON_REPLAY, 0, 0, run_play, "", "let a held replay go" },
    { "turn", ON_PUZZLE, 1, ANY, run_turn, "MOVE..." RATE, "turn faces; R+L' is two at once" },
    { "scramble", ON_PUZZLE, 1, 1, run_scramble, "COUNT" RATE, "make random quarter turns" },
    { "stop", ON_DEVICE, 0, 0, run_stop, "", "end turning and flooding" },
    { "hold", ON_PUZZLE, 2, 4, run_hold, "x|y|z DEGREES, or W X Y Z", "set the orientation" },
    { "battery", ON_VIRTUAL, 1, 1, run_battery, "PERCENT", "set the battery level" },
    { "timer", ON_TIMER, 1, 2, run_timer, "PHASE [MILLISECONDS]", "set a timer's phase" },
    { "state", ON_PUZZLE, 0, 0, run_state, "", "the true state, as facelets" },
    { "status", ON_EITHER, 0, 0, run_status, "", "the link's state and counts" },
    { "wait", ON_EITHER, 1, 2, run_wait, "CONDITION [SECONDS]", "wait, as until subscribed" },
    { "pause", ON_WORLD, 1, 1, run_pause, "SECONDS", "let time pass" },
    { "faults", ON_DEVICE, 1, ANY, run_faults, "SETTING...|none", "change the faults" },
    { "lose", ON_DEVICE, 1, 1, run_lose, "COUNT", "lose the next packets" },
    { "ignore", ON_DEVICE, 1, 1, run_ignore, "COUNT", "ignore the next writes" },
    { "refuse", ON_DEVICE, 1, 1, run_refuse, "COUNT", "refuse the next connections" },
    { "drop", ON_DEVICE, 0, 0, run_drop, "", "break the link" },
    { "sleep", ON_DEVICE, 0, 0, run_sleep, "", "sleep until woken or turned" },
    { "wake", ON_DEVICE, 0, 0, run_wake, "", "wake up" },
    { "foreign", ON_DEVICE, 1, 1, run_foreign, "on|off", "another host holds the device" },
    { "flood", ON_DEVICE, 1, 2, run_flood, "COUNT [junk|repeat]" RATE, "send many packets" },
    { "send", ON_DEVICE, 1, 1, run_send, "HEX", "send one packet" },
    { "crowd", ON_WORLD, 1, 2, run_crowd, "COUNT [steady|passing]", "unrelated devices advertise" },
    { "vanish", ON_DEVICE, 0, 0, run_vanish, "", "BlueZ removes the device's object" },
    { "adapter", ON_WORLD, 1, 2, run_adapter, "[hciN] ACTION",
      "on, off, block, unblock, unplug, plug" },
    { "bluez", ON_WORLD, 1, ANY, run_bluez, "ACTION|KEY=VALUE...", "start, stop, restart, crash" },
    { "help", ON_WORLD, 0, 1, run_help, "[COMMAND]", "list the commands, or explain one" },
    { "quit", ON_WORLD, 0, 0, run_quit, "", "end the simulator" },
};

static const Command *find_command(const char *name, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_ascii_strcasecmp(commands[i].name, name) == 0)
            return &commands[i];
    }
    sc_fail(error, SC_ERROR_NOT_FOUND, "no command \"%s\"; try help", name);
    return NULL;
}

static char *format_usage(const Command *command)
{
    return g_strchomp(g_strdup_printf(
        "%s %s%s", command->name, command->target == ON_WORLD ? "" : "[DEVICE] ", command->usage));
}

static gboolean run_help(Call *call, GError **error)
{
    g_autofree char *usage = NULL;
    const Command *command;

    if (!call->args[0]) {
        for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
            answer_word(call, commands[i].name);
        return TRUE;
    }
    command = find_command(call->args[0], error);
    if (!command)
        return FALSE;
    usage = format_usage(command);
    g_string_printf(call->outcome->value, "%s: %s", usage, command->summary);
    return TRUE;
}

char *sc_commands_describe(void)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *usage = format_usage(&commands[i]);

        g_string_append_printf(text, "  %-46s %s\n", usage, commands[i].summary);
    }
    return g_string_free(text, FALSE);
}

static gboolean check_kind(ScPeripheral *peripheral, Target target, GError **error)
{
    const ScPersonaModel *model = sc_peripheral_model(peripheral);

    if (target == ON_EITHER || target == ON_DEVICE)
        return TRUE;
    if (target == ON_REPLAY)
        return !model || sc_fail(error, SC_ERROR_NOT_SUPPORTED, "the device is not a replay");
    if (!model)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "a replay does only what was recorded");
    if (target != ON_VIRTUAL && (target == ON_TIMER) != sc_persona_model_is_timer(model))
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s is not a %s", model->id,
                       target == ON_TIMER ? "timer" : "cube");
    return TRUE;
}

static gboolean take_device(Call *call, Target target, GError **error)
{
    const char *word = NULL;

    if (target == ON_WORLD)
        return TRUE;
    if (call->args[0] && sc_world_is_device_word(call->args[0]))
        word = *call->args++;
    else if (target == ON_EITHER && call->world->devices->len != 1)
        return TRUE;

    call->device = sc_world_find(call->world, word, error);
    if (!call->device)
        return FALSE;
    call->peripheral = call->device->peripheral;
    return check_kind(call->peripheral, target, error);
}

gboolean sc_command_run(ScWorld *world, char **words, ScOutcome *outcome, GError **error)
{
    const Command *command = find_command(words[0], error);
    g_autofree char **args = g_new0(char *, g_strv_length(words));
    Call call = { .world = world, .args = args, .outcome = outcome };
    guint n_args = 0;

    if (!command)
        return FALSE;
    for (char **word = words + 1; *word; word++) {
        if (g_ascii_strncasecmp(*word, "rate=", 5) != 0 || !g_str_has_suffix(command->usage, RATE))
            args[n_args++] = *word;
        else if (!sc_parse_real(*word + 5, 0.01, 1e6, &call.rate_hz, error))
            return FALSE;
    }
    if (!take_device(&call, command->target, error))
        return FALSE;

    n_args = g_strv_length(call.args);
    if (n_args < command->min_args || n_args > command->max_args) {
        g_autofree char *usage = format_usage(command);

        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "usage: %s", usage);
    }
    if (!command->run(&call, error))
        return FALSE;
    if (call.device)
        sc_peripheral_update(call.peripheral);
    return TRUE;
}

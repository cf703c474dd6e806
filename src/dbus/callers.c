/* SPDX-License-Identifier: MIT */
/* Who is calling, and whether they may. */

#include "dbus/callers.h"

#include <string.h>

#include "base/alarm.h"
#include "dbus/reply.h"

#define MANAGE_ACTION "org.smartcubed.manage"
#define MAX_WAITING_CALLS 256 /* for each caller; the bus limits the callers of each user */
#define MAX_ARGUMENT_SIZE 8192
#define POLKIT_TIMEOUT_US SC_MS(10000)
#define PASSWORD_TIMEOUT_US SC_MS(120000)
#define POLKIT_ALLOW_USER_INTERACTION 1

/* How long a call may wait for descriptors in transit to be collected, and how often it looks. */
#define COLLECTION_TIMEOUT_US SC_MS(5000)
#define COLLECTION_POLL_US SC_MS(100)

#define LOG_BUDGET 10
#define LOG_PERIOD_US (600 * (gint64) G_USEC_PER_SEC)

struct ScCallers {
    sd_bus *bus;
    ScBacklog *backlog;
    gboolean guarded;
    void (*left)(const ScCaller *caller, void *data);
    void *data;
    GHashTable *by_name;
    ScAlarm *resume; /* set while calls wait for descriptors */
    gint64 log_since_us;
    guint log_count;
};

typedef struct {
    sd_bus_message *call;
    const ScBusMethod *method;
    void *data; /* NULL once withdrawn */
    gboolean allowed;
    gint64 deadline_us;
} Waiting;

typedef struct {
    ScCaller public; /* without a recipient until we know its user */
    ScCallers *callers;
    sd_bus_slot *watch;
    sd_bus_slot *question; /* to the bus for its user, or to polkit about its first waiting call */
    GQueue waiting;
} Caller;

static void serve(Caller *caller);

/* For a refusal that the caller will not see. */
static void log_refusal(Caller *caller, sd_bus_message *call, const char *why)
{
    ScCallers *callers = caller->callers;
    gint64 now_us = g_get_monotonic_time();

    if (!callers->log_count || now_us - callers->log_since_us > LOG_PERIOD_US) {
        callers->log_since_us = now_us;
        callers->log_count = 0;
    }
    if (callers->log_count == LOG_BUDGET)
        return;

    callers->log_count++;
    g_warning("refused %s from %s: %s%s", sd_bus_message_get_member(call), caller->public.name, why,
              callers->log_count == LOG_BUDGET ? " (the log will skip these for a while)" : "");
}

static void refuse_first(Caller *caller, ScError code, const char *why)
{
    g_autofree Waiting *first = g_queue_pop_head(&caller->waiting);
    g_autoptr(sd_bus_message) call = first->call;

    if (!sd_bus_message_get_expect_reply(call))
        log_refusal(caller, call, why);
    sc_refuse(call, code, why);
}

static void run_first(Caller *caller)
{
    g_autofree Waiting *first = g_queue_pop_head(&caller->waiting);
    g_autoptr(sd_bus_message) call = first->call;
    g_autoptr(GError) error = NULL;
    int fd;

    if (!first->data) {
        sc_refuse(call, SC_ERROR_NOT_FOUND, "the device is gone");
    } else if (first->method->run) {
        first->method->run(call, &caller->public, first->data);
    } else {
        fd = first->method->open(&caller->public, first->data, &error);
        if (fd < 0)
            sc_reply(call, error);
        else
            sc_recipient_hand_over(caller->public.recipient, call, fd);
    }
}

static void caller_free(gpointer data)
{
    Caller *caller = data;

    while (caller->waiting.length)
        refuse_first(caller, SC_ERROR_CANCELLED, "the call was cut short");
    sc_bus_cancel(&caller->watch);
    sc_bus_cancel(&caller->question);
    g_clear_pointer(&caller->public.recipient, sc_recipient_free);
    g_free(caller->public.name);
    g_free(caller);
}

/* One that did not wait for its answers can no longer be checked, but may not need to be. */
static void forget(Caller *caller)
{
    ScCallers *callers = caller->callers;
    Waiting *first;

    while ((first = g_queue_peek_head(&caller->waiting))) {
        if (!callers->guarded && first->method->run) {
            run_first(caller);
            continue;
        }
        if (callers->guarded && first->method->right == SC_RIGHT_MANAGE)
            log_refusal(caller, first->call,
                        "it left the bus before it could be authorised; a caller must wait for "
                        "the reply, as with dbus-send --print-reply");
        sd_bus_message_unref(first->call);
        g_free(g_queue_pop_head(&caller->waiting));
    }
    callers->left(&caller->public, callers->data);
    g_hash_table_remove(callers->by_name, caller->public.name);
}

static void ask(Caller *caller, sd_bus_message *question, sd_bus_message_handler_t answered,
                uint64_t timeout_us)
{
    sd_bus_call_async(caller->callers->bus, &caller->question, question, answered, caller,
                      timeout_us);
}

static int on_polkit_answer(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    Caller *caller = data;
    Waiting *first = g_queue_peek_head(&caller->waiting);

    sc_bus_cancel(&caller->question);
    if (sc_bus_error_text(reply) ||
        sd_bus_message_enter_container(reply, SD_BUS_TYPE_STRUCT, "bba{ss}") <= 0 ||
        sd_bus_message_read(reply, "b", &first->allowed) <= 0)
        refuse_first(caller, SC_ERROR_NOT_AUTHORIZED,
                     "only root may do that, since polkit does not answer");
    else if (!first->allowed)
        refuse_first(caller, SC_ERROR_NOT_AUTHORIZED,
                     "only root, or the user at this machine's screen, may do that "
                     "(polkit action " MANAGE_ACTION ")");
    serve(caller);
    return 0;
}

static void ask_polkit(Caller *caller, sd_bus_message *call)
{
    gboolean interactive = sd_bus_message_get_allow_interactive_authorization(call) > 0;
    g_autoptr(sd_bus_message) question = NULL;

    sd_bus_message_new_method_call(caller->callers->bus, &question, "org.freedesktop.PolicyKit1",
                                   "/org/freedesktop/PolicyKit1/Authority",
                                   "org.freedesktop.PolicyKit1.Authority", "CheckAuthorization");
    sd_bus_message_append(question, "(sa{sv})sa{ss}us", "system-bus-name", 1, "name", "s",
                          caller->public.name, MANAGE_ACTION, 0,
                          interactive ? POLKIT_ALLOW_USER_INTERACTION : 0, "");
    ask(caller, question, on_polkit_answer, interactive ? PASSWORD_TIMEOUT_US : POLKIT_TIMEOUT_US);
}

static void serve(Caller *caller)
{
    ScCallers *callers = caller->callers;

    while (caller->public.recipient && !caller->question && caller->waiting.length) {
        const Waiting *first = g_queue_peek_head(&caller->waiting);
        g_autoptr(GError) error = NULL;

        if (callers->guarded && first->method->right == SC_RIGHT_MANAGE &&
            caller->public.user != 0 && !first->allowed) {
            ask_polkit(caller, first->call);
            return;
        }
        if (first->method->run || sc_recipient_takes_descriptor(caller->public.recipient, &error)) {
            run_first(caller);
        } else if (g_get_monotonic_time() > first->deadline_us) {
            refuse_first(caller, error->code, error->message);
        } else {
            if (!sc_alarm_is_set(callers->resume))
                sc_alarm_set_in(callers->resume, COLLECTION_POLL_US);
            return;
        }
    }
}

static void serve_all(void *data)
{
    ScCallers *callers = data;
    GHashTableIter iter;
    gpointer caller;

    g_hash_table_iter_init(&iter, callers->by_name);
    while (g_hash_table_iter_next(&iter, NULL, &caller))
        serve(caller);
}

static int on_user(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    Caller *caller = data;
    guint32 user;

    sc_bus_cancel(&caller->question);
    if (sc_bus_error_text(reply) || sd_bus_message_read(reply, "u", &user) <= 0) {
        forget(caller); /* it has left already */
        return 0;
    }

    caller->public.user = user;
    caller->public.recipient =
        sc_recipient_new(caller->callers->backlog, caller->public.name, user);
    serve(caller);
    return 0;
}

static int on_owner_changed(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    if (sc_bus_is_sender_of(signal))
        forget(data);
    return 0;
}

/* Left to itself, sd-bus would close the connection when the bus refuses a match. */
static int on_watching(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    Caller *caller = data;

    if (sc_bus_error_text(reply)) {
        while (caller->waiting.length)
            refuse_first(caller, SC_ERROR_LIMIT_EXCEEDED, "there are too many callers");
        forget(caller);
    }
    return 0;
}

static Caller *caller_new(ScCallers *callers, const char *name)
{
    Caller *caller = g_new0(Caller, 1);
    g_autoptr(sd_bus_message) question = NULL;
    g_autofree char *rule = g_strdup_printf(
        "type='signal',sender='" SC_DBUS_NAME "',member='NameOwnerChanged',arg0='%s'", name);

    caller->callers = callers;
    caller->public.name = g_strdup(name);
    g_hash_table_insert(callers->by_name, caller->public.name, caller);

    /* In this order: if it leaves before the watch is in place, the lookup fails. */
    sd_bus_add_match_async(callers->bus, &caller->watch, rule, on_owner_changed, on_watching,
                           caller);
    sd_bus_message_new_method_call(callers->bus, &question, SC_DBUS_NAME, SC_DBUS_PATH,
                                   SC_DBUS_NAME, "GetConnectionUnixUser");
    sd_bus_message_append(question, "s", name);
    ask(caller, question, on_user, UINT64_MAX);
    return caller;
}

/*
 * Any call can carry descriptors, whatever its signature, and sd-bus neither tells of them nor
 * closes them while the message lives. So what we keep is a copy, to which a reply can be made
 * just as well. Our methods take only strings. NULL if one is too long, or is not text.
 */
static sd_bus_message *copy_call(sd_bus_message *call)
{
    g_autoptr(sd_bus_message) copy = NULL;
    const char *argument;
    uint64_t serial = 0;

    sd_bus_message_new_method_call(
        sd_bus_message_get_bus(call), &copy, NULL, sd_bus_message_get_path(call),
        sd_bus_message_get_interface(call), sd_bus_message_get_member(call));
    sd_bus_message_set_sender(copy, sd_bus_message_get_sender(call));
    sd_bus_message_set_expect_reply(copy, sd_bus_message_get_expect_reply(call));
    sd_bus_message_set_allow_interactive_authorization(
        copy, sd_bus_message_get_allow_interactive_authorization(call));
    while (sd_bus_message_at_end(call, TRUE) == 0) {
        if (sd_bus_message_read(call, "s", &argument) <= 0 || strlen(argument) > MAX_ARGUMENT_SIZE)
            return NULL;
        sd_bus_message_append(copy, "s", argument);
    }

    sd_bus_message_get_cookie(call, &serial);
    if (sd_bus_message_seal(copy, serial, 0) < 0 || sd_bus_message_rewind(copy, TRUE) < 0)
        return NULL;
    return g_steal_pointer(&copy);
}

void sc_callers_accept(ScCallers *callers, sd_bus_message *call, const ScBusMethod *method,
                       void *data)
{
    const char *name = sd_bus_message_get_sender(call);
    Caller *caller = g_hash_table_lookup(callers->by_name, name);
    g_autoptr(sd_bus_message) copy = copy_call(call);
    Waiting *waiting;

    if (!copy) {
        sc_refuse(call, SC_ERROR_INVALID_ARGUMENT,
                  "an argument is not text, or has over " G_STRINGIFY(MAX_ARGUMENT_SIZE) " bytes");
        return;
    }
    if (!caller)
        caller = caller_new(callers, name);
    if (caller->waiting.length == MAX_WAITING_CALLS) {
        sc_refuse(call, SC_ERROR_LIMIT_EXCEEDED, "too many calls are waiting");
        return;
    }

    waiting = g_new(Waiting, 1);
    *waiting = (Waiting){ g_steal_pointer(&copy), method, data,
                          .deadline_us = g_get_monotonic_time() + COLLECTION_TIMEOUT_US };
    g_queue_push_tail(&caller->waiting, waiting);
    serve(caller);
}

void sc_callers_withdraw(ScCallers *callers, const void *data)
{
    GHashTableIter iter;
    gpointer caller;

    g_hash_table_iter_init(&iter, callers->by_name);
    while (g_hash_table_iter_next(&iter, NULL, &caller)) {
        for (GList *link = ((Caller *) caller)->waiting.head; link; link = link->next) {
            Waiting *waiting = link->data;

            if (waiting->data == data)
                waiting->data = NULL;
        }
    }
}

void sc_callers_resume(ScCallers *callers)
{
    if (sc_alarm_is_set(callers->resume))
        sc_alarm_set(callers->resume, 0);
}

ScCallers *sc_callers_new(sd_bus *bus, ScBacklog *backlog, gboolean guarded,
                          void (*left)(const ScCaller *caller, void *data), void *data)
{
    ScCallers *callers = g_new(ScCallers, 1);

    *callers = (ScCallers){
        .bus = bus, .backlog = backlog, .guarded = guarded, .left = left, .data = data
    };
    callers->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, caller_free);
    callers->resume = sc_alarm_new(serve_all, callers);
    return callers;
}

void sc_callers_free(ScCallers *callers)
{
    g_hash_table_unref(callers->by_name);
    sc_alarm_free(callers->resume);
    g_free(callers);
}

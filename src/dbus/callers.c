/* SPDX-License-Identifier: MIT */
/* Who is calling, and whether they may. */

#include "dbus/callers.h"

#include "base/error.h"
#include "dbus/reply.h"

#define MANAGE_ACTION "org.smartcubed.manage"
#define MAX_WAITING_CALLS 256 /* for each caller; the bus limits the callers of each user */
#define LOOKUP_TIMEOUT_MS 10000
#define PASSWORD_TIMEOUT_MS 120000
#define POLKIT_ALLOW_USER_INTERACTION 1

struct ScCallers {
    GDBusConnection *connection;
    gboolean guarded;
    void (*left)(const char *name, void *data);
    void *data;
    GHashTable *by_name;
};

typedef struct {
    GClosure closure;
    ScCallers *callers;
    const ScMethod *method;
} Handler;

typedef struct {
    GDBusMethodInvocation *call;
    GDBusInterfaceSkeleton *skeleton;
    const ScMethod *method;
    void *data;
} Waiting;

typedef struct {
    ScCallers *callers;
    char *name;
    guint watch;
    GCancellable *cancellable;
    uid_t user;
    gboolean asking; /* the bus for its user, or polkit about its first waiting call */
    GQueue waiting;
} Caller;

static void serve(Caller *caller);

static void refuse(GDBusMethodInvocation *call, ScError code, const char *why)
{
    g_autoptr(GError) error = g_error_new_literal(SC_ERROR, code, why);

    sc_reply(call, error);
}

static void refuse_first(Caller *caller, ScError code, const char *why)
{
    g_autofree Waiting *first = g_queue_pop_head(&caller->waiting);

    refuse(first->call, code, why);
    g_object_unref(first->skeleton);
}

static void run_first(Caller *caller)
{
    g_autofree Waiting *first = g_queue_pop_head(&caller->waiting);

    if (g_dbus_interface_skeleton_get_connection(first->skeleton))
        first->method->run(first->call, caller->user, first->data);
    else
        refuse(first->call, SC_ERROR_NOT_FOUND, "the device is gone");
    g_object_unref(first->skeleton);
}

static void caller_free(gpointer data)
{
    Caller *caller = data;

    while (caller->waiting.length)
        refuse_first(caller, SC_ERROR_CANCELLED, "the call was cut short");
    g_cancellable_cancel(caller->cancellable);
    g_object_unref(caller->cancellable);
    g_dbus_connection_signal_unsubscribe(caller->callers->connection, caller->watch);
    g_free(caller->name);
    g_free(caller);
}

/* One that did not wait for its answers can no longer be checked, but may not need to be. */
static void forget(Caller *caller)
{
    while (!caller->callers->guarded && caller->waiting.length)
        run_first(caller);
    caller->callers->left(caller->name, caller->callers->data);
    g_hash_table_remove(caller->callers->by_name, caller->name);
}

static void on_polkit_answer(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) answer =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(source), result, &error);
    Caller *caller = data;
    gboolean allowed = FALSE;

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    if (answer)
        g_variant_get(answer, "((bba{ss}))", &allowed, NULL, NULL);
    if (allowed)
        run_first(caller);
    else if (answer)
        refuse_first(caller, SC_ERROR_NOT_AUTHORIZED,
                     "only root, or the user at this machine's screen, may do that "
                     "(polkit action " MANAGE_ACTION ")");
    else
        refuse_first(caller, SC_ERROR_NOT_AUTHORIZED,
                     "only root may do that, since polkit does not answer");
    caller->asking = FALSE;
    serve(caller);
}

static void ask_polkit(Caller *caller, GDBusMethodInvocation *call)
{
    gboolean interactive = g_dbus_message_get_flags(g_dbus_method_invocation_get_message(call)) &
                           G_DBUS_MESSAGE_FLAGS_ALLOW_INTERACTIVE_AUTHORIZATION;

    caller->asking = TRUE;
    g_dbus_connection_call(
        caller->callers->connection, "org.freedesktop.PolicyKit1",
        "/org/freedesktop/PolicyKit1/Authority", "org.freedesktop.PolicyKit1.Authority",
        "CheckAuthorization",
        g_variant_new_parsed("(('system-bus-name', {'name': <%s>}), %s, @a{ss} {}, %u, '')",
                             caller->name, MANAGE_ACTION,
                             interactive ? POLKIT_ALLOW_USER_INTERACTION : 0),
        G_VARIANT_TYPE("((bba{ss}))"), G_DBUS_CALL_FLAGS_NONE,
        interactive ? PASSWORD_TIMEOUT_MS : LOOKUP_TIMEOUT_MS, caller->cancellable,
        on_polkit_answer, caller);
}

static void serve(Caller *caller)
{
    while (!caller->asking && caller->waiting.length) {
        const Waiting *first = g_queue_peek_head(&caller->waiting);

        if (first->method->right == SC_RIGHT_WATCH || !caller->callers->guarded ||
            caller->user == 0)
            run_first(caller);
        else
            ask_polkit(caller, first->call);
    }
}

static void on_user(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) answer =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(source), result, &error);
    Caller *caller = data;
    guint32 user;

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    if (!answer) { /* it has left already */
        forget(caller);
        return;
    }

    g_variant_get(answer, "(u)", &user);
    caller->user = user;
    caller->asking = FALSE;
    serve(caller);
}

static void on_owner_changed(GDBusConnection *connection, const char *sender, const char *path,
                             const char *interface, const char *signal, GVariant *arguments,
                             gpointer data)
{
    Caller *caller = data;

    if (g_strcmp0(sender, "org.freedesktop.DBus") == 0)
        forget(caller);
}

static Caller *caller_new(ScCallers *callers, const char *name)
{
    Caller *caller = g_new0(Caller, 1);

    caller->callers = callers;
    caller->name = g_strdup(name);
    caller->cancellable = g_cancellable_new();
    caller->asking = TRUE;
    g_hash_table_insert(callers->by_name, caller->name, caller);

    /* In this order: if it leaves before the watch is in place, the lookup fails. */
    caller->watch = g_dbus_connection_signal_subscribe(
        callers->connection, "org.freedesktop.DBus", "org.freedesktop.DBus", "NameOwnerChanged",
        "/org/freedesktop/DBus", name, G_DBUS_SIGNAL_FLAGS_NONE, on_owner_changed, caller, NULL);
    g_dbus_connection_call(callers->connection, "org.freedesktop.DBus", "/org/freedesktop/DBus",
                           "org.freedesktop.DBus", "GetConnectionUnixUser",
                           g_variant_new("(s)", name), G_VARIANT_TYPE("(u)"),
                           G_DBUS_CALL_FLAGS_NONE, LOOKUP_TIMEOUT_MS, caller->cancellable, on_user,
                           caller);
    return caller;
}

/* A marshaller, since that alone fits every handle-... signal, whatever its further arguments. */
static void on_call(GClosure *closure, GValue *handled, guint n_values, const GValue *values,
                    gpointer hint, gpointer marshal_data)
{
    const Handler *handler = (Handler *) closure;
    GDBusMethodInvocation *call = g_value_get_object(&values[1]);
    const char *name = g_dbus_method_invocation_get_sender(call);
    Caller *caller = g_hash_table_lookup(handler->callers->by_name, name);
    Waiting *waiting;

    g_value_set_boolean(handled, TRUE);
    if (!caller)
        caller = caller_new(handler->callers, name);
    if (caller->waiting.length == MAX_WAITING_CALLS) {
        refuse(call, SC_ERROR_LIMIT_EXCEEDED, "too many calls are waiting");
        return;
    }

    waiting = g_new(Waiting, 1);
    *waiting = (Waiting){ call, g_value_dup_object(&values[0]), handler->method, closure->data };
    g_queue_push_tail(&caller->waiting, waiting);
    serve(caller);
}

void sc_callers_serve(ScCallers *callers, gpointer skeleton, const ScMethod *methods, void *data)
{
    for (const ScMethod *method = methods; method->signal; method++) {
        Handler *handler = (Handler *) g_closure_new_simple(sizeof *handler, data);

        handler->callers = callers;
        handler->method = method;
        g_closure_set_marshal(&handler->closure, on_call);
        g_signal_connect_closure(skeleton, method->signal, &handler->closure, FALSE);
    }
}

ScCallers *sc_callers_new(GDBusConnection *connection, gboolean guarded,
                          void (*left)(const char *name, void *data), void *data)
{
    ScCallers *callers = g_new(ScCallers, 1);

    *callers = (ScCallers){ connection, guarded, left, data,
                            g_hash_table_new_full(g_str_hash, g_str_equal, NULL, caller_free) };
    return callers;
}

void sc_callers_free(ScCallers *callers)
{
    g_hash_table_unref(callers->by_name);
    g_free(callers);
}

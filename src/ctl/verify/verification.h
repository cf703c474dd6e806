/* SPDX-License-Identifier: MIT */
/* Leads an owner through a script, and judges what the device tells. Pure: time comes with news. */

#pragma once

#include "base/deadline.h"
#include "cube/quat.h"
#include "formats/json.h"
#include "frame/frame.h"

/* How long a step waits for the device, and how many such waits in a row end the script. */
#define SC_VERIFY_PATIENCE_US SC_MS(20000)
#define SC_VERIFY_MAX_SILENCES 3

typedef enum {
    SC_NEWS_NONE, /* the deadline has passed */
    SC_NEWS_FRAME,
    SC_NEWS_ENTER,
    SC_NEWS_END, /* nothing more will come */
} ScNews;

typedef enum {
    SC_CHECK_OK,
    SC_CHECK_FAILED,
    SC_CHECK_SKIPPED,
} ScCheckResult;

/* What has come since the last ask. Turns are strings of ScMove, with half turns as two. */
typedef struct {
    GString *told;         /* by the cube itself, and not worked out from its state */
    gboolean is_live;      /* some came unasked */
    gboolean disagrees;    /* its state was not the one that they lead to */
    gboolean was_replaced; /* by a RESYNC */
    gint64 asked_us, latest_us;
} ScAnswer;

typedef struct {
    /* Set before sc_verification_init(). wait() sets @now_us, and @frame for news of that kind. */
    ScNews (*wait)(gint64 deadline_us, ScFrame *frame, gint64 *now_us, void *data);
    void (*say)(JsonObject *line, void *data);
    void *data;

    /* Set before the steps. */
    gint64 now_us;
    gboolean is_timer;
    gboolean by_key; /* no driver follows the device, so the owner confirms each step */
    ScFrame frame;   /* the latest; before the first, only the puzzle */

    JsonArray *asks, *checks; /* as the file has them, but with times on the host's clock */
    gboolean has_failed, is_cut_short;
    guint n_silences, n_disagreements, n_put_backs;
    ScAnswer answer;
    GString *made;  /* the turns that lead from the first state to the present one */
    GArray *turned; /* the ScFrame of each move that came live */
} ScVerification;

/* What only the daemon and the trace can tell, after the script. */
typedef struct {
    gboolean tells_state, tells_battery;
    int battery_percent; /* -1 if none came */
    guint64 n_states;
    const GArray *arrivals_us; /* gint64, of each notification, counted from origin_us */
    gint64 origin_us;
} ScDeviceFacts;

void sc_verification_init(ScVerification *self);
void sc_verification_clear(ScVerification *self);

/* The script for a cube or a timer. */
void sc_verify_steps(ScVerification *self);

/* What all the steps show together. */
void sc_verify_whole(ScVerification *self, const ScDeviceFacts *facts);

/* Says how to restore the cube, if the steps have not. */
void sc_verify_tell_way_back(ScVerification *self);

void sc_verification_check(ScVerification *self, const char *check, ScCheckResult result,
                           const char *format, ...) G_GNUC_PRINTF(4, 5);

/* The rest is for the steps. */

/* Returns the ask's entry, whose outcome is "cut" until it is given another. */
JsonObject *sc_verification_ask(ScVerification *self, const char *key, const char *value,
                                const char *text);
void sc_verification_close(ScVerification *self, JsonObject *ask, const char *outcome);
ScNews sc_verification_wait(ScVerification *self, gint64 deadline_us);

/* Waits for the Enter key in place of the device, and closes @ask. FALSE unless it came. */
gboolean sc_verification_confirm(ScVerification *self, JsonObject *ask);

/* Closes @ask, to which nothing came, and fails @check with advice. */
void sc_verification_fail_silent(ScVerification *self, JsonObject *ask, const char *check,
                                 const char *asked);

/* Adds @turns to the way that has been made, cancelling what they undo. */
void sc_verification_add_made(ScVerification *self, const char *turns);

void sc_verify_turns(ScVerification *self);
void sc_verify_put_back(ScVerification *self);
void sc_verify_gyroscope(ScVerification *self);
void sc_verify_timer(ScVerification *self);

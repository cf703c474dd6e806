/* SPDX-License-Identifier: MIT */
/*
 * The daemon's drivers as a page's cube library, for tests/lib/host.py. It reads lines that say
 * what the link does, and prints what to do on it and what the device has told.
 */

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/hex.h"
#include "cube/facelets.h"
#include "frame/frame.h"
#include "session/session.h"

static ScSession *session;
static ScPeer peer;

static void perform(const ScGattOp *op, void *data)
{
    g_autofree char *hex = sc_hex_encode(op->data, op->length);
    const char *name = op->type == SC_GATT_OP_READ ? "read" : "write";

    printf("op %s %u %s\n", op->type == SC_GATT_OP_SUBSCRIBE ? "subscribe" : name,
           op->characteristic, hex);
}

static void tell(const ScSessionEvent *event, void *data)
{
    const ScSessionInfo *info = sc_session_info(session);
    const ScReading *cube = sc_session_reading(session);

    if (event->type == SC_SESSION_ENDED) {
        printf("ended %s\n", event->error ? event->error->message : "asleep");
        return;
    }
    printf("info %s %d %s %u\n", info->driver->id, info->battery_percent,
           sc_phase_name(info->phase), info->last_result_ms);
    if (cube)
        printf("cube %s %f %f %f %f\n", sc_facelets_from_cube(&cube->state.cube).text,
               cube->orientation.w, cube->orientation.x, cube->orientation.y, cube->orientation.z);
    if (cube && event->type == SC_SESSION_MOVE)
        printf("move %s %" G_GINT64_FORMAT " %u\n", sc_move_name(event->move), cube->cube_time_us,
               event->flags);
    if (event->type == SC_SESSION_READY)
        puts("ready");
}

/* A word, a number, and bytes in hex or other text, with a tab between each two. */
static void take_line(char *line, gint64 now_us)
{
    static const ScSessionHandlers handlers = { perform, tell };
    static ScStatistics statistics;
    g_auto(GStrv) parts = g_strsplit(g_strdelimit(line, "\n", '\0'), "\t", 4);
    guint number = g_ascii_strtoull(parts[1], NULL, 10);
    guint8 value[SC_VALUE_MAX_SIZE];
    gssize length = sc_hex_decode(parts[2], value, sizeof value);

    if (g_str_equal(parts[0], "name"))
        g_strlcpy(peer.advert.name, parts[2], sizeof peer.advert.name);
    else if (g_str_equal(parts[0], "maker"))
        sc_advert_set_manufacturer(&peer.advert, number, value, length);
    else if (g_str_equal(parts[0], "service"))
        sc_advert_add_service(&peer.advert, parts[2]);
    else if (g_str_equal(parts[0], "characteristic"))
        sc_peer_add(&peer, parts[2], parts[3], number);
    else if (g_str_equal(parts[0], "notified"))
        sc_session_notified(session, number, value, length, now_us);
    else if (g_str_equal(parts[0], "done"))
        sc_session_op_done(session, NULL, value, length, now_us);
    else if (g_str_equal(parts[0], "reset"))
        sc_session_reset_hardware(session, now_us, NULL);

    if (g_str_equal(parts[0], "start")) {
        session = sc_session_new(&peer, &(ScMemory){ 0 }, &statistics, &handlers, NULL);
        sc_session_start(session, now_us);
    }
}

int main(void)
{
    char line[2048];

    setvbuf(stdin, NULL, _IONBF, 0);
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (;;) {
        gint64 deadline_us = session ? sc_session_deadline(session) : -1;
        gint64 wait_ms = MAX(deadline_us - g_get_monotonic_time() + 999, 0) / 1000;
        struct pollfd input = { .events = POLLIN };

        if (poll(&input, 1, deadline_us < 0 ? -1 : (int) wait_ms) == 0)
            sc_session_wake(session, g_get_monotonic_time());
        else if (fgets(line, sizeof line, stdin))
            take_line(line, g_get_monotonic_time());
        else
            break;
    }
    g_clear_pointer(&session, sc_session_free);
    return EXIT_SUCCESS;
}

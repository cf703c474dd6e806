/* SPDX-License-Identifier: MIT */
/* smartcubectl solve --follow. */

#include "ctl/states/follow.h"

#include <stdio.h>

#include "client/unwrap.h"
#include "ctl/live/feed.h"
#include "ctl/live/net.h"
#include "ctl/output.h"
#include "ctl/states/progress.h"
#include "ctl/terminal.h"
#include "solver/guide.h"

#define REDRAW_MS 250
#define ROOMY_ROWS 21

typedef struct {
    const ScCube *goal;
    gboolean json;
    ScFeed *feed;
    SmartcubeEvent *last; /* NULL while there is no cube */
    ScGuide guide;
    gboolean strayed; /* with the last turn */
    char *shown;
} Follower;

static guint turns_left(const ScGuide *guide)
{
    ScMove back[SC_GUIDE_MAX_DETOUR];

    return guide->n_moves - guide->n_done + sc_guide_way_back(guide, back);
}

static gboolean plan(Follower *follower, const ScCube *cube, GError **error)
{
    ScCube goal = follower->goal ? *follower->goal : sc_cube_new(cube->puzzle);
    ScSolution way;

    if (!sc_solver_lead(sc_solver_for(cube->puzzle), cube, &goal, &way, error))
        return FALSE;
    sc_guide_init(&follower->guide, cube, way.moves, way.length);
    return TRUE;
}

static gboolean take_event(Follower *follower, SmartcubeEvent *event, GError **error)
{
    const ScCube *cube = &sc_unwrap_state(smartcube_event_get_state(event))->cube;
    const ScFrame *frame = sc_unwrap_event(event);
    gboolean is_turn = frame->type == SC_FRAME_MOVE;
    gboolean is_same_cube =
        follower->last &&
        sc_address_equal(&frame->address, &sc_unwrap_event(follower->last)->address);
    guint left = turns_left(&follower->guide);

    if (frame->type == SC_FRAME_BATTERY)
        return TRUE;
    g_clear_pointer(&follower->last, smartcube_event_unref);
    if (frame->type == SC_FRAME_DISCONNECTED)
        return TRUE;

    follower->last = smartcube_event_ref(event);
    sc_guide_follow(&follower->guide, is_turn && is_same_cube ? frame->move : SC_MOVE_NONE, cube);
    follower->strayed = is_turn && is_same_cube && turns_left(&follower->guide) > left;
    return !follower->guide.abandoned || plan(follower, cube, error);
}

/* A 2×2×2 has no centres, and only three of its faces are ever turned. */
static char *describe(const ScGuide *guide, ScMove move)
{
    static const char *const places[SC_N_FACES] = {
        [SC_FACE_U] = "top", [SC_FACE_F] = "front", [SC_FACE_R] = "right"
    };
    static const char *const ways[] = { NULL, "clockwise", "clockwise, twice", "anticlockwise" };
    ScFace face = sc_move_face(move);

    return g_strdup_printf("the %s face, %s",
                           guide->start.puzzle == SC_PUZZLE_2X2X2 ? places[face]
                                                                  : sc_face_color(face),
                           ways[sc_move_turns(move)]);
}

static char *render(const Follower *follower)
{
    const ScGuide *guide = &follower->guide;
    g_autofree char *words = describe(guide, sc_guide_next(guide));
    gboolean live = sc_terminal_is_live();
    GString *text = g_string_new("\n");

    if (follower->strayed)
        sc_append_styled(text, SC_STYLE_WARNING, " That was another turn. No harm done:\n");
    else if (live)
        g_string_append_c(text, '\n');
    sc_append_styled(text, SC_STYLE_BOLD, " Turn %s.", words);
    sc_append_styled(text, SC_STYLE_DIM, "   %u to go\n\n", turns_left(guide));
    sc_net_append(text, smartcube_event_get_state(follower->last),
                  live && sc_terminal_size().rows >= ROOMY_ROWS);
    g_string_append(
        text,
        guide->start.puzzle == SC_PUZZLE_2X2X2
            ? "\n Keep the yellow, blue and orange corner at the back left, with yellow below.\n"
            : "\n A face has the colour of its middle sticker. Hold the cube any way you like.\n");
    g_string_append(text, " Look straight at the face, and give it a quarter turn.");
    if (live)
        sc_append_styled(text, SC_STYLE_DIM, "\n Press q to quit.");
    return g_string_free(text, FALSE);
}

static char *render_json(const ScGuide *guide)
{
    g_autofree char *words = describe(guide, sc_guide_next(guide));
    g_autoptr(JsonObject) json = json_object_new();

    sc_json_set_text(json, "move", sc_move_name(sc_guide_next(guide)));
    sc_json_set_text(json, "text", words);
    sc_json_set_count(json, "left", turns_left(guide));
    return sc_json_line(json);
}

static void show(Follower *follower)
{
    g_autofree char *view = !follower->last  ? sc_feed_advice(follower->feed)
                            : follower->json ? render_json(&follower->guide)
                                             : render(follower);

    if (!follower->json && sc_terminal_is_live())
        sc_terminal_draw(view);
    else if (g_strcmp0(view, follower->shown) != 0)
        fprintf(follower->last ? stdout : stderr, "%s\n", view);
    g_free(follower->shown);
    follower->shown = g_steal_pointer(&view);
}

static gboolean lead(Follower *follower, GError **error)
{
    for (;;) {
        g_autoptr(SmartcubeEvent) event = NULL;
        ScFeedResult result = sc_feed_next(follower->feed, REDRAW_MS, &event, error);

        if (result == SC_FEED_STOP || result == SC_FEED_ERROR ||
            (event && smartcube_event_get_state(event) && !take_event(follower, event, error)))
            return FALSE;
        if (follower->last && turns_left(&follower->guide) == 0)
            return TRUE;
        show(follower);
    }
}

gboolean sc_follow(const ScCall *call, const ScCube *goal, GError **error)
{
    g_autoptr(ScFeed) feed = sc_feed_open(call, NULL, SC_FEED_ONE_CUBE, error);
    Follower follower = { .goal = goal, .json = call->json, .feed = feed };
    gboolean arrived;

    if (!feed)
        return FALSE;
    if (!call->json)
        sc_terminal_acquire(SC_CANVAS_SCREEN);
    arrived = lead(&follower, error);
    sc_terminal_release();
    if (arrived && !call->json)
        puts(goal ? "Done: the cube is in that state." : "The cube is solved.");

    g_clear_pointer(&follower.last, smartcube_event_unref);
    g_free(follower.shown);
    return arrived;
}

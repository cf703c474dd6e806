/* SPDX-License-Identifier: MIT */
/* Breaks every driver, by standing between it and its sink. The linker's --wrap puts it there. */

#include "drivers/sink.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void __real_sc_sink_report(ScSink *sink, const ScReport *report);
void __wrap_sc_sink_report(ScSink *sink, const ScReport *report);
gboolean __real_sc_sink_orientation(ScSink *sink, ScQuat orientation);
gboolean __wrap_sc_sink_orientation(ScSink *sink, ScQuat q);

static gboolean has_fault(const char *name)
{
    return g_strcmp0(g_getenv("SC_DRIVER_FAULT"), name) == 0;
}

void __wrap_sc_sink_report(ScSink *sink, const ScReport *report)
{
    ScReport faulty = *report;

    for (guint i = 0; has_fault("swap") && i < faulty.n_turns; i++) {
        ScMove move = faulty.turns[i].move;

        if (sc_move_face(move) == SC_FACE_L)
            faulty.turns[i].move = sc_move_new(SC_FACE_B, sc_move_turns(move));
        if (sc_move_face(move) == SC_FACE_B)
            faulty.turns[i].move = sc_move_new(SC_FACE_L, sc_move_turns(move));
    }
    __real_sc_sink_report(sink, &faulty);
}

gboolean __wrap_sc_sink_orientation(ScSink *sink, ScQuat q)
{
    return __real_sc_sink_orientation(sink, (ScQuat){ q.w, has_fault("x") ? -q.x : q.x,
                                                      has_fault("y") ? -q.y : q.y,
                                                      has_fault("z") ? -q.z : q.z });
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

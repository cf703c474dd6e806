/* SPDX-License-Identifier: MIT */
/* Everything that a driver can put out. */

#include "drivers/sink.h"

#include <string.h>

#include "base/text.h"

/* A full sink overwrites its last output. What that loses is repaired like a lost packet. */
static ScOutput *add(ScSink *sink, ScOutputType type)
{
    ScOutput *output;

    if (sink->n_outputs < SC_SINK_MAX_OUTPUTS)
        sink->n_outputs++;
    output = &sink->outputs[sink->n_outputs - 1];
    output->type = type;
    return output;
}

void sc_sink_write(ScSink *sink, guint channel, const guint8 *data, gsize length)
{
    ScOutput *output = add(sink, SC_OUTPUT_WRITE);

    g_assert(length <= SC_SINK_MAX_WRITE);
    output->io.channel = channel;
    output->io.prefers_no_reply = FALSE;
    output->io.length = length;
    memcpy(output->io.data, data, length);
}

void sc_sink_hurry(ScSink *sink)
{
    for (guint i = 0; i < sink->n_outputs; i++) {
        if (sink->outputs[i].type == SC_OUTPUT_WRITE)
            sink->outputs[i].io.prefers_no_reply = TRUE;
    }
}

void sc_sink_read(ScSink *sink, guint channel)
{
    ScOutput *output = add(sink, SC_OUTPUT_READ);

    output->io.channel = channel;
    output->io.length = 0;
}

void sc_sink_wake(ScSink *sink, gint64 time_us)
{
    add(sink, SC_OUTPUT_WAKE)->wake_us = time_us;
}

void sc_sink_report(ScSink *sink, const ScReport *report)
{
    add(sink, SC_OUTPUT_REPORT)->report = *report;
}

void sc_sink_angles(ScSink *sink, ScAngles angles)
{
    add(sink, SC_OUTPUT_ANGLES)->angles = angles;
}

void sc_sink_battery(ScSink *sink, guint percent)
{
    add(sink, SC_OUTPUT_BATTERY)->battery_percent = MIN(percent, 100);
}

void sc_sink_battery_low(ScSink *sink, gboolean is_low)
{
    add(sink, SC_OUTPUT_BATTERY_LOW)->battery_low = is_low;
}

void sc_sink_timer(ScSink *sink, ScTimerPhase phase, guint32 result_ms)
{
    ScOutput *output = add(sink, SC_OUTPUT_TIMER);

    output->timer.phase = phase;
    output->timer.result_ms = result_ms;
}

void sc_sink_proven(ScSink *sink)
{
    add(sink, SC_OUTPUT_PROVEN);
}

void sc_sink_lacks(ScSink *sink, ScCapabilities capabilities)
{
    add(sink, SC_OUTPUT_LACKS)->lacks = capabilities;
}

void sc_sink_turns_suffice(ScSink *sink, ScPuzzle puzzle)
{
    add(sink, SC_OUTPUT_TURNS_SUFFICE)->puzzle = puzzle;
}

void sc_sink_silent_at_rest(ScSink *sink)
{
    add(sink, SC_OUTPUT_SILENT_AT_REST);
}

void sc_sink_repeat(ScSink *sink)
{
    add(sink, SC_OUTPUT_REPEAT);
}

void sc_sink_leaving(ScSink *sink)
{
    add(sink, SC_OUTPUT_LEAVING);
}

void sc_sink_decline(ScSink *sink)
{
    add(sink, SC_OUTPUT_DECLINE);
}

void sc_sink_unsupported(ScSink *sink, const char *reason)
{
    add(sink, SC_OUTPUT_UNSUPPORTED)->reason = reason;
}

gboolean sc_sink_orientation(ScSink *sink, ScQuat orientation)
{
    if (!sc_quat_normalize(&orientation))
        return FALSE;

    add(sink, SC_OUTPUT_ORIENTATION)->orientation = orientation;
    return TRUE;
}

void sc_sink_model(ScSink *sink, const char *model, gssize length)
{
    sc_text_clean(add(sink, SC_OUTPUT_MODEL)->detail, SC_DETAIL_SIZE, model, length);
}

void sc_sink_firmware(ScSink *sink, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(add(sink, SC_OUTPUT_FIRMWARE)->detail, SC_DETAIL_SIZE, format, arguments);
    va_end(arguments);
}

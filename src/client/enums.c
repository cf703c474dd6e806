/* SPDX-License-Identifier: MIT */
/* The GTypes of the public enums. The build fails if a public number is not the daemon's. */

#include "client/private.h"

/* clang-format off */
#define CHECKED(name, ours) (sizeof(char[(int) (name) == (int) (ours) ? 1 : -1]) ? (name) : 0)
#define SAME(name, ours) G_STATIC_ASSERT((int) SMARTCUBE_EVENT_##name == (int) SC_##ours)
#define VALUE(name, ours, nick) { CHECKED(SMARTCUBE_##name, ours), "SMARTCUBE_" #name, nick }

/* G_DEFINE_ENUM_TYPE needs GLib 2.74. */
#define DEFINE_ENUM(Type, get_type, ...)                                                           \
    GType get_type(void)                                                                           \
    {                                                                                              \
        static const GEnumValue values[] = { __VA_ARGS__, { 0, NULL, NULL } };                     \
        static gsize type;                                                                         \
                                                                                                   \
        if (g_once_init_enter(&type))                                                              \
            g_once_init_leave(&type, g_enum_register_static(#Type, values));                       \
        return type;                                                                               \
    }

DEFINE_ENUM(SmartcubeKind, smartcube_kind_get_type,
    VALUE(KIND_UNKNOWN, SC_KIND_UNKNOWN, "unknown"),
    VALUE(KIND_CUBE, SC_KIND_CUBE, "cube"),
    VALUE(KIND_TIMER, SC_KIND_TIMER, "timer"))

DEFINE_ENUM(SmartcubeStatus, smartcube_status_get_type,
    VALUE(STATUS_ABSENT, SC_STATUS_ABSENT, "absent"),
    VALUE(STATUS_AVAILABLE, SC_STATUS_AVAILABLE, "available"),
    VALUE(STATUS_CONNECTING, SC_STATUS_CONNECTING, "connecting"),
    VALUE(STATUS_READY, SC_STATUS_READY, "ready"),
    VALUE(STATUS_UNSUPPORTED, SC_STATUS_UNSUPPORTED, "unsupported"),
    VALUE(STATUS_FAILED, SC_STATUS_FAILED, "failed"))

DEFINE_ENUM(SmartcubePhase, smartcube_phase_get_type,
    VALUE(PHASE_UNKNOWN, -1, "unknown"),
    VALUE(PHASE_IDLE, SC_PHASE_IDLE, "idle"),
    VALUE(PHASE_HANDS_ON, SC_PHASE_HANDS_ON, "hands-on"),
    VALUE(PHASE_READY, SC_PHASE_READY, "ready"),
    VALUE(PHASE_RUNNING, SC_PHASE_RUNNING, "running"),
    VALUE(PHASE_STOPPED, SC_PHASE_STOPPED, "stopped"),
    VALUE(PHASE_INSPECTION, SC_PHASE_INSPECTION, "inspection"))

DEFINE_ENUM(SmartcubeReason, smartcube_reason_get_type,
    VALUE(REASON_UNSEEN, -1, "unseen"),
    VALUE(REASON_UNKNOWN, 0, "unknown"),
    VALUE(REASON_LINK_LOST, SC_LEAVE_LINK_LOST, "link-lost"),
    VALUE(REASON_REQUESTED, SC_LEAVE_REQUESTED, "requested"),
    VALUE(REASON_ASLEEP, SC_LEAVE_ASLEEP, "asleep"),
    VALUE(REASON_IDLE, SC_LEAVE_IDLE, "idle"),
    VALUE(REASON_NO_BLUETOOTH, SC_LEAVE_NO_BLUETOOTH, "no-bluetooth"),
    VALUE(REASON_SHUTDOWN, SC_LEAVE_SHUTDOWN, "shutdown"),
    VALUE(REASON_LOST, SC_RESYNC_REASONS + SC_RESYNC_LOST, "lost"),
    VALUE(REASON_RESET, SC_RESYNC_REASONS + SC_RESYNC_RESET, "reset"))
/* clang-format on */

SAME(SNAPSHOT, FRAME_QUERY_RESPONSE);
SAME(MOVE, FRAME_MOVE);
SAME(STREAM_START, FRAME_STREAM_START);
SAME(STREAM_UPDATE, FRAME_STREAM_UPDATE);
SAME(STREAM_PAUSE, FRAME_STREAM_PAUSE);
SAME(CONNECTED, FRAME_CONNECTED);
SAME(DISCONNECTED, FRAME_DISCONNECTED);
SAME(RESYNC, FRAME_RESYNC);
SAME(OVERRUN, FRAME_OVERRUN);
SAME(BATTERY, FRAME_BATTERY);
SAME(TIMER, FRAME_TIMER);
SAME(FLAG_SOLVED, FLAG_SOLVED);
SAME(FLAG_RECOVERED, FLAG_RECOVERED);
SAME(FLAG_INFERRED, FLAG_INFERRED);
SAME(FLAG_TIME_GUESSED, FLAG_TIME_GUESSED);
SAME(FLAG_CUBE_CLOCK, FLAG_HAS_CLOCK);
SAME(FLAG_BATTERY_LOW, FLAG_BATTERY_LOW);
SAME(FLAG_ASSUMED, FLAG_ASSUMED);

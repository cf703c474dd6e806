/* SPDX-License-Identifier: MIT */
/* The settings of a peripheral. */

#include "sim/setup.h"

#define SETTING(name, kind, member, ...)                                                           \
    {                                                                                              \
        .key = (name), .type = SC_SETTING_##kind, .offset = offsetof(ScSetup, member), __VA_ARGS__ \
    }

const ScSetting sc_trouble_settings[] = {
    SETTING("lose", CHANCE, trouble.packets.lose),
    SETTING("duplicate", CHANCE, trouble.packets.duplicate),
    SETTING("corrupt", CHANCE, trouble.packets.corrupt),
    SETTING("late", CHANCE, trouble.packets.late),
    SETTING("delay", DURATION, trouble.packets.delay_us),
    SETTING("interval", DURATION, trouble.packets.interval_us),
    SETTING("ignore", CHANCE, trouble.packets.ignore),
    SETTING("refuse", NUMBER, trouble.refusals, .max = G_MAXINT32),
    SETTING("hang", SWITCH, trouble.hangs),
    SETTING("fail", SWITCH, trouble.fails),
    SETTING("drop-after", DURATION, trouble.drop_after_us),
    SETTING("sleep-after", DURATION, trouble.sleep_after_us),
    { .more = NULL },
};

static const ScSetting common_settings[] = {
    SETTING("address", ADDRESS, persona.address),
    SETTING("name", TEXT, name, .max = SC_NAME_SIZE),
    SETTING("gap-name", TEXT, gap_name, .max = SC_NAME_SIZE),
    SETTING("no-name", SWITCH, name_part.missing),
    SETTING("no-services", SWITCH, services_part.missing),
    SETTING("no-data", SWITCH, data_part.missing),
    SETTING("name-delay", DURATION, name_part.delay_us),
    SETTING("services-delay", DURATION, services_part.delay_us),
    SETTING("data-delay", DURATION, data_part.delay_us),
    SETTING("advertise-services", SWITCH, advertises_services),
    SETTING("company", NUMBER, company, .max = G_MAXUINT16),
    SETTING("rssi", NUMBER, rssi_dbm, .min = -127, .max = -1),
    SETTING("mtu", NUMBER, mtu, .min = 23, .max = 517),
    SETTING("adapter", ADAPTER, adapter),
    SETTING("without", TEXT, without, .max = SC_UUID_SIZE),
    SETTING("asleep", SWITCH, asleep),
    SETTING("paired", SWITCH, paired),
    SETTING("class", NUMBER, device_class, .max = 0xffffff),
    { .more = sc_trouble_settings },
};

const ScSetting sc_virtual_settings[] = {
    SETTING("key", ADDRESS, persona.key),
    SETTING("state", STATE, persona.state),
    SETTING("battery", NUMBER, persona.battery_percent, .max = 100),
    SETTING("skew", NUMBER, skew_ppm, .min = -100000, .max = 100000),
    SETTING("serial", BYTE, persona.serial),
    SETTING("gyro", PERIOD, persona.gyro_period_us, .min = 1, .max = 1000),
    { .more = common_settings },
};

const ScSetting sc_replay_settings[] = {
    SETTING("speed", SPEED, speed),
    SETTING("hold", SWITCH, held),
    { .more = common_settings },
};

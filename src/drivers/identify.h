/* SPDX-License-Identifier: MIT */
/* What drivers share for telling devices apart, and for finding their key addresses. */

#pragma once

#include "drivers/driver.h"

#define SC_COMPANY_QIYI 0x0504

/* Ignores letter case. */
gboolean sc_name_starts(const ScAdvert *advert, const char *prefix);

/* SC_MATCH_YES if the peer has the service. */
ScMatch sc_match_service(const ScPeer *peer, const char *service);

/* For a service that unrelated gadgets have too: it is a hint only while there is no name. */
ScMatch sc_recognize_common_service(const ScAdvert *advert, const char *service);

/* Whether @entry has the device's own address at @offset, as sc_keys_add_advertised() counts. */
gboolean sc_tells_own_address(const ScAdvert *advert, const ScManufacturerData *entry, int offset);

/* A list for ScDriver.list_keys. Repeats, blank addresses and what does not fit are left out. */
typedef struct {
    ScAddress *keys;
    guint count;
} ScKeyList;

void sc_keys_add(ScKeyList *list, ScAddress key);

/* The six bytes at @offset, least significant first; or the last six if @offset is negative. */
void sc_keys_add_advertised(ScKeyList *list, const ScManufacturerData *entry, int offset);

/* What QiYi's cubes and timers advertise, then the link address. */
ScKeyList sc_keys_of_qiyi(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS]);

/* @prefix, then the four hexadecimal digits that end the name, if it ends so. */
void sc_keys_add_from_name(ScKeyList *list, const ScAdvert *advert, guint32 prefix);

/* SPDX-License-Identifier: MIT */
/* Joins a BlueZ link to a session: gives the pure protocol code its radio and its clock. */

#pragma once

#include "gateway/gateway-private.h"

/* NULL if no adapter lists the device. It reports through the sc_device_on_...() functions. */
ScConnection *sc_connection_open(ScDevice *device);

/* From here on, only sc_device_on_closed() is called. */
void sc_connection_close(ScConnection *connection);
gboolean sc_connection_is_closing(const ScConnection *connection);
void sc_connection_free(ScConnection *connection);

void sc_connection_update_advert(ScConnection *connection);

/* Runs one of the session's commands. The device must be ready. */
typedef gboolean (*ScSessionCommand)(ScSession *session, gint64 now_us, GError **error);
gboolean sc_connection_command(ScConnection *connection, ScSessionCommand command, GError **error);

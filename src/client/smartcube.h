/* SPDX-License-Identifier: MIT */
/* libsmartcube: smartcubed as GObjects. Programs include this header alone. */

#pragma once

#include "smartcube-client.h"
#include "smartcube-device.h"
#include "smartcube-error.h"
#include "smartcube-event.h"
#include "smartcube-state.h"

/* SPDX-License-Identifier: MIT */
/* Feeds a driver literal packets, and checks what it makes of them. */

#pragma once

#include "drivers/driver.h"
#include "lib/test.h"

#define SOLVED "UUUUUUUUURRRRRRRRRFFFFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB"

typedef struct {
    const char *action; /* "ask REQUEST [FIRST LAST]", "notify CHANNEL HEX" or "read CHANNEL HEX" */
    const char *expected; /* a part of the outcome */
} ScExampleStep;

typedef struct {
    const char *driver, *name, *key;
    ScExampleStep steps[20];
} ScExample;

void sc_example_check(const ScExample *example);
gboolean sc_examples_cover(const ScExample *examples, guint count, const ScDriver *driver);

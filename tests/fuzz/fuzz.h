/* SPDX-License-Identifier: MIT */
/* The targets of the fuzzer. */

#pragma once

#include <glib.h>

#define require(condition) g_assert_true(condition)

/* A session with a virtual device of that model, disturbed as @data says. */
void fuzz_device(const char *model, const guint8 *data, gsize size);

void fuzz_host_calls(const guint8 *data, gsize size);
void fuzz_host_sites(const guint8 *data, gsize size);

/* FALSE if there is no parser of that name. */
gboolean fuzz_parser(const char *name, const guint8 *data, gsize size);
void list_parsers(void);

/* While it is set, ciphers change nothing and every checksum is zero. */
extern gboolean fuzz_in_plain_text;

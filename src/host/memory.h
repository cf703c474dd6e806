/* SPDX-License-Identifier: MIT */
/* Keeps a host small at rest. */

#pragma once

#include <malloc.h>

/* glibc would keep what a long message or the solver's tables took, though it is free. */
static inline void sc_memory_trim(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

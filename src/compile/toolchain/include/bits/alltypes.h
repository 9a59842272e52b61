/* Emscripten's C library is musl. zig has musl's headers for 32-bit machines, but they make these
   types int, where WebAssembly's compiler makes them long. */
#ifndef __DEFINED_size_t
#define __DEFINED_size_t
#define __DEFINED_ssize_t
#define __DEFINED_ptrdiff_t
#define __DEFINED_intptr_t
#define __DEFINED_uintptr_t
typedef unsigned long size_t, uintptr_t;
typedef long ssize_t, ptrdiff_t, intptr_t;
#endif

#include_next <bits/alltypes.h>

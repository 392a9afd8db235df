// Compiles a function once for each vector width, and picks the widest that the processor has when the program loads.
// All give the same bits, as nothing is fused or reordered.
#pragma once

#include <cstdint>  // defines __GLIBC__, whose loader does the picking

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define NSTAR_FOR_EACH_VECTOR_WIDTH [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define NSTAR_FOR_EACH_VECTOR_WIDTH
#endif

// Compiles a function once for each vector width, and picks the widest that the processor has when the program loads.
// All give the same bits, as nothing is fused or reordered.
#pragma once

#include <cstdint>  // defines __GLIBC__, whose loader does the picking

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#if __GNUC__ >= 12  // which can pick by level, and so use AVX-512's products of 64 bits and its shorter vectors
#define NSTAR_FOR_EACH_VECTOR_WIDTH [[gnu::target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")]]
#else
#define NSTAR_FOR_EACH_VECTOR_WIDTH [[gnu::target_clones("avx512f", "avx2", "default")]]
#endif
#else
#define NSTAR_FOR_EACH_VECTOR_WIDTH
#endif

// To be included before Highway, by each file that it compiles once for each instruction set.
#pragma once

// These instruction sets and a portable fallback cover today's processors, and keep the build short. All others are
// off, since the kernels hold vectors as members, which those of no fixed size (SVE, RVV) cannot be.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif

// A min and a max that the compiler cannot turn into a branch. No processor can predict which of two events is first.
#pragma once

namespace nstar::core {

using Pair [[gnu::vector_size(16)]] = double;

#ifdef __SSE2__
inline Pair lesser(Pair a, Pair b) { return __builtin_ia32_minpd(a, b); }
inline Pair greater(Pair a, Pair b) { return __builtin_ia32_maxpd(a, b); }
#else
inline Pair lesser(Pair a, Pair b) { return a < b ? a : b; }
inline Pair greater(Pair a, Pair b) { return a > b ? a : b; }
#endif

inline double lesser(double a, double b) { return lesser(Pair{a, a}, Pair{b, b})[0]; }

inline double greater(double a, double b) { return greater(Pair{a, a}, Pair{b, b})[0]; }

/// 1 if a > b, and else 0.
inline double one_if_above(double a, double b) { return (Pair{a, a} > Pair{b, b} ? Pair{1, 1} : Pair{0, 0})[0]; }

}  // namespace nstar::core

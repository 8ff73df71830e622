#pragma once

// Marks a function whose loops get wider vectors where the processor has them. Without fused multiply-add the results
// are the same to the bit.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define GRIDWRIGHT_VECTORISED [[gnu::target_clones("avx2", "default")]]
#else
#define GRIDWRIGHT_VECTORISED
#endif

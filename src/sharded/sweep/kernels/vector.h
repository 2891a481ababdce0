/* Operations on one SIMD register. The including file sets VECTOR_BYTES. Lane widths are passed as
 * constants, so that each call becomes an instruction or two. */
#ifndef STEIN_KERNELS_VECTOR_H
#define STEIN_KERNELS_VECTOR_H

#include "src/sharded/sweep/rows.h"

#include <string.h>

#ifdef __AVX2__
#include <immintrin.h>
#if VECTOR_BYTES == 64
#define INTRINSIC(name) _mm512_##name
#elif VECTOR_BYTES == 32
#define INTRINSIC(name) _mm256_##name
#else
#define INTRINSIC(name) _mm_##name
#endif
#endif

#define KERNEL static inline __attribute__((always_inline))

typedef long long Vector __attribute__((vector_size(VECTOR_BYTES)));
typedef uint8_t Lanes8 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t Lanes16 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t Lanes32 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t Lanes64 __attribute__((vector_size(VECTOR_BYTES)));

#define LANEWISE(lane_bytes, a, operator, b)                                                       \
    ((lane_bytes) == 1   ? (Vector)((Lanes8)(a) operator(Lanes8)(b))                               \
     : (lane_bytes) == 2 ? (Vector)((Lanes16)(a) operator(Lanes16)(b))                             \
     : (lane_bytes) == 4 ? (Vector)((Lanes32)(a) operator(Lanes32)(b))                             \
                         : (Vector)((Lanes64)(a) operator(Lanes64)(b)))

KERNEL Vector vector_load(const void *bytes) {
    Vector vector;
    memcpy(&vector, bytes, sizeof vector);
    return vector;
}

KERNEL void vector_store(void *bytes, Vector vector) {
    memcpy(bytes, &vector, sizeof vector);
}

KERNEL Vector vector_fill(uint32_t lane_bytes, Cost value) {
    if (lane_bytes == 1) return (Vector)((Lanes8){0} + (uint8_t)value);
    if (lane_bytes == 2) return (Vector)((Lanes16){0} + (uint16_t)value);
    if (lane_bytes == 4) return (Vector)((Lanes32){0} + (uint32_t)value);
    return (Vector)((Lanes64){0} + value);
}

KERNEL Vector vector_infinity(void) {
    return vector_fill(1, INFINITE_BYTE);
}

KERNEL Vector vector_add(uint32_t lane_bytes, Vector a, Vector b) {
    return LANEWISE(lane_bytes, a, +, b);
}

/* Rounded up. */
KERNEL Vector vector_mean(uint32_t lane_bytes, Vector a, Vector b) {
    Vector one = vector_fill(lane_bytes, 1);
    return LANEWISE(lane_bytes, vector_add(lane_bytes, vector_add(lane_bytes, a, b), one), >>, one);
}

KERNEL Vector vector_min(uint32_t lane_bytes, Vector a, Vector b) {
#ifdef __AVX2__
    if (lane_bytes == 1) return INTRINSIC(min_epu8)(a, b);
    if (lane_bytes == 2) return INTRINSIC(min_epu16)(a, b);
    if (lane_bytes == 4) return INTRINSIC(min_epu32)(a, b);
#endif
    Vector less = LANEWISE(lane_bytes, a, <, b);
    return (a & less) | (b & ~less);
}

/* Makes infinite the lanes outside low to low + span. */
KERNEL Vector vector_keep(uint32_t lane_bytes, Vector vector, Vector low, Vector span) {
    Vector above_low = LANEWISE(lane_bytes, vector, -, low);
    Vector inside = LANEWISE(lane_bytes, above_low, <=, span);
    return (vector & inside) | (vector_infinity() & ~inside);
}

/* A bit for each byte that is not zero. */
KERNEL uint64_t vector_nonzero_bytes(Vector vector) {
#if VECTOR_BYTES == 64
    return _mm512_test_epi8_mask(vector, vector);
#elif defined __AVX2__
    uint32_t zeros = (uint32_t)INTRINSIC(movemask_epi8)((Vector)((Lanes8)vector == 0));
    return zeros ^ UINT32_MAX >> (32 - VECTOR_BYTES);
#else
    uint64_t bits = 0;
    for (uint32_t at = 0; (vector[0] | vector[1]) && at < VECTOR_BYTES; at++)
        bits |= (uint64_t)(((Lanes8)vector)[at] != 0) << at;
    return bits;
#endif
}

KERNEL bool vector_is_nonzero(Vector vector) {
#if VECTOR_BYTES == 64
    return _mm512_test_epi64_mask(vector, vector) != 0;
#elif VECTOR_BYTES == 32
    return !_mm256_testz_si256(vector, vector);
#elif defined __AVX2__
    return !_mm_testz_si128(vector, vector);
#else
    return (vector[0] | vector[1]) != 0;
#endif
}

#endif

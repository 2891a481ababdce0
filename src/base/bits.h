/* A set of numbers as an array of bits. Numbers below n take n / 64 + 1 words. */
#ifndef STEIN_BASE_BITS_H
#define STEIN_BASE_BITS_H

#include "src/base/types.h"

static inline bool has_bit(const uint64_t *bits, uint32_t number) {
    return bits[number / 64] >> number % 64 & 1;
}

static inline void set_bit(uint64_t *bits, uint32_t number) {
    bits[number / 64] |= (uint64_t)1 << number % 64;
}

#endif

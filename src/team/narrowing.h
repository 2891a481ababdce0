/* Shortens an array of records for the network, without knowing their fields.
 *
 * A record is taken as 32-bit columns. In each block of records, a column keeps only the low bits
 * in which its values differ from the first. So indices shrink to the bits that they need, and
 * fields that are the same throughout, such as unit weights, vanish. Either way costs a few cycles
 * a word.
 */
#ifndef STEIN_TEAM_NARROWING_H
#define STEIN_TEAM_NARROWING_H

#include "src/base/memory.h"

static inline uint8_t bit_length(uint32_t value) {
    return value ? (uint8_t)(32 - __builtin_clz(value)) : 0;
}

/* Appends the short form of `count` bytes to `out`. `record_bytes` is a multiple of 4. Any bytes
 * come back as they were; they only shrink less if they are not such records. */
bool narrow_records(const unsigned char *records, size_t count, size_t record_bytes, Buffer *out,
                    Error *error);

/* Writes the `count` bytes again, and returns the end of their short form. */
const unsigned char *widen_records(const unsigned char *narrow, size_t count, size_t record_bytes,
                                   unsigned char *records);

#endif

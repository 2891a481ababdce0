/* How the sweep holds d[X][v]. A batch of subsets is spread in rows, one for each slot, with one
 * SIMD lane a subset. Finished subsets rest in a table, where one vector holds many slots. */
#ifndef STEIN_SWEEP_ROWS_H
#define STEIN_SWEEP_ROWS_H

#include "src/base/error.h"
#include "src/index/packed.h"

/* A lane of any width is infinite when all its bytes are INFINITE_BYTE. That is below half its
 * range, so two lanes add without wrapping, and taking a minimum restores the bound. */
enum { MIN_ROW_BYTES = 16, MAX_ROW_BYTES = 64, INFINITE_BYTE = 0x7f };

static inline Cost lane_infinity(uint32_t lane_bytes) {
    return 0x7f7f7f7f7f7f7f7fU >> (64 - 8 * lane_bytes);
}

static inline Cost lane_cost(const void *lanes, uint32_t lane_bytes, size_t lane) {
    Cost value = packed_get(lanes, lane_bytes, lane);
    return value >= lane_infinity(lane_bytes) ? COST_INFINITE : cost_min(value, COST_INFINITE);
}

static inline Cost lane_value(uint32_t lane_bytes, Cost cost) {
    return cost >= COST_INFINITE ? lane_infinity(lane_bytes)
                                 : cost_min(cost, lane_infinity(lane_bytes));
}

typedef struct {
    uint32_t lane_bytes, row_bytes;
} Shape;

typedef union {
    _Alignas(MAX_ROW_BYTES) uint8_t bytes[MAX_ROW_BYTES];
    uint16_t halves[MAX_ROW_BYTES / 2];
    uint32_t words[MAX_ROW_BYTES / 4];
    uint64_t longs[MAX_ROW_BYTES / 8];
} RowBuffer;

/* The table is a run of blocks. A block holds BLOCK_BYTES of consecutive slots for each subset. */
enum { BLOCK_BYTES = 64 };

static inline uint32_t slots_per_block(uint32_t lane_bytes) {
    return BLOCK_BYTES >> __builtin_ctz(lane_bytes);
}

/* Memory aligned for any vector, which only grows. Empty when zeroed. */
typedef struct {
    unsigned char *data;
    void *block;
    size_t capacity;
} Aligned;

bool aligned_grow(Aligned *aligned, size_t bytes, size_t keep, Error *error);

/* Makes room for `bytes`, of which the first `keep` are preserved. */
static inline bool aligned_reserve(Aligned *aligned, size_t bytes, size_t keep, Error *error) {
    return (aligned->data && bytes <= aligned->capacity) ||
           aligned_grow(aligned, bytes, keep, error);
}

#endif

/* Operations on a row of one to four vectors, which stays in registers once its shape is constant.
 * The including file sets VECTOR_BYTES and WIDEST_ROW. */
#ifndef STEIN_KERNELS_ROW_H
#define STEIN_KERNELS_ROW_H

#include "src/sharded/sweep/kernels.h"
#include "src/sharded/sweep/kernels/vector.h"

typedef struct {
    Vector vectors[WIDEST_ROW / VECTOR_BYTES];
} Row;

#define EACH_VECTOR(at, shape)                                                                     \
    _Pragma("GCC unroll 4") for (size_t at = 0; (at) < (shape).row_bytes / VECTOR_BYTES; (at)++)

/* Calls function(shape, ...) with the shape as a constant. */
#define WITH_LANES(function, shape, row_bytes, ...)                                                \
    ((shape).lane_bytes == 1   ? function((Shape){1, row_bytes}, __VA_ARGS__)                      \
     : (shape).lane_bytes == 2 ? function((Shape){2, row_bytes}, __VA_ARGS__)                      \
     : (shape).lane_bytes == 4 ? function((Shape){4, row_bytes}, __VA_ARGS__)                      \
                               : function((Shape){8, row_bytes}, __VA_ARGS__))
#if WIDEST_ROW == VECTOR_BYTES
#define WITH_SHAPE(function, shape, ...) WITH_LANES(function, shape, WIDEST_ROW, __VA_ARGS__)
#elif WIDEST_ROW == 2 * VECTOR_BYTES
#define WITH_SHAPE(function, shape, ...)                                                           \
    ((shape).row_bytes == 32 ? WITH_LANES(function, shape, 32, __VA_ARGS__)                        \
                             : WITH_LANES(function, shape, 64, __VA_ARGS__))
#else
#define WITH_SHAPE(function, shape, ...)                                                           \
    ((shape).row_bytes == 16   ? WITH_LANES(function, shape, 16, __VA_ARGS__)                      \
     : (shape).row_bytes == 32 ? WITH_LANES(function, shape, 32, __VA_ARGS__)                      \
                               : WITH_LANES(function, shape, 64, __VA_ARGS__))
#endif

KERNEL Row row_of(Vector vector) {
    Row row;
    for (size_t at = 0; at < WIDEST_ROW / VECTOR_BYTES; at++)
        row.vectors[at] = vector;
    return row;
}

KERNEL Row row_load(Shape shape, const void *bytes) {
    Row row = row_of(vector_infinity());
    EACH_VECTOR (at, shape)
        row.vectors[at] = vector_load((const unsigned char *)bytes + at * VECTOR_BYTES);
    return row;
}

KERNEL void row_store(Shape shape, void *bytes, Row row) {
    EACH_VECTOR (at, shape)
        vector_store((unsigned char *)bytes + at * VECTOR_BYTES, row.vectors[at]);
}

KERNEL Row row_plus(Shape shape, Row row, Vector weight) {
    EACH_VECTOR (at, shape)
        row.vectors[at] = vector_add(shape.lane_bytes, row.vectors[at], weight);
    return row;
}

KERNEL Row row_sum(Shape shape, Row row, Row other) {
    EACH_VECTOR (at, shape)
        row.vectors[at] = vector_add(shape.lane_bytes, row.vectors[at], other.vectors[at]);
    return row;
}

KERNEL Row row_mean(Shape shape, Row row, Row other) {
    EACH_VECTOR (at, shape)
        row.vectors[at] = vector_mean(shape.lane_bytes, row.vectors[at], other.vectors[at]);
    return row;
}

KERNEL Row row_min(Shape shape, Row row, Row other) {
    EACH_VECTOR (at, shape)
        row.vectors[at] = vector_min(shape.lane_bytes, row.vectors[at], other.vectors[at]);
    return row;
}

KERNEL Row row_keep(Shape shape, Row row, Row low, Row span) {
    EACH_VECTOR (at, shape)
        row.vectors[at] =
            vector_keep(shape.lane_bytes, row.vectors[at], low.vectors[at], span.vectors[at]);
    return row;
}

KERNEL bool row_differs(Shape shape, Row row, Row other) {
    Vector difference = {0};
    EACH_VECTOR (at, shape)
        difference |= row.vectors[at] ^ other.vectors[at];
    return vector_is_nonzero(difference);
}

KERNEL bool row_is_below_somewhere(Shape shape, Row row, Row limit) {
    return row_differs(shape, row_min(shape, row, limit), limit);
}

KERNEL bool row_is_finite_somewhere(Shape shape, Row row) {
    return row_differs(shape, row, row_of(vector_infinity()));
}

#endif

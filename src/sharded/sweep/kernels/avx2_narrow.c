/* The AVX2 kernels for rows of half a register. */
#define VECTOR_BYTES 16
#define WIDEST_ROW 16

#include "src/sharded/sweep/kernels/bag_passes.h"
#include "src/sharded/sweep/kernels/closed_passes.h"
#include "src/sharded/sweep/kernels/core_passes.h"

const RowKernels rows_avx2_narrow = {up,          down,       descend, merge_in_closed,
                                     mark_merges, sum_lanes,  collect, least,
                                     push,        push_ghost, lower};

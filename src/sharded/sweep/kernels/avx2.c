/* The kernels for AVX2. */
#define VECTOR_BYTES 32
#define WIDEST_ROW 64

#include "src/sharded/sweep/kernels/bag_passes.h"
#include "src/sharded/sweep/kernels/closed_passes.h"
#include "src/sharded/sweep/kernels/core_passes.h"
#include "src/sharded/sweep/kernels/table_passes.h"

const RowKernels rows_avx2 = {up,      down,  descend, merge_in_closed, mark_merges, sum_lanes,
                              collect, least, push,    push_ghost,      lower};
const TableKernels table_avx2 = {merge, load, store, centre, least_entries, find_bipartitions};

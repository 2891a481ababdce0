/* The inner loop of merging: one new label against a row of all 2^k subsets. It takes 2^(k - |X|)
 * steps, four at a time with AVX2. Both kernels list the same changes in the same order. */
#ifndef STEIN_GROWTH_ROW_MERGE_H
#define STEIN_GROWTH_ROW_MERGE_H

#include "src/query/query.h"

/* A bit for each group. */
typedef uint32_t Subset;

typedef struct {
    Cost cost;
    Subset subset;
} LabelChange;

/* For each subset Y of `others`, lowers row[X + Y] to label + row[Y] where that is also below
 * limit[X + Y]. The row has at least four entries, and row[0] is COST_INFINITE. Lists what it has
 * lowered, and returns how many. `changes` has room for 2^k. */
typedef size_t (*RowMerge)(Cost *row, const Cost *limit, LabelChange label, Subset others,
                           LabelChange *changes);

/* NULL if the processor lacks those instructions. */
RowMerge row_merge_for(Simd simd);

#endif

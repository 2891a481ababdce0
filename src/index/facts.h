/* What holds for an index as a whole: named numbers and texts, the same on every rank. */
#ifndef STEIN_INDEX_FACTS_H
#define STEIN_INDEX_FACTS_H

#include "src/base/memory.h"

#define FACT_VERTICES "vertices"
#define FACT_EDGES "edges"
#define FACT_ISOLATED_VERTICES "isolated_vertices"
/* The largest bag less one, with the core counted as a bag. */
#define FACT_WIDTH "width"
#define FACT_HEIGHT "height"
#define FACT_STAGES "stages"
#define FACT_CORE_VERTICES "core_vertices"
#define FACT_CORE_EDGES "core_edges"
/* How input weights became Costs. A weight w is first the integer W = w * 10^(decimals - tens).
 * Its Cost is W * unit, or 1 where W is 0. The unit is 1 if no W is 0, and otherwise exceeds the
 * number of such edges in any tree. So the least Cost has the least weight, which is Cost / unit,
 * rounded down, and no method has to deal with free edges. */
#define FACT_WEIGHT_DECIMALS "weight_decimals"
#define FACT_WEIGHT_TENS "weight_tens"
#define FACT_WEIGHT_UNIT "weight_unit"
/* No forest weighs more than this, as a sum of W. It may be absent. */
#define FACT_HEAVIEST_FOREST "heaviest_forest"

typedef struct {
    char *name;
    char *text; /* NULL for a number */
    uint64_t number;
} Fact;

typedef VECTOR(Fact) Facts;

/* Both add or replace, and copy their arguments. */
bool facts_set_number(Facts *facts, const char *name, uint64_t number, Error *error);
bool facts_set_text(Facts *facts, const char *name, const char *text, Error *error);

/* 0 and NULL for an absent fact. */
uint64_t facts_number(const Facts *facts, const char *name);
const char *facts_text(const Facts *facts, const char *name);

void facts_free(Facts *facts);

#endif

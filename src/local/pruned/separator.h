/* Separator pruning, after Iwata and Shigemura. The rest of the tree cannot pass a vertex to which
 * the subset could be joined for less than a needed label costs. So a label is dropped if such
 * vertices cut its own off from an outside terminal. It takes one breadth-first search of the graph
 * for each subset. */
#ifndef STEIN_PRUNED_SEPARATOR_H
#define STEIN_PRUNED_SEPARATOR_H

#include "src/local/pruned/subset_search.h"

typedef struct {
    SubsetSearch *dijkstra;
    uint8_t *states;  /* [vertices] */
    uint32_t *queue;  /* [vertices + 1] */
    uint32_t *trees;  /* [vertices] how many live merged trees hold it; 0 between calls */
    Cost *stretch;    /* [vertices] the least over those trees; 0 between calls */
    uint32_t *marked; /* [vertices] where those two are set */
    uint32_t marked_count;
    uint32_t missing; /* outside terminals not yet joined to the first */
} Separator;

void separator_take(Separator *separator, Scratch *scratch, const Subproblem *problem,
                    SubsetSearch *dijkstra);

/* After subset_search_spread: the labels that are cut off are no longer live. */
bool separator_prune(Separator *separator);

#endif

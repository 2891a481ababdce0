/* The terminal subsets of a sweep, and the ways they combine.
 *
 * An optimal tree has a centre at which the k terminals fall into three sets of at most k/2. Where
 * a branch holds exactly half, either end of it can be the centre, so halves that hold terminal 0
 * are left out. Subsets are numbered by size; subset i < k is terminal i alone. */
#ifndef STEIN_SWEEP_SUBSETS_H
#define STEIN_SWEEP_SUBSETS_H

#include "src/base/memory.h"

enum { MAX_SWEEP_GROUPS = 20 };

typedef uint32_t TerminalSet;

typedef struct {
    uint32_t left, right; /* subsets */
} Split;

typedef struct {
    uint32_t terminals, count, largest;
    uint32_t size_first[MAX_SWEEP_GROUPS / 2 + 2]; /* where the subsets of each size begin */
    TerminalSet *members;                          /* [count] */
    VECTOR(Split) splits;
    size_t *first_split; /* [count + 1] the splits of each subset */
    /* [count + 1] for a subset that holds terminal 0, the splits of all other terminals */
    size_t *first_rest;
} Subsets;

/* Empty when zeroed. Nothing is done if it is made for that many terminals already. */
bool subsets_prepare(Subsets *subsets, uint32_t terminals, Error *error);
void subsets_release(Subsets *subsets);

/* The sizes that subsets_prepare would reach, for any number of terminals. */
typedef struct {
    double subsets, splits;
} SubsetCounts;

SubsetCounts subsets_count(uint32_t terminals);

#endif

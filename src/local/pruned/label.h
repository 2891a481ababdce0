/* A label is a tree on a subset of the terminals and one more vertex. It is needed if that tree is
 * a branch, or several branches at that vertex, of a cheapest tree that beats the best so far; the
 * other edges of that tree are the rest. A needed label is made from needed labels only, so any
 * label that is shown not to be needed may be dropped, with all that would grow from it. */
#ifndef STEIN_PRUNED_LABEL_H
#define STEIN_PRUNED_LABEL_H

#include "src/base/memory.h"
#include "src/base/types.h"

typedef struct {
    Cost cost;
    uint32_t vertex, subset;
    /* Two labels at this vertex; or only `left`, one edge away; or neither, at a terminal. */
    uint32_t left, right;
} Label;

typedef VECTOR(Label) Labels;

#endif

/* One rank's part of the decomposition as a single tree of numbered vertices: its bags, each with
 * its children. The root is the core, which may be empty, and the components hang from it.
 * It takes one exchange, and memory linear in the size of the rank's bags. */
#ifndef STEIN_INSPECT_BAG_TREE_H
#define STEIN_INSPECT_BAG_TREE_H

#include "src/index/inspect/vertex_numbers.h"

#define BAG_TREE_ROOT UINT64_MAX

/* The edges below ordinary bags are listed first, by all ranks in turn, and then those below the
 * root. In that order the output is the same on any number of ranks. */
typedef enum { PART_BELOW_BAGS, PART_BELOW_ROOT, PART_COUNT } TreePart;

/* A run of the tree's `vertices`. */
typedef struct {
    uint64_t first, count;
} VertexRun;

typedef struct {
    uint64_t parent;  /* among this rank's bags, or BAG_TREE_ROOT */
    uint64_t bag;     /* among those of all ranks */
    VertexRun shared; /* with the parent */
} Child;

typedef struct {
    Numbers vertices;
    VECTOR(VertexRun) bags;
    VECTOR(Child) children; /* by parent; some of the root's are on each rank */
    size_t first_root_child;
    Numbers core; /* this rank's part of it */

    /* Over the ranks before this one, and over all. */
    uint64_t bags_before, bag_total, root_children_before, root_child_total;
    uint64_t core_total, largest_bag;
} BagTree;

/* Collective. After a failure, bag_tree_free is still allowed. */
bool bag_tree_create(BagTree *tree, const VertexNumbers *numbering, Team *team, Error *error);
void bag_tree_free(BagTree *tree);

/* Collective: the sums of `own` over the ranks before this one, and over all. */
bool count_over_ranks(Team *team, uint64_t own, uint64_t *before, uint64_t *total, Error *error);

#endif

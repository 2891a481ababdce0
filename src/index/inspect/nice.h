/* Spells out a bag tree as a nice tree decomposition, without storing it. Its root and leaves are
 * empty; every other bag has one vertex more or less than its one child, or two equal children.
 * Time is linear in the output, which has O(w) bags for each bag of width w. */
#ifndef STEIN_INSPECT_NICE_H
#define STEIN_INSPECT_NICE_H

#include "src/index/inspect/bag_tree.h"

/* Bags are numbered from 1, the root. Either function may be NULL. */
typedef struct {
    bool (*bag)(void *context, uint64_t bag, const uint64_t *vertices, size_t count, Error *error);
    bool (*edge)(void *context, uint64_t parent, uint64_t child, Error *error);
    void *context;
} TreeVisitor;

typedef struct {
    const BagTree *plain;
    bool has_root;
    Buffer core;       /* all its vertices */
    uint64_t *scratch; /* [largest bag] */
    /* The bags are: those from the root to the core; the core's copies for joins; those of the
     * plain tree; and all others, by part and rank. */
    uint64_t first_plain, first_other[PART_COUNT], bag_total;
} NiceTree;

/* Collective. Refuses a result of absurd size. After a failure, nice_tree_free is still allowed. */
bool nice_tree_create(NiceTree *tree, const BagTree *plain, Team *team, Error *error);
void nice_tree_free(NiceTree *tree);

/* Local: this rank's bags and edges. */
bool nice_tree_visit(const NiceTree *tree, TreePart part, const TreeVisitor *visitor, Error *error);

#endif

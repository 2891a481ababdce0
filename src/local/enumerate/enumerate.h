/* The cheapest trees of an instance, in order.
 *
 * A tree counts if it touches every group and needs each of its leaves: a leaf is the tree's only
 * member of some group. So no listed tree contains another, and none is a cheaper one with a
 * needless branch. Trees differ in their edges, or in their vertex if they have no edge. */
#ifndef STEIN_ENUMERATE_ENUMERATE_H
#define STEIN_ENUMERATE_ENUMERATE_H

#include "src/local/instance/instance.h"

typedef VECTOR(Solution) Solutions;

/* Fills `trees`, which starts empty, with the `count` cheapest by ascending cost, or with all if
 * there are fewer. Each has its own cost as its lower bound. ERROR_LIMIT past any limit. */
bool enumerate_trees(const Instance *instance, uint32_t count, const Limits *limits,
                     Solutions *trees, Error *error);
void solutions_free(Solutions *trees);

#endif

/* Answers bottleneck queries on a minimum spanning forest: which is the heaviest edge on the path
 * between two vertices? The forest is built as in Kruskal's algorithm, in disjoint sets that are
 * joined by size and never compressed. A join and a query each take O(log n). */
#ifndef STEIN_INSTANCE_BOTTLENECK_H
#define STEIN_INSTANCE_BOTTLENECK_H

#include "src/base/scratch.h"
#include "src/base/types.h"

typedef struct {
    uint32_t parent, size;
    uint32_t moment; /* how many joins came before the one to `parent`; NO_INDEX at a root */
    Cost weight;     /* of that join */
} BottleneckNode;

typedef struct {
    BottleneckNode *nodes;
    uint32_t joins;
} Bottlenecks;

static inline void bottlenecks_take(Bottlenecks *forest, Scratch *scratch, uint32_t count) {
    forest->joins = 0;
    if (!TAKE(scratch, forest->nodes, count, SCRATCH_RAW)) return;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        forest->nodes[vertex] = (BottleneckNode){vertex, 1, NO_INDEX, 0};
}

/* Adds an edge no lighter than those before it. False if it would close a cycle. */
static inline bool bottlenecks_join(Bottlenecks *forest, uint32_t a, uint32_t b, Cost weight) {
    BottleneckNode *nodes = forest->nodes;
    while (nodes[a].parent != a)
        a = nodes[a].parent;
    while (nodes[b].parent != b)
        b = nodes[b].parent;
    if (a == b) return false;
    uint32_t small = nodes[a].size < nodes[b].size ? a : b, large = a ^ b ^ small;
    nodes[large].size += nodes[small].size;
    nodes[small] = (BottleneckNode){large, nodes[small].size, forest->joins++, weight};
    return true;
}

/* The node that holds the heaviest edge between two different vertices of one tree. */
static inline uint32_t bottleneck_node(const Bottlenecks *forest, uint32_t a, uint32_t b) {
    const BottleneckNode *nodes = forest->nodes;
    uint32_t last = a;
    while (a != b) {
        last = nodes[a].moment < nodes[b].moment ? a : b;
        b ^= a ^ last;
        a = nodes[last].parent;
    }
    return last;
}

static inline Cost bottleneck_between(const Bottlenecks *forest, uint32_t a, uint32_t b) {
    return a == b ? 0 : forest->nodes[bottleneck_node(forest, a, b)].weight;
}

#endif

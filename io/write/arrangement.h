/* Roots a tree and numbers its vertices in the preorder in which it is shown. That takes
 * O(n log n) time for n vertices, and no recursion. */
#ifndef STEIN_WRITE_ARRANGEMENT_H
#define STEIN_WRITE_ARRANGEMENT_H

#include "src/base/id_map.h"
#include "src/query/query.h"

/* A vertex, and the edge by which it hangs from an earlier one. */
typedef struct {
    uint32_t parent; /* NO_INDEX for vertex 0, which has no edge */
    uint32_t edge;   /* a position among the Tree's edges */
    uint32_t size;   /* of its subtree, which follows it without a gap */
    bool upward;     /* the input's edge runs from this vertex to its parent */
    bool terminal;
    Cost weight;
} ShownVertex;

typedef struct LinkedVertex LinkedVertex;

/* Preorder from the vertex that serves the first group, with the largest subtree last. That order
 * does not depend on the order of the Tree's edges. Reusable; empty when zeroed. */
typedef struct {
    VECTOR(ShownVertex) vertices;
    VECTOR(BagId) bags; /* [vertices.count] */
    Indices terminals;  /* for each group, the vertex that serves it */
} Arrangement;

/* Scratch memory for any number of arrangements. Empty when zeroed. */
typedef struct {
    IdMap numbers;
    VECTOR(LinkedVertex) vertices;
    VECTOR(LinkedVertex *) siblings;
    Indices removed;
} Arranger;

/* Fails if the edges are not a tree that touches every group, so no such answer is ever shown. */
bool arrange_tree(Arranger *arranger, const Tree *tree, const Groups *groups,
                  Arrangement *arrangement, Error *error);

void arrangement_free(Arrangement *arrangement);
void arranger_free(Arranger *arranger);

static inline bool arrangement_is_last_child(const Arrangement *arrangement, uint32_t vertex) {
    const ShownVertex *vertices = arrangement->vertices.items;
    uint32_t parent = vertices[vertex].parent;
    return vertex + vertices[vertex].size == parent + vertices[parent].size;
}

#endif

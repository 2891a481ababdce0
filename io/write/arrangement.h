/* Roots a tree or forest and numbers its vertices in the preorder in which it is shown. That takes
 * O(n log n) time for n vertices, and no recursion. */
#ifndef STEIN_WRITE_ARRANGEMENT_H
#define STEIN_WRITE_ARRANGEMENT_H

#include "src/base/id_map.h"
#include "src/query/query.h"

/* A vertex, and the edge by which it hangs from an earlier one. */
typedef struct {
    uint32_t parent;      /* NO_INDEX for a root, which has no edge */
    uint32_t edge;        /* a position among the Tree's edges */
    uint32_t size;        /* of its subtree, which follows it without a gap */
    uint32_t first_group; /* of those that it serves, or NO_INDEX */
    bool upward;          /* the input's edge runs from this vertex to its parent */
    Cost weight;
} ShownVertex;

typedef struct LinkedVertex LinkedVertex;

/* Each tree is rooted at the vertex that serves its first group, and trees come in the order of
 * those groups. Of siblings, the largest subtree comes last. None of this depends on the order of
 * the Tree's edges. Reusable; empty when zeroed. */
typedef struct {
    VECTOR(ShownVertex) vertices;
    VECTOR(BagId) bags; /* [vertices.count] */
    Indices servers;    /* for each group, the vertex that serves it, or NO_INDEX */
    Indices next_group; /* for each group, the next that its vertex serves, or NO_INDEX */
    uint32_t tree_count;
} Arrangement;

/* Scratch memory for any number of arrangements. Empty when zeroed. */
typedef struct {
    IdMap numbers;
    VECTOR(LinkedVertex) vertices;
    VECTOR(LinkedVertex *) siblings;
    Indices removed, roots, components;
} Arranger;

/* What an answer must be. */
typedef struct {
    Groups groups;
    uint32_t required;  /* it touches the first so many groups */
    bool may_be_forest; /* of any number of trees, or of none */
} Shape;

/* Fails if the tree has another shape, so no such answer is ever shown. */
bool arrange_tree(Arranger *arranger, const Tree *tree, const Shape *shape,
                  Arrangement *arrangement, Error *error);

void arrangement_free(Arrangement *arrangement);
void arranger_free(Arranger *arranger);

static inline bool arrangement_is_last_child(const Arrangement *arrangement, uint32_t vertex) {
    const ShownVertex *vertices = arrangement->vertices.items;
    uint32_t parent = vertices[vertex].parent;
    return vertex + vertices[vertex].size == parent + vertices[parent].size;
}

#endif

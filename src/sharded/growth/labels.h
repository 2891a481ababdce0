/* The labels of one shard. A label d[X][v] is the cost of some tree on the terminal subset X and
 * the vertex v, and only the vertices that growth has reached have any.
 *
 * The labels of a vertex are closed under merging: d[X + Y][v] <= d[X][v] + d[Y][v] for disjoint X
 * and Y, unless the sum is too dear to be of use. So one pass over the labels that are disjoint
 * from a new one restores that. Most vertices have one label, which takes about 40 bytes. One with
 * several keeps a list, and one with many a row of all 2^k subsets, where a pass takes 2^(k - |X|)
 * steps. */
#ifndef STEIN_GROWTH_LABELS_H
#define STEIN_GROWTH_LABELS_H

#include "src/sharded/growth/links.h"
#include "src/sharded/growth/row_merge.h"

typedef struct {
    Cost cost;
    Subset subset;
    uint32_t origin; /* the last arc that lowered it, as search.h numbers them; or NO_INDEX */
} Label;

/* Values of LabelledVertex.count that are no counts. */
enum { HAS_ROW = INT32_MAX, IS_AVOIDED = 0 };

typedef struct {
    union {
        Label only;   /* if the count is 1 */
        size_t first; /* in `listed`, or in `row_costs` and `row_origins` */
    };
    uint32_t node, count;
} LabelledVertex;

/* Empty when zeroed. */
typedef struct {
    uint32_t group_count, longest_list;
    const Cost *limit;  /* [2^k] borrowed: a merge that costs this much is dropped */
    RowMerge merge_row; /* the caller's to set */
    VECTOR(LabelledVertex) vertices;
    HashIndex vertex_of_node;
    VECTOR(Label) listed; /* a list has room for the next power of two, and at least four */
    VECTOR(Cost) row_costs;
    Indices row_origins;
    Indices place_in_list;       /* [2^k] of the list at hand, where that agrees */
    VECTOR(LabelChange) changes; /* [2^k] */
    uint64_t merge_steps;
} Labels;

/* Forgets all labels, in O(1). */
bool labels_reset(Labels *labels, uint32_t group_count, const Cost *limit, Error *error);
void labels_free(Labels *labels);
size_t labels_bytes(const Labels *labels);

bool labels_make_room(Labels *labels, size_t vertices, Error *error);

/* Makes room for so many more vertices. */
static inline bool labels_reserve(Labels *labels, size_t more, Error *error) {
    size_t total = labels->vertices.count + more;
    return total <= hash_index_room(&labels->vertex_of_node) ||
           labels_make_room(labels, total, error);
}

/* The number of the node's vertex. A new one gets the label, and the former count as its number.
 * Room must be reserved. */
static inline uint32_t labels_find_or_add(Labels *labels, uint32_t node, Label label) {
    HashProbe probe = hash_index_probe(&labels->vertex_of_node, hash_of_node(node));
    for (uint32_t at; hash_probe_next(&probe, &at);)
        if (labels->vertices.items[at].node == node) return at;
    uint32_t vertex = (uint32_t)labels->vertices.count++;
    hash_probe_insert(&probe, vertex);
    labels->vertices.items[vertex] = (LabelledVertex){.only = label, .node = node, .count = 1};
    return vertex;
}

/* False for most nodes that have no label, without a branch to mispredict: a probe would end at its
 * first slot, or find another tag there and end at the second. */
static inline bool labels_may_have(const Labels *labels, uint32_t node) {
    HashProbe probe = hash_index_probe(&labels->vertex_of_node, hash_of_node(node));
    uint32_t first = probe.slots[probe.at], second = probe.slots[(probe.at + 1) & probe.mask];
    return (first != NO_INDEX) & (((first ^ probe.tag) <= probe.mask) | (second != NO_INDEX));
}

/* Starts to load the node's vertex, if the first slot of its probe has it. */
static inline void labels_prefetch_vertex(const Labels *labels, uint32_t node) {
    HashProbe probe = hash_index_probe(&labels->vertex_of_node, hash_of_node(node));
    uint32_t vertex = probe.slots[probe.at] ^ probe.tag;
    __builtin_prefetch(&labels->vertices.items[vertex < labels->vertices.count ? vertex : 0]);
}

/* Starts to load what labels_cost reads beyond the vertex. */
static inline void labels_prefetch_cost(const Labels *labels, uint32_t vertex, Subset subset) {
    const LabelledVertex *at = &labels->vertices.items[vertex];
    if (at->count == HAS_ROW) {
        __builtin_prefetch(&labels->row_costs.items[at->first + subset]);
    } else if (at->count > 1) {
        __builtin_prefetch(&labels->listed.items[at->first]);
    }
}

/* NO_INDEX if the node has no labels. */
uint32_t labels_find(const Labels *labels, uint32_t node);

/* COST_INFINITE if the vertex has no such label, and 0 if it is avoided. */
static inline Cost labels_cost(const Labels *labels, uint32_t vertex, Subset subset) {
    const LabelledVertex *at = &labels->vertices.items[vertex];
    if (at->count == 1) return at->only.subset == subset ? at->only.cost : COST_INFINITE;
    if (at->count == HAS_ROW) return labels->row_costs.items[at->first + subset];
    for (uint32_t place = 0; place < at->count; place++)
        if (labels->listed.items[at->first + place].subset == subset)
            return labels->listed.items[at->first + place].cost;
    return at->count == IS_AVOIDED ? 0 : COST_INFINITE;
}

/* Of a label that exists. */
uint32_t labels_origin(const Labels *labels, uint32_t vertex, Subset subset);

/* Sets a label that is cheaper than labels_cost, and merges it. Leaves in `changes` the other
 * labels that this has lowered. */
bool labels_lower(Labels *labels, uint32_t vertex, Label label, Error *error);

#endif

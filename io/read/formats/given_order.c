#include "io/read/formats/given_order.h"

#include <inttypes.h>
#include <stdio.h>

bool given_add_member(GivenDecomposition *given, uint64_t bag, uint64_t vertex, Error *error) {
    BagMember member = {.vertex = vertex};
    return id_map_number(&given->bags, bag, &member.bag, error) &&
           VECTOR_PUSH(&given->members, error, member);
}

bool given_add_link(GivenDecomposition *given, uint64_t bag, uint64_t other, Error *error) {
    uint32_t ends[2];
    return id_map_number(&given->bags, bag, &ends[0], error) &&
           id_map_number(&given->bags, other, &ends[1], error) &&
           VECTOR_PUSH(&given->links, error, ends[0]) && VECTOR_PUSH(&given->links, error, ends[1]);
}

typedef struct {
    uint32_t degree;
    uint32_t neighbours; /* the XOR of those that remain, so a leaf knows its parent */
    uint32_t turn;       /* its place in the order, from 1; 0 until it has one */
} TreeNode;

/* Removes leaves until only roots remain, so that each bag comes before its parent. */
static void order_bags(const GivenDecomposition *given, TreeNode *nodes) {
    for (size_t at = 0; at < given->links.count; at++) {
        nodes[given->links.items[at]].degree++;
        nodes[given->links.items[at]].neighbours ^= given->links.items[at ^ 1];
    }
    uint32_t turn = 0;
    for (uint32_t start = 0; start < given->bags.count; start++)
        for (uint32_t leaf = start; nodes[leaf].degree == 1; leaf = nodes[leaf].neighbours) {
            TreeNode *parent = &nodes[nodes[leaf].neighbours];
            nodes[leaf].degree = 0;
            nodes[leaf].turn = ++turn;
            parent->degree--;
            parent->neighbours ^= leaf;
        }
    for (uint32_t bag = 0; bag < given->bags.count; bag++)
        if (nodes[bag].turn == 0) nodes[bag].turn = ++turn;
}

static int compare_members(const void *left, const void *right) {
    const BagMember *a = left, *b = right;
    if (a->bag != b->bag) return a->bag < b->bag ? -1 : 1;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

/* A vertex goes with the last bag that holds it: its remaining neighbours are all in that bag. */
static bool emit_at_last_bags(const GivenDecomposition *given, const GraphSink *sink,
                              Error *error) {
    IdMap last = {0};
    bool ok = true;
    for (uint32_t at = 0; ok && at < given->members.count; at++) {
        uint32_t *entry = id_map_entry(&last, given->members.items[at].vertex, error);
        ok = entry != NULL;
        if (ok) *entry = at;
    }
    for (uint32_t at = 0; ok && at < given->members.count; at++) {
        uint64_t vertex = given->members.items[at].vertex;
        if (id_map_get(&last, vertex) != at) continue;
        char name[24];
        size_t length = (size_t)snprintf(name, sizeof name, "%" PRIu64, vertex);
        ok = sink->eliminate(sink->context, (Text){name, length}, error);
    }
    id_map_free(&last);
    return ok;
}

bool given_emit_order(GivenDecomposition *given, const GraphSink *sink, Error *error) {
    if (given->members.count == 0 || given->members.count >= NO_INDEX) return true;
    TreeNode *nodes;
    if (!ALLOCATE_ZEROED(nodes, given->bags.count, error)) return false;
    order_bags(given, nodes);
    for (size_t at = 0; at < given->members.count; at++)
        given->members.items[at].bag = nodes[given->members.items[at].bag].turn;
    deallocate(nodes);
    qsort(given->members.items, given->members.count, sizeof(BagMember), compare_members);
    return emit_at_last_bags(given, sink, error);
}

void given_free(GivenDecomposition *given) {
    id_map_free(&given->bags);
    VECTOR_FREE(&given->members);
    VECTOR_FREE(&given->links);
}

#include "src/local/enumerate/listing_graph.h"

#include "src/base/clock.h"
#include "src/local/enumerate/blocks.h"
#include "src/local/partition/requirements.h"

#include <string.h>

enum { BYTES_PER_VERTEX = 48, BYTES_PER_EDGE = 56 };

bool listing_graph_allows(const ListingGraph *graph, uint64_t bytes, Error *error) {
    char needed[SIZE_TEXT_SIZE], limit[SIZE_TEXT_SIZE];
    if (graph->bytes + bytes > graph->limits.memory)
        return FAIL(error, ERROR_LIMIT,
                    "listing these trees needs at least %s, and the limit is %s; raise --memory, "
                    "or ask for fewer trees or terminals",
                    size_text((double)(graph->bytes + bytes), needed),
                    size_text((double)graph->limits.memory, limit));
    if (graph->limits.effort > 0 && graph->work > graph->limits.effort)
        return FAIL(error, ERROR_LIMIT, "listing these trees takes too many steps");
    return !deadline_has_passed(graph->limits.deadline) || refuse_late_listing(error);
}

/* A tree that touches a group touches every group that contains it, and a leaf that the larger
 * group needs is needed by the smaller. So only the groups that contain no other one matter. */
static void drop_nested_groups(Requirements *requirements, uint32_t vertex_count) {
    uint64_t containing[MAX_OPEN_GROUPS], kept = requirements->all_groups;
    if (requirements->open_count > MAX_OPEN_GROUPS) return;
    memset(containing, 0xff, sizeof containing);
    for (uint32_t vertex = 0; vertex < vertex_count; vertex++)
        for (uint64_t rest = requirements->groups[vertex]; rest; rest &= rest - 1)
            containing[__builtin_ctzll(rest)] &= requirements->groups[vertex];
    for (uint32_t group = 0; group < requirements->open_count; group++)
        if (kept >> group & 1) kept &= ~containing[group] | (uint64_t)1 << group;
    if (kept == requirements->all_groups) return;
    for (uint32_t vertex = 0; vertex < vertex_count; vertex++) {
        uint64_t *groups = &requirements->groups[vertex], packed = 0;
        for (uint64_t rest = *groups & kept; rest; rest &= rest - 1)
            packed |= (uint64_t)1 << __builtin_popcountll(kept & ((rest & -rest) - 1));
        *groups = packed;
    }
    requirements->open_count = (uint32_t)__builtin_popcountll(kept);
    requirements->all_groups = ((uint64_t)1 << requirements->open_count) - 1;
}

/* Marks the members, and the vertices that lie on a path between two of them. */
static bool mark_useful(const Instance *instance, const Requirements *requirements, bool *stays,
                        Error *error) {
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++)
        stays[vertex] = requirements->is_terminal[vertex] || requirements->groups[vertex];
    return mark_paths_between(instance, stays, error);
}

/* Fills `number` with each vertex's new number, or NO_INDEX. */
static bool number_vertices(ListingGraph *graph, const Instance *instance,
                            const Requirements *requirements, const bool *stays, uint32_t *number,
                            Error *error) {
    uint32_t terminal_bits = requirements->terminal_count - (requirements->terminal_count > 0),
             next_bit = 0;
    graph->open = (GroupSet)requirements->all_groups << terminal_bits;
    graph->all = graph->open | ((1U << terminal_bits) - 1);
    if (!ALLOCATE(graph->groups, instance->vertex_count, error)) return false;
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++) {

        uint32_t kept = number[vertex] =
            stays[vertex] ? (uint32_t)graph->vertex_origin.count : NO_INDEX;
        if (!stays[vertex]) continue;
        if (!VECTOR_PUSH(&graph->vertex_origin, error, vertex)) return false;
        graph->groups[kept] = (GroupSet)requirements->groups[vertex] << terminal_bits;
        if (!requirements->is_terminal[vertex]) continue;
        if (graph->root == NO_INDEX)
            graph->root = kept;
        else
            graph->groups[kept] = 1U << next_bit++;
    }
    return true;
}

static bool keep_edges(ListingGraph *graph, const Instance *instance, const uint32_t *number,
                       Error *error) {
    Instance kept = {.vertex_count = (uint32_t)graph->vertex_origin.count};
    bool ok = true;
    for (uint32_t at = 0; ok && at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        edge = (InstanceEdge){number[edge.from], number[edge.to], edge.weight};
        if (edge.from != NO_INDEX && edge.to != NO_INDEX)
            ok = VECTOR_PUSH(&kept.edges, error, edge) &&
                 VECTOR_PUSH(&graph->edge_origin, error, at);
    }
    ok = ok && adjacency_build(&graph->adjacency, &kept, error);
    instance_free(&kept);
    return ok;
}

bool listing_graph_open(ListingGraph *graph, const Instance *instance, const Limits *limits,
                        Error *error) {
    *graph = (ListingGraph){.root = NO_INDEX, .limits = *limits};
    graph->bytes = (uint64_t)instance->vertex_count * BYTES_PER_VERTEX +
                   instance->edges.count * BYTES_PER_EDGE;
    Requirements requirements = {0};
    uint32_t *number = NULL;
    bool *stays = NULL;
    bool ok =
        listing_graph_allows(graph, 0, error) && requirements_build(&requirements, instance, error);
    if (ok) drop_nested_groups(&requirements, instance->vertex_count);
    if (ok && requirements.terminal_count + requirements.open_count > MAX_LISTED_GROUPS)
        ok = refuse_long_listing(requirements.terminal_count + requirements.open_count, error);
    ok = ok && ALLOCATE_ZEROED(number, instance->vertex_count, error) &&
         ALLOCATE(stays, instance->vertex_count, error) &&
         mark_useful(instance, &requirements, stays, error) &&
         number_vertices(graph, instance, &requirements, stays, number, error) &&
         keep_edges(graph, instance, number, error);
    deallocate(number);
    deallocate(stays);
    requirements_free(&requirements);
    return ok;
}

void listing_graph_close(ListingGraph *graph) {
    adjacency_free(&graph->adjacency);
    VECTOR_FREE(&graph->vertex_origin);
    VECTOR_FREE(&graph->edge_origin);
    deallocate(graph->groups);
}

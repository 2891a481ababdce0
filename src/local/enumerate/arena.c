#include "src/local/enumerate/arena.h"

#include "src/base/clock.h"
#include "src/local/partition/demands.h"

enum { BYTES_PER_VERTEX = 48, BYTES_PER_EDGE = 56 };

bool arena_allows(const Arena *arena, uint64_t bytes, Error *error) {
    char needed[SIZE_TEXT_SIZE], limit[SIZE_TEXT_SIZE];
    if (arena->bytes + bytes > arena->limits.memory)
        return FAIL(error, ERROR_LIMIT,
                    "listing these trees needs at least %s, and the limit is %s; raise --memory, "
                    "or ask for fewer trees or terminals",
                    size_text((double)(arena->bytes + bytes), needed),
                    size_text((double)arena->limits.memory, limit));
    if (deadline_has_passed(arena->limits.deadline))
        return FAIL(error, ERROR_LIMIT,
                    "the time ran out before the cheapest trees were listed; raise --time-limit, "
                    "or leave out --top for one tree with a proven bound");
    return true;
}

/* Leaves a positive `degree` at the vertices that stay and have an edge. */
static bool peel(const Instance *instance, const Demands *demands, uint32_t *degree, Error *error) {
    uint32_t *others; /* the XOR of a vertex's neighbours, which names the last one */
    if (!ALLOCATE_ZEROED(others, instance->vertex_count, error)) return false;
    for (size_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        degree[edge.from]++;
        degree[edge.to]++;
        others[edge.from] ^= edge.to;
        others[edge.to] ^= edge.from;
    }
    for (uint32_t start = 0; start < instance->vertex_count; start++)
        for (uint32_t leaf = start;
             degree[leaf] == 1 && !demands->is_terminal[leaf] && !demands->groups[leaf];
             leaf = others[leaf]) {
            degree[leaf] = 0;
            degree[others[leaf]]--;
            others[others[leaf]] ^= leaf;
        }
    deallocate(others);
    return true;
}

/* Turns each degree into the vertex's new number, or NO_INDEX. */
static bool number_vertices(Arena *arena, const Instance *instance, const Demands *demands,
                            uint32_t *number, Error *error) {
    uint32_t terminal_bits = demands->terminal_count - (demands->terminal_count > 0), next_bit = 0;
    arena->open = (GroupSet)demands->all_groups << terminal_bits;
    arena->all = arena->open | ((1U << terminal_bits) - 1);
    if (!ALLOCATE(arena->groups, instance->vertex_count, error)) return false;
    for (uint32_t vertex = 0; vertex < instance->vertex_count; vertex++) {
        bool stays = number[vertex] || demands->is_terminal[vertex] || demands->groups[vertex];
        uint32_t kept = number[vertex] = stays ? (uint32_t)arena->vertex_origin.count : NO_INDEX;
        if (!stays) continue;
        if (!VECTOR_PUSH(&arena->vertex_origin, error, vertex)) return false;
        arena->groups[kept] = (GroupSet)demands->groups[vertex] << terminal_bits;
        if (!demands->is_terminal[vertex]) continue;
        if (arena->root == NO_INDEX)
            arena->root = kept;
        else
            arena->groups[kept] = 1U << next_bit++;
    }
    return true;
}

static bool keep_edges(Arena *arena, const Instance *instance, const uint32_t *number,
                       Error *error) {
    Instance kept = {.vertex_count = (uint32_t)arena->vertex_origin.count};
    bool ok = true;
    for (uint32_t at = 0; ok && at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        edge = (InstanceEdge){number[edge.from], number[edge.to], edge.weight};
        if (edge.from != NO_INDEX && edge.to != NO_INDEX)
            ok = VECTOR_PUSH(&kept.edges, error, edge) &&
                 VECTOR_PUSH(&arena->edge_origin, error, at);
    }
    ok = ok && adjacency_build(&arena->graph, &kept, error);
    instance_free(&kept);
    return ok;
}

bool arena_open(Arena *arena, const Instance *instance, const Limits *limits, Error *error) {
    *arena = (Arena){.root = NO_INDEX, .limits = *limits};
    arena->bytes = (uint64_t)instance->vertex_count * BYTES_PER_VERTEX +
                   instance->edges.count * BYTES_PER_EDGE;
    Demands demands = {0};
    uint32_t *number = NULL;
    bool ok = arena_allows(arena, 0, error) && demands_build(&demands, instance, error);
    if (ok && demands.terminal_count + demands.open_count > MAX_LISTED_GROUPS)
        ok = FAIL(error, ERROR_LIMIT,
                  "--top serves up to %d terminals or groups, not %u; leave it out for one tree",
                  MAX_LISTED_GROUPS, demands.terminal_count + demands.open_count);
    ok = ok && ALLOCATE_ZEROED(number, instance->vertex_count, error) &&
         peel(instance, &demands, number, error) &&
         number_vertices(arena, instance, &demands, number, error) &&
         keep_edges(arena, instance, number, error);
    deallocate(number);
    demands_free(&demands);
    return ok;
}

void arena_close(Arena *arena) {
    adjacency_free(&arena->graph);
    VECTOR_FREE(&arena->vertex_origin);
    VECTOR_FREE(&arena->edge_origin);
    deallocate(arena->groups);
}

#include "src/local/enumerate/guide.h"

static void merge_rows(const Arena *arena, GroupSet banned, GroupSet set, const Cost **rows,
                       Cost *restrict row) {
    uint32_t count = arena->graph.vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        row[vertex] = (arena->groups[vertex] & (set | banned)) == set ? 0 : COST_INFINITE;
    for (GroupSet part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
        const Cost *one = rows[part], *other = rows[set ^ part];
        for (uint32_t vertex = 0; vertex < count; vertex++)
            row[vertex] = cost_min(row[vertex], one[vertex] + other[vertex]);
    }
}

static void relax_from(Guide *guide, const Arena *arena, GroupSet banned, uint32_t vertex,
                       Cost *row) {
    Cost cost = row[vertex];
    FOR_NEIGHBOURS (next, &arena->graph, vertex) {
        if (cost + next->weight >= row[next->to] || arena->groups[next->to] & banned) continue;
        row[next->to] = cost + next->weight;
        heap_lower(&guide->queue, next->to, row[next->to]);
    }
}

/* One pass in memory order comes first, so that only the vertices that it improves are queued. */
static void spread(Guide *guide, const Arena *arena, GroupSet banned, Cost *row) {
    for (uint32_t vertex = 0; vertex < arena->graph.vertex_count; vertex++)
        if (row[vertex] < COST_INFINITE && guide->queue.place[vertex] == NO_INDEX)
            relax_from(guide, arena, banned, vertex, row);
    while (guide->queue.count > 0)
        relax_from(guide, arena, banned, heap_pop(&guide->queue).item, row);
}

static bool make_row(Guide *guide, Arena *arena, GroupSet banned, GroupSet set, const Cost **rows,
                     Error *error) {
    uint32_t count = arena->graph.vertex_count;
    arena->bytes += count * sizeof(Cost);
    Cost *row;
    if (!arena_allows(arena, 0, error) || !heap_reserve(&guide->queue, count, error) ||
        !VECTOR_RESERVE(&guide->rows, guide->rows.count + 1, error) || !ALLOCATE(row, count, error))
        return false;
    guide->rows.items[guide->rows.count++] = row;
    merge_rows(arena, banned, set, rows, row);
    spread(guide, arena, banned, row);
    return true;
}

bool guide_rows(Guide *guide, Arena *arena, GroupSet banned, GroupSet groups, const Cost **rows,
                Error *error) {
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups)) {
        uint32_t *position = id_map_entry(&guide->known, id_make(banned, set), error);
        if (!position) return false;
        if (*position == NO_INDEX) {
            if (!make_row(guide, arena, banned, set, rows, error)) return false;
            *position = (uint32_t)guide->rows.count - 1;
        }
        rows[set] = guide->rows.items[*position];
    }
    return true;
}

void guide_free(Guide *guide) {
    for (size_t at = 0; at < guide->rows.count; at++)
        deallocate(guide->rows.items[at]);
    VECTOR_FREE(&guide->rows);
    id_map_free(&guide->known);
    heap_free(&guide->queue);
}

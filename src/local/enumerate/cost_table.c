#include "src/local/enumerate/cost_table.h"

static void merge_rows(const ListingGraph *graph, GroupSet banned, GroupSet set, const Cost **rows,
                       Cost *restrict row) {
    uint32_t count = graph->adjacency.vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        row[vertex] = (graph->groups[vertex] & (set | banned)) == set ? 0 : COST_INFINITE;
    for (GroupSet part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
        const Cost *one = rows[part], *other = rows[set ^ part];
        for (uint32_t vertex = 0; vertex < count; vertex++)
            row[vertex] = cost_min(row[vertex], one[vertex] + other[vertex]);
    }
}

static bool is_blocked(const CostTable *table, uint32_t vertex) {
    return table->is_blocked && table->is_blocked[vertex];
}

static void relax_from(CostTable *table, const ListingGraph *graph, GroupSet banned,
                       uint32_t vertex, Cost *row) {
    Cost cost = row[vertex];
    FOR_NEIGHBOURS (next, &graph->adjacency, vertex) {
        if (cost + next->weight >= row[next->to] || graph->groups[next->to] & banned ||
            is_blocked(table, next->to))
            continue;
        row[next->to] = cost + next->weight;
        heap_lower(&table->queue, next->to, row[next->to]);
    }
}

/* One pass in memory order comes first, so that only the vertices that it improves are queued. */
static void spread(CostTable *table, const ListingGraph *graph, GroupSet banned, Cost *row) {
    for (uint32_t vertex = 0; vertex < graph->adjacency.vertex_count; vertex++)
        if (row[vertex] < COST_INFINITE && table->queue.place[vertex] == NO_INDEX)
            relax_from(table, graph, banned, vertex, row);
    while (table->queue.count > 0)
        relax_from(table, graph, banned, heap_pop(&table->queue).item, row);
}

static bool make_row(CostTable *table, ListingGraph *graph, GroupSet banned, GroupSet set,
                     const Cost **rows, Error *error) {
    uint32_t count = graph->adjacency.vertex_count;
    graph->bytes += count * sizeof(Cost);
    Cost *row;
    if (!listing_graph_allows(graph, 0, error) || !heap_reserve(&table->queue, count, error) ||
        !VECTOR_RESERVE(&table->rows, table->rows.count + 1, error) || !ALLOCATE(row, count, error))
        return false;
    table->rows.items[table->rows.count++] = row;
    merge_rows(graph, banned, set, rows, row);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (is_blocked(table, vertex)) row[vertex] = COST_INFINITE;
    spread(table, graph, banned, row);
    return true;
}

bool cost_table_rows(CostTable *table, ListingGraph *graph, GroupSet banned, GroupSet groups,
                     const Cost **rows, Error *error) {
    for (GroupSet set = next_subset(0, groups); set; set = next_subset(set, groups)) {
        uint32_t *position = id_map_entry(&table->known, id_make(banned, set), error);
        if (!position) return false;
        if (*position == NO_INDEX) {
            if (!make_row(table, graph, banned, set, rows, error)) return false;
            *position = (uint32_t)table->rows.count - 1;
        }
        rows[set] = table->rows.items[*position];
    }
    return true;
}

void cost_table_free(CostTable *table) {
    for (size_t at = 0; at < table->rows.count; at++)
        deallocate(table->rows.items[at]);
    VECTOR_FREE(&table->rows);
    id_map_free(&table->known);
    heap_free(&table->queue);
}

#include "src/build/order/shard_graph.h"

#include "src/base/hash_index.h"
#include "src/base/random.h"

#include <string.h>

enum { LIST_LIMIT = 8 };

bool shard_graph_create(ShardGraph *graph, uint32_t shard, uint32_t count, Error *error) {
    *graph = (ShardGraph){.shard = shard, .count = count};
    return ALLOCATE_ZEROED(graph->rows, count, error) && ALLOCATE_ZEROED(graph->mass, count, error);
}

void shard_graph_free(ShardGraph *graph) {
    deallocate(graph->rows);
    deallocate(graph->mass);
    deallocate(graph->slots);
    deallocate(graph->strength);
    *graph = (ShardGraph){0};
}

static uint32_t capacity_for(uint32_t degree) {
    return degree <= LIST_LIMIT ? degree : add_saturating(degree, degree / 3);
}

bool shard_graph_lay_out(ShardGraph *graph, Error *error) {
    uint64_t total = 0;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        AdjacencyRow *row = &graph->rows[vertex];
        *row = (AdjacencyRow){.first = total, .capacity = capacity_for(row->capacity)};
        total += row->capacity;
    }
    graph->slot_count = total;
    return ALLOCATE_UNSET(graph->slots, total, error);
}

static uint32_t first_probe(const AdjacencyRow *row, GlobalId neighbour) {
    return (uint32_t)((scramble(neighbour) >> 32) * row->capacity >> 32);
}

static uint32_t next_probe(const AdjacencyRow *row, uint32_t at) {
    return at + 1 == row->capacity ? 0 : at + 1;
}

/* The slot that holds the neighbour, or else the one where it belongs. */
static uint32_t find(const AdjacencyRow *row, const GlobalId *slots, GlobalId neighbour) {
    uint32_t at = 0;
    if (row->capacity <= LIST_LIMIT) {
        while (at < row->degree && slots[at] != neighbour)
            at++;
        return at;
    }
    at = first_probe(row, neighbour);
    while (slots[at] != neighbour && slots[at] != NO_ID)
        at = next_probe(row, at);
    return at;
}

uint64_t shard_graph_first_slot(const ShardGraph *graph, uint32_t vertex, GlobalId neighbour) {
    const AdjacencyRow *row = &graph->rows[vertex];
    return row->first + first_probe(row, neighbour) * (uint64_t)(row->capacity > LIST_LIMIT);
}

void shard_graph_prefetch(const ShardGraph *graph, uint32_t vertex, GlobalId neighbour) {
    __builtin_prefetch(graph->slots + shard_graph_first_slot(graph, vertex, neighbour));
}

bool shard_graph_has(const ShardGraph *graph, uint32_t vertex, GlobalId neighbour) {
    const AdjacencyRow *row = &graph->rows[vertex];
    const GlobalId *slots = shard_graph_row(graph, vertex);
    uint32_t at = find(row, slots, neighbour);
    return at < row->capacity && slots[at] == neighbour;
}

void shard_graph_add(ShardGraph *graph, uint32_t vertex, GlobalId neighbour) {
    AdjacencyRow *row = &graph->rows[vertex];
    GlobalId *slots = shard_graph_row(graph, vertex);
    uint32_t at = find(row, slots, neighbour);
    row->degree += slots[at] == NO_ID;
    slots[at] = neighbour;
}

/* Pulls back the entries that probed past the hole, and returns where the hole ends up. */
static uint32_t close_hole(const AdjacencyRow *row, GlobalId *slots, uint32_t hole) {
    for (uint32_t at = next_probe(row, hole); slots[at] != NO_ID; at = next_probe(row, at)) {
        uint32_t start = first_probe(row, slots[at]);
        if (hole < at ? hole < start && start <= at : hole < start || start <= at) continue;
        slots[hole] = slots[at];
        hole = at;
    }
    return hole;
}

void shard_graph_remove(ShardGraph *graph, uint32_t vertex, GlobalId neighbour) {
    AdjacencyRow *row = &graph->rows[vertex];
    GlobalId *slots = shard_graph_row(graph, vertex);
    uint32_t hole = find(row, slots, neighbour);
    row->degree--;
    if (row->capacity <= LIST_LIMIT) {
        slots[hole] = slots[row->degree];
        slots[row->degree] = NO_ID;
    } else {
        slots[close_hole(row, slots, hole)] = NO_ID;
    }
}

static void copy_neighbours(const AdjacencyRow *row, const GlobalId *slots, GlobalId *neighbours) {
    for (uint32_t count = 0; count < row->degree; slots++) {
        neighbours[count] = *slots;
        count += *slots != NO_ID;
    }
}

uint32_t shard_graph_list(ShardGraph *graph, uint32_t vertex, GlobalId *neighbours) {
    AdjacencyRow *row = &graph->rows[vertex];
    GlobalId *slots = shard_graph_row(graph, vertex);
    uint32_t degree = row->degree;
    copy_neighbours(row, slots, neighbours);
    if (row->capacity > LIST_LIMIT && row->capacity / 2 > capacity_for(degree)) {
        *row = (AdjacencyRow){.first = row->first, .capacity = capacity_for(degree)};
        memset(slots, 0xff, row->capacity * sizeof *slots);
        for (uint32_t at = 0; at < degree; at++)
            shard_graph_add(graph, vertex, neighbours[at]);
    }
    return degree;
}

void shard_graph_freeze(ShardGraph *graph) {
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        GlobalId *slots = shard_graph_row(graph, vertex);
        if (graph->rows[vertex].capacity > LIST_LIMIT)
            copy_neighbours(&graph->rows[vertex], slots, slots);
    }
}

/* Merges the parallel arcs of one row, and returns how many arcs are left. `table` is empty, and
 * has room for the arcs. */
static uint32_t merge_row(GlobalId *heads, uint32_t *strength, uint32_t count,
                          const HashIndex *table) {
    uint32_t kept = 0;
    for (uint32_t arc = 0; arc < count; arc++) {
        HashProbe probe = hash_index_probe(table, scramble(heads[arc]));
        uint32_t twin;
        bool found = false;
        while (!found && hash_probe_next(&probe, &twin))
            found = heads[twin] == heads[arc];
        if (found) {
            strength[twin] = add_saturating(strength[twin], strength[arc]);
            continue;
        }
        heads[kept] = heads[arc];
        strength[kept] = strength[arc];
        hash_probe_insert(&probe, kept++);
    }
    return kept;
}

static uint32_t keep_strongest(GlobalId *heads, uint32_t *strength, uint32_t count, uint32_t keep) {
    for (uint32_t arc = keep; arc < count; arc++) {
        uint32_t weakest = 0;
        for (uint32_t at = 1; at < keep; at++)
            if (strength[at] < strength[weakest]) weakest = at;
        if (strength[arc] <= strength[weakest]) continue;
        heads[weakest] = heads[arc];
        strength[weakest] = strength[arc];
    }
    return count < keep ? count : keep;
}

bool shard_graph_merge_arcs(ShardGraph *graph, const CoarseArc *arcs, size_t count, uint32_t keep,
                            Error *error) {

    uint64_t total = 0;
    for (size_t arc = 0; arc < count; arc++)
        graph->rows[arcs[arc].tail].capacity++;
    for (AdjacencyRow *row = graph->rows; row < graph->rows + graph->count; row++) {
        row->first = total;
        total += row->capacity;
    }
    if (!ALLOCATE(graph->slots, count, error) || !ALLOCATE(graph->strength, count, error))
        return false;
    for (size_t arc = 0; arc < count; arc++) {
        AdjacencyRow *row = &graph->rows[arcs[arc].tail];
        graph->slots[row->first + row->degree] = arcs[arc].head;
        graph->strength[row->first + row->degree++] = arcs[arc].strength;
    }
    HashIndex table = {0};
    bool ok = true;
    for (AdjacencyRow *row = graph->rows; row < graph->rows + graph->count; row++) {
        if (!(ok = hash_index_reset(&table, row->degree, error))) break;
        GlobalId *heads = graph->slots + row->first;
        uint32_t *strength = graph->strength + row->first;
        uint32_t distinct = merge_row(heads, strength, row->degree, &table);
        row->degree = keep_strongest(heads, strength, distinct, keep);
    }
    hash_index_free(&table);
    return ok;
}

/* A bag of two arcs gives one shortcut, which at most one arc uses. So strands nest like brackets,
 * and one array holds them all with each edge once. */
#include "src/decompose/strands.h"

/* 0 if the arc is neither an edge that a strand can hold nor a strand. */
static uint32_t edges_of_arc(const Worksheet *sheet, const Strand *strands, uint64_t arc) {
    BagRef via = sheet->route.items[arc].via;
    if (via == NO_INDEX) return sheet->weight.items[arc] <= UINT32_MAX;
    return via < sheet->count ? strands[via].count : 0;
}

/* Returns the number of edges in all strands. */
static uint32_t measure_strands(const Worksheet *sheet, Strand *strands) {
    uint32_t total = 0;
    for (uint32_t bag = 0; bag < sheet->count; bag++) {
        uint64_t arc = sheet->first_arc[bag];
        strands[bag] = (Strand){NO_INDEX, 0};
        if (sheet->first_arc[bag + 1] != arc + 2 || total > UINT32_MAX - 3) continue;
        uint32_t one = edges_of_arc(sheet, strands, arc);
        uint32_t other = edges_of_arc(sheet, strands, arc + 1);
        if (one == 0 || other == 0) continue;
        strands[bag].count = one + other;
        total += (uint32_t)(one == 1) + (uint32_t)(other == 1);
    }
    return total;
}

static void fill_strands(const Worksheet *sheet, Strand *strands, StrandEdge *edges) {
    uint32_t used = 0;
    for (uint32_t bag = sheet->count; bag-- > 0;) {
        if (strands[bag].count == 0) continue;
        if (strands[bag].first == NO_INDEX) {
            strands[bag].first = used;
            used += strands[bag].count;
        }
        uint32_t at = strands[bag].first;
        for (uint64_t arc = sheet->first_arc[bag]; arc < sheet->first_arc[bag + 1]; arc++) {
            Route route = sheet->route.items[arc];
            if (route.via == NO_INDEX) {
                edges[at++] = (StrandEdge){bag, sheet->head.items[arc],
                                           (uint32_t)sheet->weight.items[arc], route.detail};
            } else {
                strands[route.via].first = at;
                at += strands[route.via].count;
            }
        }
    }
}

bool strands_build(const Worksheet *sheet, Error *error) {
    Strand *strands = NULL;
    StrandEdge *edges = NULL;
    if (!ALLOCATE(strands, sheet->count, error)) return false;
    uint32_t count = measure_strands(sheet, strands);
    bool ok = ALLOCATE(edges, count, error);
    if (ok) fill_strands(sheet, strands, edges);
    ok = ok && SHARD_ADOPT_RECORDS(sheet->shard, "bags/strand", 4, strands, sheet->count, error) &&
         SHARD_ADOPT_RECORDS(sheet->shard, "bags/strand_edges", 4, edges, count, error);
    deallocate(strands);
    deallocate(edges);
    return ok;
}

#include "src/build/order/subgraph.h"

#include "src/build/order/id_lookup.h"

#include <inttypes.h>

/* In a coarse graph the neighbours are followed by their strengths, in as many words. */
typedef struct {
    GlobalId id;
    uint32_t value, degree;
    uint64_t words[];
} Record;

static size_t record_bytes(uint32_t degree, bool coarse) {
    return sizeof(Record) + (size_t)degree * (coarse ? 2 : 1) * sizeof(uint64_t);
}

bool subgraph_post(Mail *mail, uint32_t shard, const ShardGraph *graph, uint32_t vertex,
                   uint32_t value, Error *error) {
    const AdjacencyRow *row = &graph->rows[vertex];
    size_t bytes = record_bytes(row->degree, graph->strength != NULL);
    Record *record = mail_reserve(mail, shard, bytes, error);
    if (!record) return false;
    *record = (Record){id_make(graph->shard, vertex), value, row->degree};
    memcpy(record->words, shard_graph_row(graph, vertex), row->degree * sizeof(GlobalId));
    for (uint32_t arc = 0; graph->strength && arc < row->degree; arc++)
        record->words[row->degree + arc] = graph->strength[row->first + arc];
    return true;
}

bool subgraph_post_all(Mail *mail, const ShardGraph *graphs, Error *error) {
    for (const ShardGraph *graph = graphs; graph < graphs + mail->shards.count; graph++)
        for (uint32_t vertex = 0; vertex < graph->count; vertex++)
            if (graph->mass[vertex] &&
                !subgraph_post(mail, 0, graph, vertex, graph->mass[vertex], error))
                return false;
    return true;
}

static const Record *next_record(const Record *record, bool coarse) {
    return (const Record *)((const char *)record + record_bytes(record->degree, coarse));
}

static bool make_room(const Buffer *inbox, bool coarse, Subgraph *subgraph, Error *error) {
    uint64_t count = 0, arcs = 0;
    for (size_t offset = 0; offset < inbox->count; count++) {
        const Record *record = (const Record *)(inbox->items + offset);
        arcs += record->degree;
        offset += record_bytes(record->degree, coarse);
    }
    if (count + arcs > CSR_SIZE_LIMIT)
        return FAIL(error, ERROR_LIMIT,
                    "a shard would have to order %" PRIu64
                    " edges, more than METIS can count; use more --shards",
                    arcs / 2);
    return csr_create(&subgraph->csr, (uint32_t)count, arcs, coarse, error) &&
           ALLOCATE(subgraph->ids, count, error) && ALLOCATE(subgraph->value, count, error) &&
           ALLOCATE(subgraph->result, count, error);
}

static void read_arcs(const Record *record, const IdLookup *lookup, CsrGraph *csr) {
    bool coarse = csr->strength != NULL;
    uint32_t arcs = 0;
    for (uint32_t vertex = 0; vertex < csr->count; vertex++) {
        for (uint32_t at = 0; at < record->degree; at++) {
            uint32_t head = id_lookup_find(lookup, record->words[at]);
            if (head == NO_INDEX) continue;
            if (coarse) csr->strength[arcs] = (uint32_t)record->words[record->degree + at];
            csr->head[arcs++] = head;
        }
        csr->first[vertex + 1] = arcs;
        record = next_record(record, coarse);
    }
}

bool subgraph_read(Mail *mail, uint32_t local, bool coarse, Subgraph *subgraph, Error *error) {
    Buffer *inbox = &mail->inboxes[local];
    CsrGraph *csr = &subgraph->csr;
    GlobalId *ids = NULL;
    uint32_t *values = NULL;
    IdLookup lookup = {0};
    *subgraph = (Subgraph){0};
    bool ok = make_room(inbox, coarse, subgraph, error) && ALLOCATE(ids, csr->count, error) &&
              ALLOCATE(values, csr->count, error);
    const Record *first = (const Record *)inbox->items, *record = first;
    for (uint32_t at = 0; ok && at < csr->count; at++, record = next_record(record, coarse)) {
        ids[at] = record->id;
        values[at] = record->value;
    }
    ok = ok && id_lookup_build(&lookup, ids, csr->count, error);
    if (ok) read_arcs(first, &lookup, csr);
    VECTOR_FREE(inbox);
    uint32_t *former = subgraph->result;
    ok = ok && (!coarse || csr_symmetrise(csr, error)) &&
         csr_renumber(csr, former, &subgraph->components, error);
    for (uint32_t vertex = 0; ok && vertex < csr->count; vertex++) {
        subgraph->ids[vertex] = ids[former[vertex]];
        subgraph->value[vertex] = values[former[vertex]];
    }
    id_lookup_free(&lookup);
    deallocate(ids);
    deallocate(values);
    return ok;
}

bool subgraph_reply(Mail *mail, const Subgraph *subgraph, Error *error) {
    for (uint32_t vertex = 0; vertex < subgraph->csr.count; vertex++) {
        VertexResult result = {id_index(subgraph->ids[vertex]), subgraph->result[vertex]};
        if (!mail_post(mail, id_shard(subgraph->ids[vertex]), &result, sizeof result, error))
            return false;
    }
    return true;
}

void subgraph_free(Subgraph *subgraph) {
    csr_free(&subgraph->csr);
    VECTOR_FREE(&subgraph->components);
    deallocate(subgraph->ids);
    deallocate(subgraph->value);
    deallocate(subgraph->result);
    *subgraph = (Subgraph){0};
}

#include "src/build/ingest/sink.h"

#include "src/base/ledger.h"
#include "src/build/ingest/merge.h"
#include "src/build/ingest/state.h"
#include "src/index/names/cost_text.h"
#include "src/index/names/iri_parts.h"

#include <inttypes.h>

/* A rank alone need not wait for others, and keeps its batches within the cache. */
enum { LONE_BATCH_SIZE = 1 << 13, MOST_DIGITS = 20 };

static bool post_pending_edges(Ingest *ingest, Error *error) {
    for (size_t at = 0; at < ingest->pending.count; at++) {
        const PendingEdge *pending = &ingest->pending.items[at];
        VertexId from = resolver_vertex(&ingest->resolver, pending->from);
        VertexId to = resolver_vertex(&ingest->resolver, pending->to);
        ingest->loops += from.id == to.id;
        if (from.id == to.id) continue;
        RawEdge *edge =
            placement_post(&ingest->placement, from, to,
                           edge_labels_tag(&ingest->edge_labels, pending->label), error);
        if (!edge) return false;
        edge->digits = pending->digits;
        edge->ascending = pending->ascending;
        raw_edge_set_exponent(edge, pending->exponent);
    }
    ingest->edges_read += ingest->pending.count;
    ingest->pending.count = 0;
    return true;
}

bool ingest_merge(Ingest *ingest, Error *error) {
    ingest->merged = 0;
    for (uint32_t local = 0; local < ingest->index->range.count; local++) {
        RawEdges *held = &ingest->placement.held[local];
        if (!merge_parallel_edges(held, dictionary_count(&ingest->drafts[local].names),
                                  &ingest->edge_labels.known.texts, error))
            return false;
        ingest->merged += held->count;
    }
    return true;
}

static bool keep_to_memory_limit(Ingest *ingest, Error *error) {
    uint64_t limit = ingest->options.memory_limit, edges = 0;
    uint64_t bytes = ingest->texts.waiting.count + dictionary_bytes(&ingest->edge_labels.known);
    if (limit == 0) return true;
    for (uint32_t local = 0; local < ingest->index->range.count; local++) {
        edges += ingest->placement.held[local].count;
        bytes += lexicon_peak_bytes(&ingest->drafts[local], ingest->iris);
    }
    /* A log of events may be far larger than its graph. Waiting for a doubling keeps this linear.
     */
    if (bytes + 2 * edges * sizeof(RawEdge) > memory_allowance(limit) &&
        edges > 2 * ingest->merged) {
        if (!ingest_merge(ingest, error)) return false;
        edges = ingest->merged;
    }
    bytes += edges * sizeof(RawEdge);
    if (bytes <= limit) return true;
    char needed[SIZE_TEXT_SIZE], allowed[SIZE_TEXT_SIZE];
    return FAIL(error, ERROR_CEILING,
                "the graph does not fit in the memory limit of %s a rank: the first %" PRIu64
                " edges on rank %" PRIu32 " and their names need %s already; raise --memory, or "
                "use at least %" PRIu64 " ranks and shards (build --dry-run estimates the whole)",
                size_text((double)limit, allowed), edges, ingest->team->rank,
                size_text((double)bytes, needed),
                bytes * count_min(ingest->team->size, ingest->index->range.total) / limit + 1);
}

bool ingest_synchronize(Ingest *ingest, Error *error) {
    ingest->batch_size = 0;
    return edge_labels_share(&ingest->edge_labels, ingest->team, error) &&
           resolver_run(&ingest->resolver, ingest->drafts, error) &&
           post_pending_edges(ingest, error) && placement_deliver(&ingest->placement, error) &&
           texts_deliver(&ingest->texts, ingest->drafts, error) &&
           keep_to_memory_limit(ingest, error);
}

static bool synchronize(void *context, Error *error) {
    return ingest_synchronize(context, error);
}

static bool count_call(Ingest *ingest, Error *error) {
    return ++ingest->batch_size < LONE_BATCH_SIZE || ingest->team->size > 1 ||
           ingest_synchronize(ingest, error);
}

static void note_iris(void *context) {
    Ingest *ingest = context;
    ingest->iris = true;
}

static bool take_vertex(void *context, Text name, Error *error) {
    Ingest *ingest = context;
    Ticket ticket;
    return resolver_ask(&ingest->resolver, key_of(name), name, &ticket, error) &&
           count_call(ingest, error);
}

/* Brings the exponent into the range that a RawEdge holds. */
static bool limit_exponent(Decimal *weight, Error *error) {
    if (weight->exponent >= WEIGHT_EXPONENT_LIMIT)
        return FAIL(error, ERROR_INPUT, "a weight is 1e%d or more; scale the weights down",
                    WEIGHT_EXPONENT_LIMIT);
    if (weight->exponent < -WEIGHT_EXPONENT_LIMIT - MOST_DIGITS)
        weight->exponent = -WEIGHT_EXPONENT_LIMIT - MOST_DIGITS; /* it rounds to 0 either way */
    return true;
}

static bool take_edge(void *context, Text from, Text to, Decimal weight, Text label, Error *error) {
    Ingest *ingest = context;
    if (!limit_exponent(&weight, error) ||
        !VECTOR_RESERVE(&ingest->pending, ingest->pending.count + 1, error))
        return false;
    Key from_key = key_of(from), to_key = key_of(to);
    PendingEdge *edge = &ingest->pending.items[ingest->pending.count++];
    *edge = (PendingEdge){.digits = weight.digits,
                          .exponent = (int16_t)weight.exponent,
                          .ascending = from_key < to_key};
    ingest->rounded |= weight.rounded;
    return resolver_ask(&ingest->resolver, from_key, from, &edge->from, error) &&
           resolver_ask(&ingest->resolver, to_key, to, &edge->to, error) &&
           (label.length == 0 ||
            edge_labels_ask(&ingest->edge_labels, label, &edge->label, error)) &&
           count_call(ingest, error);
}

/* The resolver alone makes vertices, so that they are numbered in the order of the input, wherever
 * the rounds divide it. */
static bool take_text(void *context, Text vertex, Text text, TextRole role, Error *error) {
    Ingest *ingest = context;
    return texts_post(&ingest->texts, vertex, text, role, error) &&
           take_vertex(ingest, vertex, error);
}

static bool take_annotation(void *context, Text vertex, Text text, TextRole role, Error *error) {
    Ingest *ingest = context;
    if (ingest->iris) vertex = iri_without_brackets(vertex);
    return texts_post(&ingest->texts, vertex, text, role, error) && count_call(ingest, error);
}

static bool take_prefix(void *context, Text prefix, Text iri, Error *error) {
    TextList *prefixes = &((Ingest *)context)->prefixes;
    return buffer_append(&prefixes->bytes, prefix.bytes, prefix.length, error) &&
           buffer_append(&prefixes->bytes, ":", 1, error) && text_list_add(prefixes, iri, error);
}

static bool take_terminal(void *context, Text name, Error *error) {
    return text_list_add(&((Ingest *)context)->given.terminals, name, error);
}

static bool take_prize(void *context, Text name, Prize prize, bool maximum_weight, Error *error) {
    GivenProblem *given = &((Ingest *)context)->given;
    given->maximum_weight |= maximum_weight;
    return prize_table_add(&given->prizes, name, prize, error);
}

static bool take_eliminated(void *context, Text name, Error *error) {
    return text_list_add(&((Ingest *)context)->given.order, name, error);
}

GraphSink ingest_sink(Ingest *ingest) {
    return (GraphSink){.context = ingest,
                       .names_are_iris = note_iris,
                       .vertex = take_vertex,
                       .edge = take_edge,
                       .text = take_text,
                       .annotation = take_annotation,
                       .prefix = take_prefix,
                       .terminal = take_terminal,
                       .prize = take_prize,
                       .eliminate = take_eliminated,
                       .synchronize = synchronize};
}

#include "mpi/api/edge_arrays.h"

#include "io/question/shortest_decimal.h"
#include "src/build/ingest/ingest.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <utf8proc.h>

enum { NUMBER_TEXT_SIZE = 40 };

/* Empty if the vertex has no name. */
static Text name_of(const EdgeArrays *arrays, int64_t vertex, char digits[NUMBER_TEXT_SIZE]) {
    if (arrays->names)
        return text_of(vertex >= 0 && arrays->names[vertex] ? arrays->names[vertex] : "");
    snprintf(digits, NUMBER_TEXT_SIZE, "%" PRId64, vertex);
    return text_of(digits);
}

static bool is_utf8(Text text) {
    for (int32_t code = 0; text.length;) {
        utf8proc_ssize_t length =
            utf8proc_iterate((const uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, &code);
        if (length < 1) return false;
        text = text_after(text, (size_t)length);
    }
    return true;
}

static bool feed_edge(const EdgeArrays *arrays, size_t edge, const GraphSink *sink, Error *error) {
    char from_digits[NUMBER_TEXT_SIZE], to_digits[NUMBER_TEXT_SIZE];
    Text from = name_of(arrays, arrays->sources[edge], from_digits);
    Text to = name_of(arrays, arrays->targets[edge], to_digits);
    double weight = arrays->weights ? arrays->weights[edge] : 1;
    if (!from.length || !to.length || from.length > NAME_LIMIT || to.length > NAME_LIMIT)
        return FAIL(error, ERROR_INPUT,
                    "edge %zu of rank %u: each end needs a name of 1 to %d bytes", edge,
                    arrays->team->rank, NAME_LIMIT);
    if (arrays->names && (!is_utf8(from) || !is_utf8(to)))
        return FAIL(error, ERROR_INPUT, "edge %zu of rank %u: a name is not UTF-8", edge,
                    arrays->team->rank);
    if (!isfinite(weight) || weight < 0)
        return FAIL(error, ERROR_INPUT,
                    "edge %zu of rank %u has the weight %g; it must be finite and not negative",
                    edge, arrays->team->rank, weight);
    return sink->edge(sink->context, from, to, shortest_decimal(weight), text_of(""), error);
}

bool feed_edge_arrays(void *context, const GraphSink *sink, Error *error) {
    const EdgeArrays *arrays = context;
    uint64_t most = arrays->count;
    if (most && (!arrays->sources || !arrays->targets))
        return FAIL(error, ERROR_INPUT, "rank %u has edges but no sources or no targets",
                    arrays->team->rank);
    if (!team_max(arrays->team, &most, 1, error)) return false;
    for (size_t start = 0; start < most; start += INGEST_BATCH_EDGES) {
        for (size_t edge = start; edge < arrays->count && edge < start + INGEST_BATCH_EDGES; edge++)
            if (!feed_edge(arrays, edge, sink, error)) return false;
        if (!sink->synchronize(sink->context, error)) return false;
    }
    return true;
}

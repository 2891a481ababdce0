#include "mpi/api/edge_arrays.h"

#include "io/question/shortest_decimal.h"
#include "io/read/weight_kind.h"
#include "mpi/read/read.h"
#include "src/build/ingest/ingest.h"

#include <math.h>
#include <utf8proc.h>

enum { NUMBER_TEXT_SIZE = NUMBER_DIGITS + 1 };

/* Empty if the vertex has no name. */
static Text name_of(const EdgeArrays *arrays, int64_t vertex, char digits[NUMBER_TEXT_SIZE]) {
    if (arrays->names)
        return text_of(vertex >= 0 && arrays->names[vertex] ? arrays->names[vertex] : "");
    Text text = text_of_number(vertex < 0 ? -(uint64_t)vertex : (uint64_t)vertex, digits + 1);
    if (vertex >= 0) return text;
    digits[NUMBER_DIGITS - text.length] = '-';
    return (Text){text.bytes - 1, text.length + 1};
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

static bool feed_edge(const EdgeArrays *arrays, size_t edge, const WeightKind *kind,
                      const GraphSink *sink, Error *error) {
    char from_digits[NUMBER_TEXT_SIZE], to_digits[NUMBER_TEXT_SIZE];
    Text from = name_of(arrays, arrays->sources[edge], from_digits);
    Text to = name_of(arrays, arrays->targets[edge], to_digits);
    double weight = arrays->weights && kind->meaning != WEIGHTS_NONE ? arrays->weights[edge] : 1;
    if (!from.length || !to.length || from.length > NAME_LIMIT || to.length > NAME_LIMIT)
        return FAIL(error, ERROR_INPUT,
                    "edge %zu of rank %u: each end needs a name of 1 to %d bytes", edge,
                    arrays->context->team->rank, NAME_LIMIT);
    if (arrays->names && (!is_utf8(from) || !is_utf8(to)))
        return FAIL(error, ERROR_INPUT, "edge %zu of rank %u: a name is not UTF-8", edge,
                    arrays->context->team->rank);
    if (!isfinite(weight) || weight < 0)
        return FAIL(error, ERROR_INPUT,
                    "edge %zu of rank %u has the weight %g; it must be finite and not negative",
                    edge, arrays->context->team->rank, weight);
    Decimal cost = shortest_decimal(weight);
    Conversion conversion = weight_to_cost(kind, &cost);
    if (conversion == CONVERSION_COST)
        return sink->edge(sink->context, from, to, cost, text_of(""), error);
    if (conversion == CONVERSION_NO_EDGE)
        return sink->vertex(sink->context, from, error) && sink->vertex(sink->context, to, error);
    return FAIL(error, ERROR_INPUT, "edge %zu of rank %u has the weight %g; %s", edge,
                arrays->context->team->rank, weight,
                conversion == CONVERSION_TOO_WEAK
                    ? "as a strength it would cost 1e13 or more, so scale the strengths up"
                    : "name the greatest possible confidence, as in --weights confidence:1000");
}

static bool feed_label_tables(const stein_context *context, const GraphSink *sink, Error *error) {
    const ReadOptions *options = &context->options.build.read;
    return options->labels.count == 0 ||
           read_graph(context->team, NULL, 0, options, sink, &context->reporter, error);
}

bool feed_edge_arrays(void *context, const GraphSink *sink, Error *error) {
    const EdgeArrays *arrays = context;
    uint64_t most = arrays->count;
    if (most && (!arrays->sources || !arrays->targets))
        return FAIL(error, ERROR_INPUT, "rank %u has edges but no sources or no targets",
                    arrays->context->team->rank);
    WeightKind kind;
    if (!weight_kind_parse(arrays->context->options.build.read.weights, &kind, error)) return false;
    if (most && !arrays->weights && weights_are_converted(&kind))
        return FAIL(error, ERROR_INPUT,
                    "the edges have no weights to convert; leave out --weights");
    if (!team_max(arrays->context->team, &most, 1, error)) return false;
    for (size_t start = 0; start < most; start += INGEST_BATCH_EDGES) {
        for (size_t edge = start; edge < arrays->count && edge < start + INGEST_BATCH_EDGES; edge++)
            if (!feed_edge(arrays, edge, &kind, sink, error)) return false;
        if (!sink->synchronize(sink->context, error)) return false;
    }
    return feed_label_tables(arrays->context, sink, error);
}

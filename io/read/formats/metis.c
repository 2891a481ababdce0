/* METIS graph files: after the header, line i lists the neighbours of vertex i. */
#include "io/read/formats/formats.h"

#include <inttypes.h>

typedef struct {
    uint64_t comments; /* before the line being parsed */
} Metis;

static bool is_comment(Text line) {
    return text_opens_with(line, "%");
}

size_t metis_count_comments(Text lines) {
    size_t comments = 0;
    if (!text_find(lines, '%')) return 0;
    for (Text line; take_line(&lines, &line);)
        comments += is_comment(line);
    return comments;
}

uint64_t edge_imbalance(uint64_t vertex, uint64_t neighbour, Decimal weight) {
    if (vertex == neighbour) return 0;
    uint64_t low = vertex < neighbour ? vertex : neighbour, high = vertex ^ neighbour ^ low;
    uint64_t hash = scramble(scramble(scramble(scramble(low) + high) + weight.digits) +
                             (uint32_t)weight.exponent);
    return vertex < neighbour ? hash : 0 - hash;
}

/* Each edge is listed at both ends, and passed on at the lower. */
static bool parse_neighbours(Reading *reading, uint64_t vertex, Text rest) {
    const Dialect *dialect = reading->dialect;
    char digits[NUMBER_DIGITS];
    Text name = text_of_number(vertex, digits), other = take_word(&rest);
    if (other.length == 0) return emit_text(reading, name, other, TEXT_PLAIN);
    for (; other.length > 0; other = take_word(&rest)) {
        uint64_t neighbour;
        Decimal weight = DECIMAL_ONE;
        if (!parse_vertex_number(reading, &other, 1, dialect->vertices, &neighbour) ||
            (dialect->columns.weight != NO_COLUMN &&
             !parse_weight(reading, take_word(&rest), &weight)))
            return false;
        reading->tally.counts[COUNT_IMBALANCE] += edge_imbalance(vertex, neighbour, weight);
        if (vertex <= neighbour && !emit_edge(reading, name, other, weight, text_of("")))
            return false;
    }
    return true;
}

static bool parse_line(Reading *reading, Text line) {
    const Dialect *dialect = reading->dialect;
    Metis *metis = reading->state;
    if (is_comment(line)) {
        metis->comments++;
        return true;
    }
    uint64_t vertex = reading->line - dialect->first_line + 1 - metis->comments;
    if (vertex > dialect->vertices)
        return text_trim(line).length == 0 ||
               BAD_LINE(reading,
                        "the header declares only %" PRIu64 " vertices; correct it, name "
                        "another format with --input-format",
                        dialect->vertices);
    for (uint64_t at = 0; at < dialect->vertex_numbers; at++)
        if (take_word(&line).length == 0)
            return BAD_LINE(reading, "the vertex lacks a weight that the header declares; add it");
    if (!parse_neighbours(reading, vertex, line)) return false;
    reading->tally.counts[COUNT_RECORDS]++;
    return true;
}

static bool parse_metis(Reading *reading, const Chunk *chunk) {
    Metis *metis = reading->state;
    uint64_t before = chunk->comments_before, above = reading->dialect->leading_comments;
    metis->comments = before > above ? before - above : 0;
    return parse_lines(reading, chunk, parse_line);
}

const Parser *metis_parser(void) {
    static const Parser parser = {.state_size = sizeof(Metis), .parse = parse_metis};
    return &parser;
}

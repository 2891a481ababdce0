/* Parses Pajek's networks: numbered vertices with labels, and then edges as pairs, as lists of
 * neighbours or as a matrix. A vertex is named by its label, as networkx names it. */
#include "io/read/formats/attributed.h"
#include "io/read/formats/formats.h"
#include "io/read/formats/held_graph.h"

#include <inttypes.h>

typedef enum { PART_NONE, PART_VERTICES, PART_PAIRS, PART_LISTS, PART_MATRIX, PART_OTHER } Part;

typedef struct {
    HeldGraph held;
    LabelledVertices vertices;
    AttributedEdges edges;
    Part part;
    Buffer relation;     /* of this part */
    uint64_t count;      /* of vertices, as declared */
    uint64_t first_mode; /* the rows of the matrix of a two-mode network, or 0 */
    uint64_t entries;    /* of the matrix so far */
    bool has_vertices, has_edges;
} Pajek;

/* A word, or what stands between quotes. networkx puts a backslash before a quote or a backslash.
 */
static Text take_label(Text *rest) {
    *rest = text_trim(*rest);
    if (!text_opens_with(*rest, "\"")) return take_word(rest);
    char *bytes = (char *)rest->bytes + 1;
    size_t length = 0, at = 0, size = rest->length - 1;
    for (; at < size && !(bytes[at] == '"' && (at + 1 == size || is_blank(bytes[at + 1]))); at++) {
        at += bytes[at] == '\\' && at + 2 < size && is_one_of(bytes[at + 1], "\"\\");
        bytes[length++] = bytes[at];
    }
    *rest = text_after(*rest, count_min(rest->length, at + 2));
    return (Text){bytes, length};
}

/* Some writers number the vertices from 0, or with gaps; then they list them all. */
static bool check_vertex(Reading *reading, Text *id) {
    const Pajek *pajek = reading->state;
    if (pajek->part == PART_VERTICES)
        return parse_vertex_number(reading, id, 0, UINT64_MAX, &(uint64_t){0});
    return dictionary_find(&pajek->vertices.ids, *id) != NO_INDEX ||
           parse_vertex_number(reading, id, 1, pajek->count, &(uint64_t){0});
}

static bool add_edge(Reading *reading, Text source, Text target, Text weight) {
    Pajek *pajek = reading->state;
    return (weight.length == 0 ||
            edges_add_attribute(&pajek->edges, reading, text_of("weight"), weight)) &&
           (pajek->relation.count == 0 ||
            edges_add_attribute(&pajek->edges, reading, text_of("relation"),
                                text_in(&pajek->relation))) &&
           edges_add(&pajek->edges, reading, source, target);
}

/* Attributes such as "c Blue", and times such as [1-5], may follow the weight, or stand in its
 * place. */
static bool parse_pair(Reading *reading, Text source, Text rest) {
    Text target = take_word(&rest), weight = take_word(&rest);
    bool is_attribute = text_opens_with(weight, "[") ||
                        (weight.length > 0 && is_letter(*weight.bytes) &&
                         !place_among(weight, "nan inf") && take_word(&rest).length > 0);
    return check_vertex(reading, &source) && check_vertex(reading, &target) &&
           add_edge(reading, source, target, is_attribute ? text_of("") : weight);
}

static bool parse_list(Reading *reading, Text source, Text rest) {
    if (!check_vertex(reading, &source)) return false;
    for (Text target; (target = take_word(&rest)).length > 0;)
        if (!check_vertex(reading, &target) || !add_edge(reading, source, target, text_of("")))
            return false;
    return true;
}

static uint64_t matrix_rows(const Pajek *pajek) {
    return pajek->first_mode ? pajek->first_mode : pajek->count;
}

static bool parse_entries(Reading *reading, Text entry, Text rest) {
    Pajek *pajek = reading->state;
    uint64_t width = pajek->count - pajek->first_mode;
    for (; entry.length > 0; entry = take_word(&rest), pajek->entries++) {
        char row[NUMBER_DIGITS], column[NUMBER_DIGITS];
        Decimal value;
        if (width == 0 || pajek->entries / width >= matrix_rows(pajek))
            return BAD_FILE(reading,
                            "the matrix has more entries than its vertices allow; correct it");
        if (decimal_parse(entry, '.', &value) == DECIMAL_OK && value.digits == 0) continue;
        if (!add_edge(reading, text_of_number(pajek->entries / width + 1, row),
                      text_of_number(pajek->first_mode + pajek->entries % width + 1, column),
                      entry))
            return false;
    }
    return true;
}

static bool close_part(Reading *reading) {
    const Pajek *pajek = reading->state;
    uint64_t width = pajek->count - pajek->first_mode;
    return pajek->part != PART_MATRIX || width == 0 ||
           pajek->entries / width == matrix_rows(pajek) ||
           BAD_FILE(reading,
                    "the matrix is truncated after %" PRIu64
                    " entries; fetch or write the file again",
                    pajek->entries);
}

/* In a project file, a partition or a vector follows the network with a *Vertices line of its own.
 */
static bool open_vertices(Reading *reading, Text rest) {
    Pajek *pajek = reading->state;
    if (pajek->part == PART_OTHER) return true;
    if (pajek->has_vertices)
        return BAD_FILE(reading, "a second network begins; give each network a file of its own");
    pajek->part = PART_VERTICES;
    pajek->has_vertices = true;
    if (!parse_count(take_word(&rest), &pajek->count))
        return BAD_FILE(reading, "*Vertices needs their number; add it");
    if (!parse_count(take_word(&rest), &pajek->first_mode) || pajek->first_mode >= pajek->count)
        pajek->first_mode = 0;
    return true;
}

static bool open_part(Reading *reading, Text keyword, Text rest) {
    Pajek *pajek = reading->state;
    if (!close_part(reading)) return false;
    if (is_word(keyword, "*vertices")) return open_vertices(reading, rest);
    pajek->part = is_word(keyword, "*network")                   ? PART_NONE
                  : place_among(keyword, "*edges *arcs *links")  ? PART_PAIRS
                  : place_among(keyword, "*edgeslist *arcslist") ? PART_LISTS
                  : is_word(keyword, "*matrix")                  ? PART_MATRIX
                                                                 : PART_OTHER;
    if (pajek->part == PART_OTHER)
        return place_among(keyword,
                           "*partition *vector *permutation *cluster *hierarchy *description") ||
               BAD_FILE(reading, "'%s' is no part of a Pajek network that stein reads; remove it",
                        EXCERPT(keyword));
    if (pajek->part == PART_NONE) return true;
    if (!pajek->has_vertices)
        return BAD_FILE(reading, "edges come before *Vertices; put that first");
    pajek->has_edges = true;
    pajek->entries = pajek->relation.count = 0;
    /* *Arcs :2 "likes" */
    Text relation = text_opens_with(take_word(&rest), ":") ? take_label(&rest) : text_of("");
    return buffer_append(&pajek->relation, relation.bytes, relation.length, reading->error);
}

static bool parse_line(Reading *reading, Text line) {
    Pajek *pajek = reading->state;
    Text first = take_word(&line);
    if (first.length == 0 || text_opens_with(first, "%#")) return true;
    if (text_opens_with(first, "*")) return open_part(reading, first, line);
    /* A row may open with the number of its relation, as "2:". */
    if (pajek->part == PART_PAIRS && text_closes_with(first, ":")) first = take_word(&line);
    switch (pajek->part) {
    case PART_VERTICES: {
        Text label = take_label(&line);
        return check_vertex(reading, &first) &&
               declare_vertex(&pajek->vertices, reading, first, label.length ? label : first);
    }
    case PART_PAIRS:
        return parse_pair(reading, first, line);
    case PART_LISTS:
        return parse_list(reading, first, line);
    case PART_MATRIX:
        return parse_entries(reading, first, line);
    case PART_NONE:
        return BAD_LINE(reading, "the line stands before *Vertices; remove it");
    default:
        return true;
    }
}

static bool parse_pajek(Reading *reading, const Chunk *chunk) {
    hold_graph(&((Pajek *)reading->state)->held, reading);
    return parse_lines(reading, chunk, parse_line);
}

static bool finish_pajek(Reading *reading) {
    Pajek *pajek = reading->state;
    if (!pajek->has_edges)
        return BAD_FILE(reading, "the file ends before *Edges or *Arcs, so it is truncated or no "
                                 "network; fetch or write it again");
    if (!close_part(reading) || !edges_finish(&pajek->edges, reading)) return false;
    describe_naming(&pajek->vertices, reading);
    return true;
}

static bool name_vertex(Reading *reading, Text *id) {
    return name_by_label(&((Pajek *)reading->state)->vertices, reading, id);
}

static bool flush_pajek(Reading *reading, bool *more) {
    return replay_graph(&((Pajek *)reading->state)->held, reading, name_vertex, more);
}

static void release_pajek(void *state) {
    Pajek *pajek = state;
    held_graph_free(&pajek->held);
    labelled_vertices_free(&pajek->vertices);
    edges_free(&pajek->edges);
    VECTOR_FREE(&pajek->relation);
}

const Parser *pajek_parser(void) {
    static const Parser parser = {sizeof(Pajek), parse_pajek, finish_pajek, release_pajek,
                                  flush_pajek};
    return &parser;
}

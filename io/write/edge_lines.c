/* The formats that have a line for each edge: CSV, N-Triples and PACE solutions. */
#include "io/write/caption.h"
#include "io/write/escape.h"
#include "io/write/formats.h"

void write_csv_heading(TextBuffer *buffer, const Document *document) {
    append_string(buffer, "source,target,weight,label,source_label,target_label,query,tree");
    append_string(buffer, document->has_prizes ? ",source_prize,target_prize\n" : "\n");
}

static void put_field(TextBuffer *buffer, Text text) {
    append_csv(buffer, text);
    append_string(buffer, ",");
}

/* A tree of one vertex has a row with no target. */
static void put_row(TextBuffer *buffer, const Document *document, const Result *result,
                    size_t number, uint32_t vertex) {
    const NamedTree *tree = &result->trees.items[number];
    const Text none = text_of("");
    bool is_edge = !vertex_is_root(tree, vertex);
    NamedEdge edge =
        is_edge ? tree_edge(tree, vertex) : (NamedEdge){.source = vertex, .predicate = none};
    put_field(buffer, text_list_get(&tree->names, edge.source));
    put_field(buffer, is_edge ? text_list_get(&tree->names, edge.target) : none);
    append_cost(buffer, &result->scale, edge.weight);
    append_string(buffer, ",");
    put_field(buffer, edge.predicate);
    put_field(buffer, text_list_get(&tree->labels, edge.source));
    put_field(buffer, is_edge ? text_list_get(&tree->labels, edge.target) : none);
    append_number(buffer, result->query ? result->query : 1);
    append_string(buffer, ",");
    append_number(buffer, number + 1);
    if (document->has_prizes) {
        append_string(buffer, ",");
        append_amount(buffer, vertex_prize(tree, edge.source), result->exponent);
        append_string(buffer, ",");
        if (is_edge) append_amount(buffer, vertex_prize(tree, edge.target), result->exponent);
    }
    append_string(buffer, "\n");
}

bool write_csv(TextBuffer *buffer, const Document *document, const Result *result) {
    for (size_t i = 0; i < result->tree_count; i++) {
        const NamedTree *tree = &result->trees.items[i];
        for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++)
            if (!vertex_is_root(tree, vertex) || vertex_is_alone(tree, vertex))
                put_row(buffer, document, result, i, vertex);
    }
    return !buffer->failed;
}

/* Comments for what edges cannot say: trees of one vertex, prizes, and what was left out. */
static void put_comments(TextBuffer *buffer, const Result *result, size_t number,
                         const char *mark) {
    const NamedTree *tree = &result->trees.items[number];
    if (!result->has_objective && !result->may_be_forest && !result->skips_unknown) return;
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++) {
        Amount prize = vertex_prize(tree, vertex);
        if (!prize && !vertex_is_alone(tree, vertex)) continue;
        append_string(buffer, mark);
        append_string(buffer, "vertex ");
        append_word(buffer, text_list_get(&tree->names, vertex));
        if (prize) {
            append_string(buffer, " prize ");
            append_amount(buffer, prize, result->exponent);
        }
        append_string(buffer, "\n");
    }
    append_omissions(buffer, result, number, mark, SIZE_MAX);
}

static bool put_triples(TextBuffer *buffer, const NamedTree *tree) {
    for (uint32_t vertex = 1; vertex < tree_vertex_count(tree); vertex++) {
        if (vertex_is_root(tree, vertex)) continue;
        NamedEdge edge = tree_edge(tree, vertex);
        if (!edge.predicate.length)
            return FAIL(buffer->error, ERROR_INPUT,
                        "N-Triples needs edges with predicates, and this graph is not RDF; choose "
                        "another --format");
        append_rdf_term(buffer, text_list_get(&tree->names, edge.source));
        append_string(buffer, " ");
        append_rdf_term(buffer, edge.predicate);
        append_string(buffer, " ");
        append_rdf_term(buffer, text_list_get(&tree->names, edge.target));
        append_string(buffer, " .\n");
    }
    return true;
}

bool write_ntriples(TextBuffer *buffer, const Document *document, const Result *result) {
    (void)document;
    if (result->tree_count == 0) append_problem(buffer, result, "# ");
    for (size_t i = 0; i < result->tree_count; i++) {
        const NamedTree *tree = &result->trees.items[i];
        if (result->query || result->listing || result->has_objective || result->may_be_forest ||
            !tree_is_optimal(tree)) {
            append_string(buffer, "# ");
            append_caption(buffer, result, i);
            append_string(buffer, "\n");
        }
        if (!put_triples(buffer, tree)) return false;
        put_comments(buffer, result, i, "# ");
    }
    return !buffer->failed;
}

bool write_pace(TextBuffer *buffer, const Document *document, const Result *result) {
    (void)document;
    if (result->tree_count == 0) append_problem(buffer, result, "c ");
    for (size_t i = 0; i < result->tree_count; i++) {
        const NamedTree *tree = &result->trees.items[i];
        append_string(buffer, "VALUE ");
        append_amount(buffer, result->maximum_weight ? tree_weight(result, tree) : tree->objective,
                      result->exponent);
        append_string(buffer, "\n");
        for (uint32_t vertex = 1; vertex < tree_vertex_count(tree); vertex++) {
            if (vertex_is_root(tree, vertex)) continue;
            NamedEdge edge = tree_edge(tree, vertex);
            append_word(buffer, text_list_get(&tree->names, edge.source));
            append_string(buffer, " ");
            append_word(buffer, text_list_get(&tree->names, edge.target));
            append_string(buffer, "\n");
        }
        put_comments(buffer, result, i, "c ");
    }
    return !buffer->failed;
}

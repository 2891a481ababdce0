/* A Graphviz graph for each query, with a cluster for each tree where several are listed. */
#include "io/write/caption.h"
#include "io/write/escape.h"
#include "io/write/formats.h"

/* Graphviz refuses strings of 16 KiB, and an escape is up to five times as long as its byte. */
enum { LONGEST_LABEL = 80, LONGEST_NAME = 1000 };
/* In layers, a tree with more leaves is a strip too wide to read, so forces lay it out. */
enum { MOST_LEAVES_IN_LAYERS = 24 };
/* Its edges then bend around other vertices, unless there are so many that this is slow. */
enum { MOST_VERTICES_WITH_BENDS = 150 };

static const char STYLE[] =
    "  graph [fontname=\"Helvetica\", labelloc=t, nodesep=0.4, ranksep=0.35, pad=0.2];\n"
    "  node [fontname=\"Helvetica\", fontsize=12, shape=box, style=\"rounded,filled\",\n"
    "        color=\"#8c959f\", fillcolor=\"#f6f8fa\", height=0.3, margin=\"0.14,0.07\"];\n"
    "  edge [fontname=\"Helvetica\", fontsize=10, color=\"#57606a\", fontcolor=\"#57606a\"];\n";
static const char TERMINAL_STYLE[] = ", color=\"#0b5cad\", fillcolor=\"#d6e9ff\", penwidth=2";
static const char PRIZE_STYLE[] = ", color=\"#1a7f37\", fillcolor=\"#dafbe1\", penwidth=2";

static void put_abridged(TextBuffer *buffer, Text text, size_t limit) {
    Text shown = text_clipped(text, limit);
    append_dot(buffer, shown);
    if (shown.length < text.length) append_string(buffer, "…");
}

static void put_node(TextBuffer *buffer, size_t tree, uint32_t vertex) {
    append_string(buffer, "t");
    append_number(buffer, tree + 1);
    append_string(buffer, "v");
    append_number(buffer, vertex);
}

static void put_vertex(TextBuffer *buffer, const Result *result, size_t number, uint32_t vertex) {
    const NamedTree *tree = &result->trees.items[number];
    Amount prize = vertex_prize(tree, vertex);
    append_string(buffer, "  ");
    put_node(buffer, number, vertex);
    append_string(buffer, " [label=\"");
    put_abridged(buffer, tree_shown_name(tree, vertex), LONGEST_LABEL);
    FOR_GROUPS_OF(tree, vertex, group) {
        if (!result->search) break;
        append_string(buffer, "\\n[");
        put_abridged(buffer, text_list_get(&result->words, group), LONGEST_LABEL);
        append_string(buffer, "]");
    }
    if (prize) {
        append_string(buffer, "\\nprize ");
        append_amount(buffer, prize, result->exponent);
    }
    append_string(buffer, "\", tooltip=\"");
    put_abridged(buffer, text_list_get(&tree->names, vertex), LONGEST_NAME);
    append_string(buffer, "\"");
    if (vertex_is_terminal(result, tree, vertex)) {
        append_string(buffer, TERMINAL_STYLE);
    } else if (prize > 0) {
        append_string(buffer, PRIZE_STYLE);
    }
    append_string(buffer, "];\n");
}

static void put_edge(TextBuffer *buffer, const Result *result, size_t number, uint32_t vertex) {
    NamedEdge edge = tree_edge(&result->trees.items[number], vertex);
    append_string(buffer, "  ");
    put_node(buffer, number, edge.source);
    append_string(buffer, " -- ");
    put_node(buffer, number, edge.target);
    append_string(buffer, " [label=\"  ");
    put_abridged(buffer, edge.shown_predicate, LONGEST_LABEL);
    if (edge_shows_weight(result, &edge)) {
        if (edge.predicate.length) append_string(buffer, " ");
        append_cost(buffer, &result->scale, edge.weight);
    }
    append_string(buffer, edge.predicate.length ? "  \", dir=forward];\n" : "\"];\n");
}

static void put_tree(TextBuffer *buffer, const Result *result, size_t number) {
    const NamedTree *tree = &result->trees.items[number];
    uint32_t count = tree_vertex_count(tree);
    if (result->listing) {
        append_string(buffer, "subgraph cluster_");
        append_number(buffer, number + 1);
        append_string(buffer, " {\n  color=\"#d0d7de\";\n");
    }
    append_string(buffer, "  label=\"");
    append_caption(buffer, result, number);
    append_string(buffer, "\";\n");
    for (uint32_t vertex = 0; vertex < count; vertex++)
        put_vertex(buffer, result, number, vertex);
    for (uint32_t vertex = 1; vertex < count; vertex++)
        if (!vertex_is_root(tree, vertex)) put_edge(buffer, result, number, vertex);
    if (result->listing) append_string(buffer, "}\n");
}

static bool is_wide(const NamedTree *tree) {
    uint32_t leaves = 0;
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++)
        leaves += tree->arrangement.vertices.items[vertex].size == 1;
    return leaves > MOST_LEAVES_IN_LAYERS;
}

bool write_dot(TextBuffer *buffer, const Document *document, const Result *result) {
    (void)document;
    if (result->tree_count == 0) {
        append_problem(buffer, result, "// ");
        return !buffer->failed;
    }
    append_string(buffer, "graph stein {\n");
    append_string(buffer, STYLE);
    const NamedTree *first = &result->trees.items[0];
    if (!result->listing && is_wide(first)) {
        append_string(buffer,
                      "  graph [layout=sfdp, overlap=prism, sep=\"+12\", outputorder=edgesfirst");
        append_string(buffer, tree_vertex_count(first) <= MOST_VERTICES_WITH_BENDS
                                  ? ", splines=true];\n"
                                  : "];\n");
    }
    for (size_t i = 0; i < result->tree_count; i++)
        put_tree(buffer, result, i);
    append_string(buffer, "}\n");
    return !buffer->failed;
}

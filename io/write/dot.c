/* A Graphviz graph for each query, with a cluster for each tree where several are listed. */
#include "io/write/caption.h"
#include "io/write/escape.h"
#include "io/write/formats.h"

/* Graphviz refuses strings of 16 KiB, and an escape is up to five times as long as its byte. */
enum { LONGEST_LABEL = 80, LONGEST_NAME = 1000 };

static const char STYLE[] =
    "  graph [fontname=\"Helvetica\", labelloc=t, nodesep=0.4, ranksep=0.35, pad=0.2];\n"
    "  node [fontname=\"Helvetica\", fontsize=12, shape=box, style=\"rounded,filled\",\n"
    "        color=\"#8c959f\", fillcolor=\"#f6f8fa\", height=0.3, margin=\"0.14,0.07\"];\n"
    "  edge [fontname=\"Helvetica\", fontsize=10, color=\"#57606a\", fontcolor=\"#57606a\"];\n";
static const char TERMINAL_STYLE[] = ", color=\"#0b5cad\", fillcolor=\"#d6e9ff\", penwidth=2";

static void put_brief(Page *page, Text text, size_t limit) {
    Text shown = text_clipped(text, limit);
    page_dot(page, shown);
    if (shown.length < text.length) page_string(page, "…");
}

static void put_node(Page *page, size_t tree, uint32_t vertex) {
    page_string(page, "t");
    page_number(page, tree + 1);
    page_string(page, "v");
    page_number(page, vertex);
}

static void put_vertex(Page *page, const Result *result, size_t number, uint32_t vertex) {
    const NamedTree *tree = &result->trees.items[number];
    bool terminal = tree->arrangement.vertices.items[vertex].terminal;
    Text label = text_list_get(&tree->labels, vertex);
    page_string(page, "  ");
    put_node(page, number, vertex);
    page_string(page, " [label=\"");
    put_brief(page, label.length ? label : tree_short_name(tree, vertex), LONGEST_LABEL);
    for (size_t i = 0; terminal && i < text_list_count(&result->keywords); i++) {
        if (tree->arrangement.terminals.items[i] != vertex) continue;
        page_string(page, "\\n[");
        put_brief(page, text_list_get(&result->keywords, i), LONGEST_LABEL);
        page_string(page, "]");
    }
    page_string(page, "\", tooltip=\"");
    put_brief(page, text_list_get(&tree->names, vertex), LONGEST_NAME);
    page_string(page, "\"");
    if (terminal) page_string(page, TERMINAL_STYLE);
    page_string(page, "];\n");
}

static void put_edge(Page *page, const Result *result, size_t number, uint32_t vertex) {
    NamedEdge edge = tree_edge(&result->trees.items[number], vertex);
    page_string(page, "  ");
    put_node(page, number, edge.source);
    page_string(page, " -- ");
    put_node(page, number, edge.target);
    page_string(page, " [label=\"  ");
    put_brief(page, edge.short_predicate, LONGEST_LABEL);
    if (edge_shows_weight(&edge, &result->scale)) {
        if (edge.predicate.length) page_string(page, " ");
        page_cost(page, &result->scale, edge.weight);
    }
    page_string(page, edge.predicate.length ? "  \", dir=forward];\n" : "\"];\n");
}

static void put_tree(Page *page, const Result *result, size_t number) {
    uint32_t count = tree_vertex_count(&result->trees.items[number]);
    if (result->listing) {
        page_string(page, "subgraph cluster_");
        page_number(page, number + 1);
        page_string(page, " {\n  color=\"#d0d7de\";\n");
    }
    page_string(page, "  label=\"");
    page_caption(page, result, number);
    page_string(page, "\";\n");
    for (uint32_t vertex = 0; vertex < count; vertex++)
        put_vertex(page, result, number, vertex);
    for (uint32_t vertex = 1; vertex < count; vertex++)
        put_edge(page, result, number, vertex);
    if (result->listing) page_string(page, "}\n");
}

bool write_dot(Page *page, const Result *result) {
    if (result->tree_count == 0) {
        page_problem(page, result, "// ");
        return !page->failed;
    }
    page_string(page, "graph stein {\n");
    page_string(page, STYLE);
    for (size_t i = 0; i < result->tree_count; i++)
        put_tree(page, result, i);
    page_string(page, "}\n");
    return !page->failed;
}

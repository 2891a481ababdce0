/* A tree for people, drawn as `git log --graph` draws commits. The largest subtree carries on in
 * its parent's column, so a tree of n vertices is at most log2(n) columns wide. */
#include "io/write/brief.h"
#include "io/write/caption.h"
#include "io/write/escape.h"
#include "io/write/formats.h"

enum { MOST_COLUMNS = 33 };

static void put_columns(Page *page, uint32_t count) {
    while (count--)
        page_string(page, "│ ");
}

static void put_edge(Page *page, const Result *result, const NamedTree *tree, uint32_t vertex) {
    NamedEdge edge = tree_edge(tree, vertex);
    if (edge.predicate.length) {
        page_string(page, edge.source == vertex ? " ↑ " : " ↓ ");
        page_visible(page, edge.short_predicate);
    }
    if (edge_shows_weight(&edge, &result->scale)) {
        page_string(page, " (");
        page_cost(page, &result->scale, edge.weight);
        page_string(page, ")");
    }
    page_string(page, "\n");
}

static void put_keywords(Page *page, const Result *result, const NamedTree *tree, uint32_t vertex) {
    for (size_t i = 0; i < text_list_count(&result->keywords); i++) {
        if (tree->arrangement.terminals.items[i] != vertex) continue;
        page_string(page, "  [");
        page_visible(page, text_list_get(&result->keywords, i));
        Text matched = text_list_get(&tree->matched, i);
        if (matched.length && !text_equal(matched, text_list_get(&tree->labels, vertex)) &&
            !text_equal(matched, text_list_get(&tree->names, vertex))) {
            page_string(page, ": ");
            page_brief_match(page, matched, text_list_get(&result->keywords, i));
        }
        page_string(page, "]");
    }
}

static void put_vertex(Page *page, const Result *result, const NamedTree *tree, uint32_t vertex) {
    bool terminal = tree->arrangement.vertices.items[vertex].terminal;
    Text label = text_list_get(&tree->labels, vertex), name = tree_short_name(tree, vertex);
    bool labelled = label.length && !text_equal(label, name);
    page_string(page, terminal ? "● " : "○ ");
    if (labelled) {
        page_brief(page, label);
        page_string(page, "  <");
    }
    page_visible(page, name);
    if (labelled) page_string(page, ">");
    if (terminal) put_keywords(page, result, tree, vertex);
    page_string(page, "\n");
}

static void put_tree(Page *page, const Result *result, const NamedTree *tree) {
    uint32_t ends[MOST_COLUMNS] = {0}, column = 0; /* where the branch in each column ends */
    put_vertex(page, result, tree, 0);
    for (uint32_t vertex = 1; vertex < tree_vertex_count(tree); vertex++) {
        while (column && ends[column] <= vertex)
            column--;
        put_columns(page, column);
        bool branches = !arrangement_is_last_child(&tree->arrangement, vertex);
        page_string(page, branches ? "├─╮" : "│");
        put_edge(page, result, tree, vertex);
        if (branches) ends[++column] = vertex + tree->arrangement.vertices.items[vertex].size;
        put_columns(page, column);
        put_vertex(page, result, tree, vertex);
    }
}

bool write_text(Page *page, const Result *result) {
    if (result->query > 1) page_string(page, "\n");
    if (result->tree_count == 0) page_problem(page, result, "");
    for (size_t i = 0; i < result->tree_count; i++) {
        if (i) page_string(page, "\n");
        page_caption(page, result, i);
        page_string(page, "\n");
        put_tree(page, result, &result->trees.items[i]);
    }
    return !page->failed;
}

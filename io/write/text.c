/* A tree for people, drawn as `git log --graph` draws commits. The largest subtree carries on in
 * its parent's column, so a tree of n vertices is at most log2(n) columns wide. */
#include "io/write/abridge.h"
#include "io/write/caption.h"
#include "io/write/escape.h"
#include "io/write/formats.h"

enum { MOST_COLUMNS = 33, MOST_OMISSIONS = 20 };

static void put_columns(TextBuffer *buffer, uint32_t count) {
    while (count--)
        append_string(buffer, "│ ");
}

static void put_edge(TextBuffer *buffer, const Result *result, const NamedTree *tree,
                     uint32_t vertex) {
    NamedEdge edge = tree_edge(tree, vertex);
    if (edge.predicate.length) {
        append_string(buffer, edge.source == vertex ? " ↑ " : " ↓ ");
        append_visible(buffer, edge.shown_predicate);
    }
    if (edge_shows_weight(result, &edge)) {
        append_string(buffer, " (");
        append_cost(buffer, &result->scale, edge.weight);
        append_string(buffer, ")");
    }
    append_string(buffer, "\n");
}

/* The keywords and labels that the vertex serves. */
static void put_words(TextBuffer *buffer, const Result *result, const NamedTree *tree,
                      uint32_t vertex) {
    FOR_GROUPS_OF(tree, vertex, group) {
        Text word = text_list_get(&result->words, group);
        if (!word.length) continue;
        append_string(buffer, "  [");
        append_visible(buffer, word);
        Text matched = result->search ? text_list_get(&tree->matched, group) : text_of("");
        if (matched.length && !text_equal(matched, text_list_get(&tree->labels, vertex)) &&
            !text_equal(matched, text_list_get(&tree->names, vertex))) {
            append_string(buffer, ": ");
            append_abridged_match(buffer, matched, word);
        }
        append_string(buffer, "]");
    }
}

static void put_vertex(TextBuffer *buffer, const Result *result, const NamedTree *tree,
                       uint32_t vertex) {
    Text label = text_list_get(&tree->labels, vertex), name = tree_short_name(tree, vertex);
    bool labelled = label.length && !text_equal(label, name);
    Amount prize = vertex_prize(tree, vertex);
    append_string(buffer, vertex_is_terminal(result, tree, vertex) ? "● "
                          : prize > 0                              ? "◆ "
                                                                   : "○ ");
    if (labelled) {
        append_abridged(buffer, label);
        append_string(buffer, "  <");
    }
    append_visible(buffer, name);
    if (labelled) append_string(buffer, ">");
    put_words(buffer, result, tree, vertex);
    if (prize) {
        append_string(buffer, "  prize ");
        append_amount(buffer, prize, result->exponent);
    }
    append_string(buffer, "\n");
}

static void put_tree(TextBuffer *buffer, const Result *result, const NamedTree *tree) {
    uint32_t ends[MOST_COLUMNS] = {0}, column = 0; /* where the branch in each column ends */
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++) {
        while (column && ends[column] <= vertex)
            column--;
        if (vertex_is_root(tree, vertex)) {
            if (vertex) append_string(buffer, "\n");
            put_vertex(buffer, result, tree, vertex);
            continue;
        }
        put_columns(buffer, column);
        bool branches = !arrangement_is_last_child(&tree->arrangement, vertex);
        append_string(buffer, branches ? "├─╮" : "│");
        put_edge(buffer, result, tree, vertex);
        if (branches) ends[++column] = vertex + tree->arrangement.vertices.items[vertex].size;
        put_columns(buffer, column);
        put_vertex(buffer, result, tree, vertex);
    }
}

bool write_text(TextBuffer *buffer, const Document *document, const Result *result) {
    (void)document;
    if (result->query > 1) append_string(buffer, "\n");
    if (result->tree_count == 0) append_problem(buffer, result, "");
    for (size_t i = 0; i < result->tree_count; i++) {
        if (i) append_string(buffer, "\n");
        append_caption(buffer, result, i);
        append_string(buffer, "\n");
        put_tree(buffer, result, &result->trees.items[i]);
        append_omissions(buffer, result, i, "", MOST_OMISSIONS);
    }
    return !buffer->failed;
}

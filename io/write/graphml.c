/* One GraphML document, with a graph for each tree. A node's id is its vertex's name. Gephi and
 * Cytoscape show the attribute `label`, so every node has one. */
#include "io/write/escape.h"
#include "io/write/formats.h"

/* The id of a key is the first letter of what it is for, "_", and its name. */
static const struct {
    const char *owner, *name, *type;
} KEYS[] = {
    {"graph", "status", "string"},      {"graph", "message", "string"},
    {"graph", "cost", "double"},        {"graph", "objective", "double"},
    {"graph", "lower_bound", "double"}, {"graph", "weight", "double"},
    {"graph", "components", "long"},    {"graph", "missed", "string"},
    {"graph", "unknown", "string"},     {"node", "label", "string"},
    {"node", "terminal", "boolean"},    {"node", "asked_as", "string"},
    {"node", "prize", "double"},        {"edge", "weight", "double"},
    {"edge", "label", "string"},        {"edge", "predicate", "string"},
};

void write_graphml_heading(TextBuffer *buffer, const Document *document) {
    (void)document;
    append_string(buffer, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                          "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    for (size_t at = 0; at < sizeof KEYS / sizeof *KEYS; at++) {
        char line[128];
        snprintf(line, sizeof line,
                 "<key id=\"%c_%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n",
                 KEYS[at].owner[0], KEYS[at].name, KEYS[at].owner, KEYS[at].name, KEYS[at].type);
        append_string(buffer, line);
    }
}

static void open_data(TextBuffer *buffer, const char *key) {
    append_string(buffer, "<data key=\"");
    append_string(buffer, key);
    append_string(buffer, "\">");
}

static void put_data(TextBuffer *buffer, const char *key, Text text) {
    if (!text.length) return;
    open_data(buffer, key);
    append_xml(buffer, text);
    append_string(buffer, "</data>");
}

static void put_amount(TextBuffer *buffer, const char *key, const Result *result, Amount amount) {
    char text[COST_TEXT_SIZE];
    put_data(buffer, key, text_of(amount_text(amount, result->exponent, text)));
}

static void put_cost(TextBuffer *buffer, const char *key, const Result *result, Cost cost) {
    char text[COST_TEXT_SIZE];
    put_data(buffer, key, text_of(cost_text(&result->scale, cost, text)));
}

/* GraphML has no lists, so each text gets a line. */
static void put_lines(TextBuffer *buffer, const char *key, const TextList *list) {
    for (size_t at = 0; at < text_list_count(list); at++) {
        if (at == 0) open_data(buffer, key);
        append_xml(buffer, text_list_get(list, at));
        append_string(buffer, at + 1 < text_list_count(list) ? "&#10;" : "</data>");
    }
}

/* A name that XML cannot hold gets the vertex's number too, since its escapes could spell another.
 */
static void put_id(TextBuffer *buffer, const char *opening, const NamedTree *tree,
                   uint32_t vertex) {
    append_string(buffer, opening);
    if (!append_xml(buffer, text_list_get(&tree->names, vertex))) {
        append_string(buffer, " #");
        append_number(buffer, vertex);
    }
    append_string(buffer, "\"");
}

static void put_node(TextBuffer *buffer, const Result *result, const NamedTree *tree,
                     uint32_t vertex) {
    bool any_word = false;
    put_id(buffer, "<node id=\"", tree, vertex);
    append_string(buffer, ">");
    put_data(buffer, "n_label", tree_shown_name(tree, vertex));
    put_data(buffer, "n_terminal",
             text_of(vertex_is_terminal(result, tree, vertex) ? "true" : "false"));
    FOR_GROUPS_OF(tree, vertex, group) {
        Text word = text_list_get(&result->words, group);
        if (!word.length) continue;
        if (any_word) append_string(buffer, "&#10;");
        if (!any_word) open_data(buffer, "n_asked_as");
        append_xml(buffer, word);
        any_word = true;
    }
    if (any_word) append_string(buffer, "</data>");
    if (result->has_objective) put_amount(buffer, "n_prize", result, vertex_prize(tree, vertex));
    append_string(buffer, "</node>\n");
}

static void put_edge(TextBuffer *buffer, const Result *result, const NamedTree *tree,
                     uint32_t vertex) {
    NamedEdge edge = tree_edge(tree, vertex);
    put_id(buffer, "<edge source=\"", tree, edge.source);
    put_id(buffer, " target=\"", tree, edge.target);
    append_string(buffer, ">");
    put_cost(buffer, "e_weight", result, edge.weight);
    put_data(buffer, "e_label", edge.shown_predicate);
    put_data(buffer, "e_predicate", edge.predicate);
    append_string(buffer, "</edge>\n");
}

static void open_graph(TextBuffer *buffer, const Result *result, size_t number,
                       const char *status) {
    append_string(buffer, "<graph id=\"q");
    append_number(buffer, result->query ? result->query : 1);
    append_string(buffer, "t");
    append_number(buffer, number + 1);
    append_string(buffer, "\" edgedefault=\"undirected\">\n");
    put_data(buffer, "g_status", text_of(status));
}

static void put_tree(TextBuffer *buffer, const Result *result, size_t number) {
    const NamedTree *tree = &result->trees.items[number];
    char digits[NUMBER_DIGITS];
    open_graph(buffer, result, number, tree_is_optimal(tree) ? "optimal" : "bounded");
    put_cost(buffer, "g_cost", result, tree->cost);
    if (result->has_objective) put_amount(buffer, "g_objective", result, tree->objective);
    if (!tree_is_optimal(tree)) put_amount(buffer, "g_lower_bound", result, tree->lower_bound);
    if (result->maximum_weight) put_amount(buffer, "g_weight", result, tree_weight(result, tree));
    if (result->may_be_forest)
        put_data(buffer, "g_components", text_of_number(tree->arrangement.tree_count, digits));
    put_lines(buffer, "g_missed", &tree->missed);
    put_lines(buffer, "g_unknown", &result->unknown);
    append_string(buffer, "\n");
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++)
        put_node(buffer, result, tree, vertex);
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++)
        if (!vertex_is_root(tree, vertex)) put_edge(buffer, result, tree, vertex);
    append_string(buffer, "</graph>\n");
}

bool write_graphml(TextBuffer *buffer, const Document *document, const Result *result) {
    (void)document;
    for (size_t i = 0; i < result->tree_count; i++)
        put_tree(buffer, result, i);
    if (result->tree_count == 0) {
        open_graph(buffer, result, 0,
                   result->problem.kind == ERROR_NONE ? "disconnected" : "error");
        put_data(buffer, "g_message", text_of(result->problem.message));
        append_string(buffer, "\n</graph>\n");
    }
    return !buffer->failed;
}

/* One JSON object a line. A JSON library would not do: costs are decimals of any length. */
#include "io/write/escape.h"
#include "io/write/formats.h"

/* The first `count` texts, or those that the first `count` of `chosen` give. */
static void put_some(TextBuffer *buffer, const char *key, const TextList *texts,
                     const uint32_t *chosen, size_t count) {
    append_string(buffer, key);
    append_string(buffer, "[");
    for (size_t i = 0; i < count; i++) {
        if (i) append_string(buffer, ",");
        append_json(buffer, text_list_get(texts, chosen ? chosen[i] : i));
    }
    append_string(buffer, "]");
}

static void put_texts(TextBuffer *buffer, const char *key, const TextList *texts) {
    put_some(buffer, key, texts, NULL, text_list_count(texts));
}

static void put_amount(TextBuffer *buffer, const char *key, const Result *result, Amount amount) {
    append_string(buffer, key);
    append_amount(buffer, amount, result->exponent);
}

static void put_prizes(TextBuffer *buffer, const Result *result, const NamedTree *tree) {
    const char *separator = "";
    append_string(buffer, ",\"prizes\":{");
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++) {
        if (!vertex_prize(tree, vertex)) continue;
        append_string(buffer, separator);
        append_json(buffer, text_list_get(&tree->names, vertex));
        put_amount(buffer, ":", result, vertex_prize(tree, vertex));
        separator = ",";
    }
    append_string(buffer, "}");
    put_texts(buffer, ",\"missed\":", &tree->missed);
}

static void put_labels(TextBuffer *buffer, const NamedTree *tree) {
    bool any = false;
    for (uint32_t vertex = 0; vertex < tree_vertex_count(tree); vertex++) {
        Text label = text_list_get(&tree->labels, vertex);
        if (!label.length) continue;
        append_string(buffer, any ? "," : ",\"labels\":{");
        append_json(buffer, text_list_get(&tree->names, vertex));
        append_string(buffer, ":");
        append_json(buffer, label);
        any = true;
    }
    if (any) append_string(buffer, "}");
}

static void put_edges(TextBuffer *buffer, const Result *result, const NamedTree *tree) {
    const char *opening = "{\"source\":";
    append_string(buffer, ",\"edges\":[");
    for (uint32_t vertex = 1; vertex < tree_vertex_count(tree); vertex++) {
        if (vertex_is_root(tree, vertex)) continue;
        NamedEdge edge = tree_edge(tree, vertex);
        append_string(buffer, opening);
        opening = ",{\"source\":";
        append_json(buffer, text_list_get(&tree->names, edge.source));
        append_string(buffer, ",\"target\":");
        append_json(buffer, text_list_get(&tree->names, edge.target));
        append_string(buffer, ",\"weight\":");
        append_cost(buffer, &result->scale, edge.weight);
        if (edge.predicate.length) {
            append_string(buffer, ",\"label\":");
            append_json(buffer, edge.predicate);
        }
        if (edge.predicate_label.length) {
            append_string(buffer, ",\"predicate_label\":");
            append_json(buffer, edge.predicate_label);
        }
        append_string(buffer, "}");
    }
    append_string(buffer, "]");
}

static void put_tree(TextBuffer *buffer, const Result *result, size_t number) {
    const NamedTree *tree = &result->trees.items[number];
    append_string(buffer, tree_is_optimal(tree) ? "{\"status\":\"optimal\",\"cost\":"
                                                : "{\"status\":\"bounded\",\"cost\":");
    append_cost(buffer, &result->scale, tree->cost);
    if (result->has_objective) put_amount(buffer, ",\"objective\":", result, tree->objective);
    if (!tree_is_optimal(tree)) put_amount(buffer, ",\"lower_bound\":", result, tree->lower_bound);
    if (result->maximum_weight)
        put_amount(buffer, ",\"weight\":", result, tree_weight(result, tree));
    if (result->may_be_forest) {
        append_string(buffer, ",\"components\":");
        append_number(buffer, tree->arrangement.tree_count);
    }
    if (result->listing) {
        append_string(buffer, ",\"tree\":");
        append_number(buffer, number + 1);
        append_string(buffer, ",\"trees\":");
        append_number(buffer, result->tree_count);
    }
    put_some(buffer, ",\"terminals\":", &tree->names, tree->arrangement.servers.items,
             result->terminal_count);
    if (result->search) {
        put_some(buffer, ",\"keywords\":", &result->words, NULL, result->terminal_count);
        put_some(buffer, ",\"matched\":", &tree->matched, NULL, result->terminal_count);
    }
    if (result->has_objective) put_prizes(buffer, result, tree);
    if (result->skips_unknown) put_texts(buffer, ",\"unknown\":", &result->unknown);
    put_texts(buffer, ",\"vertices\":", &tree->names);
    put_labels(buffer, tree);
    put_edges(buffer, result, tree);
    append_string(buffer, ",\"method\":\"");
    append_string(buffer, result->method);
    append_string(buffer, "\",\"seconds\":");
    append_seconds(buffer, result->seconds);
    append_string(buffer, "}\n");
}

bool write_json(TextBuffer *buffer, const Document *document, const Result *result) {
    (void)document;
    for (size_t i = 0; i < result->tree_count; i++)
        put_tree(buffer, result, i);
    if (result->tree_count == 0) {
        append_string(buffer, result->problem.kind == ERROR_NONE
                                  ? "{\"status\":\"disconnected\",\"message\":"
                                  : "{\"status\":\"error\",\"message\":");
        append_json(buffer, text_of(result->problem.message));
        append_string(buffer, "}\n");
    }
    return !buffer->failed;
}

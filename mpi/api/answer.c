#include "mpi/api/answer.h"

/* A public tree, and the memory that its pointers lead into. */
struct TreeView {
    stein_tree tree;
    TextList texts; /* each with its terminator */
    const char **strings;
    size_t *numbers;
};

static bool add_string(TextList *texts, Text text, Error *error) {
    return buffer_append(&texts->bytes, text.bytes, text.length, error) &&
           text_list_add(texts, (Text){"", 1}, error);
}

static bool add_cost(TextList *texts, const WeightScale *scale, Cost cost, Error *error) {
    char text[COST_TEXT_SIZE];
    return add_string(texts, text_of(cost_text(scale, cost, text)), error);
}

static bool add_amount(TextList *texts, const Result *result, Amount amount, Error *error) {
    char text[COST_TEXT_SIZE];
    return add_string(texts, text_of(amount_text(amount, result->exponent, text)), error);
}

static bool add_strings(TextList *texts, const TextList *more, Error *error) {
    for (size_t at = 0; at < text_list_count(more); at++)
        if (!add_string(texts, text_list_get(more, at), error)) return false;
    return true;
}

enum { COST, LOWER_BOUND, OBJECTIVE, WEIGHT, SCALARS };

/* The scalars; three lists by vertex and three by edge; the missed names, and the unknown. */
static bool collect_strings(TextList *texts, const Result *result, const NamedTree *tree,
                            Error *error) {
    uint32_t count = tree_vertex_count(tree);
    bool ok = add_cost(texts, &result->scale, tree->cost, error) &&
              add_amount(texts, result, tree->lower_bound, error) &&
              add_amount(texts, result, tree->objective, error) &&
              add_amount(texts, result, tree_weight(result, tree), error) &&
              add_strings(texts, &tree->names, error) && add_strings(texts, &tree->labels, error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        ok = add_amount(texts, result, vertex_prize(tree, vertex), error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        ok = vertex_is_root(tree, vertex) ||
             add_cost(texts, &result->scale, tree_edge(tree, vertex).weight, error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        ok = vertex_is_root(tree, vertex) ||
             add_string(texts, tree_edge(tree, vertex).predicate, error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        ok = vertex_is_root(tree, vertex) ||
             add_string(texts, tree_edge(tree, vertex).predicate_label, error);
    return ok && add_strings(texts, &tree->missed, error) &&
           add_strings(texts, &result->unknown, error);
}

static bool make_view(TreeView *view, const Result *result, const NamedTree *tree, Error *error) {
    size_t vertices = tree_vertex_count(tree), edges = tree_edge_count(tree);
    if (!collect_strings(&view->texts, result, tree, error) ||
        !ALLOCATE_ZEROED(view->strings, text_list_count(&view->texts), error) ||
        !ALLOCATE(view->numbers, 2 * edges + result->terminal_count, error))
        return false;
    for (size_t i = 0; i < text_list_count(&view->texts); i++)
        view->strings[i] = text_list_get(&view->texts, i).bytes;
    size_t *sources = view->numbers, *targets = sources + edges, *terminals = targets + edges;
    for (uint32_t vertex = 0, at = 0; vertex < vertices; vertex++) {
        if (vertex_is_root(tree, vertex)) continue;
        NamedEdge edge = tree_edge(tree, vertex);
        sources[at] = edge.source;
        targets[at++] = edge.target;
    }
    for (size_t i = 0; i < result->terminal_count; i++)
        terminals[i] = tree->arrangement.servers.items[i];
    const char *const *names = view->strings + SCALARS, *const *weights = names + 3 * vertices;
    const char *const *missed = weights + 3 * edges;
    view->tree = (stein_tree){.optimal = tree_is_optimal(tree),
                              .cost = view->strings[COST],
                              .lower_bound = view->strings[LOWER_BOUND],
                              .method = result->method,
                              .seconds = result->seconds,
                              .vertex_count = vertices,
                              .names = names,
                              .labels = names + vertices,
                              .edge_count = edges,
                              .sources = sources,
                              .targets = targets,
                              .weights = weights,
                              .edge_labels = weights + edges,
                              .terminal_count = result->terminal_count,
                              .terminals = terminals,
                              .objective = view->strings[OBJECTIVE],
                              .weight = result->maximum_weight ? view->strings[WEIGHT] : NULL,
                              .components = tree->arrangement.tree_count,
                              .prizes = names + 2 * vertices,
                              .predicate_labels = weights + 2 * edges,
                              .missed_count = text_list_count(&tree->missed),
                              .missed = missed,
                              .unknown_count = text_list_count(&result->unknown),
                              .unknown = missed + text_list_count(&tree->missed)};
    return true;
}

bool answer_publish(stein_answer *answer, Error *error) {
    const Result *result = &answer->result;
    if (!ALLOCATE_ZEROED(answer->views, result->tree_count, error)) return false;
    answer->view_count = result->tree_count;
    for (size_t i = 0; i < result->tree_count; i++)
        if (!make_view(&answer->views[i], result, &result->trees.items[i], error)) return false;
    return true;
}

const stein_tree *stein_answer_tree(const stein_answer *answer, size_t number) {
    return answer && number < answer->result.tree_count ? &answer->views[number].tree : NULL;
}

void stein_answer_free(stein_answer *answer) {
    if (!answer) return;
    for (size_t i = 0; i < answer->view_count; i++) {
        text_list_free(&answer->views[i].texts);
        deallocate(answer->views[i].strings);
        deallocate(answer->views[i].numbers);
    }
    deallocate(answer->views);
    result_free(&answer->result);
    deallocate(answer);
}

stein_status stein_write_answer(stein_context *context, const stein_answer *answer, FILE *out) {
    TextBuffer buffer = {.error = context_begin(context, NULL)};
    const Writer *writer = &WRITERS[context_format(context)];
    bool ok = answer || FAIL(buffer.error, ERROR_INPUT, "there is no answer to write");
    if (ok && context->team->rank == 0) {
        const Document document = {.has_prizes = answer->result.has_objective};
        if (writer->heading) writer->heading(&buffer, &document);
        ok = writer->write(&buffer, &document, &answer->result);
        if (writer->ending) append_string(&buffer, writer->ending);
    }
    return context_end_with_text(context, ok, &buffer, out);
}

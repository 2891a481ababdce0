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

/* The cost, the lower bound, the names, the labels, the weights and the edges' labels. */
static bool collect_strings(TextList *texts, const NamedTree *tree, const WeightScale *scale,
                            Error *error) {
    uint32_t count = tree_vertex_count(tree);
    bool ok = add_cost(texts, scale, tree->cost, error) &&
              add_cost(texts, scale, tree->lower_bound, error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        ok = add_string(texts, text_list_get(&tree->names, vertex), error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        ok = add_string(texts, text_list_get(&tree->labels, vertex), error);
    for (uint32_t vertex = 1; ok && vertex < count; vertex++)
        ok = add_cost(texts, scale, tree_edge(tree, vertex).weight, error);
    for (uint32_t vertex = 1; ok && vertex < count; vertex++)
        ok = add_string(texts, tree_edge(tree, vertex).predicate, error);
    return ok;
}

static bool make_view(TreeView *view, const Result *result, const NamedTree *tree, Error *error) {
    const Indices *served = &tree->arrangement.terminals;
    size_t vertices = tree_vertex_count(tree), edges = vertices - 1;
    if (!collect_strings(&view->texts, tree, &result->scale, error) ||
        !ALLOCATE_ZEROED(view->strings, text_list_count(&view->texts), error) ||
        !ALLOCATE(view->numbers, 2 * edges + served->count, error))
        return false;
    for (size_t i = 0; i < text_list_count(&view->texts); i++)
        view->strings[i] = text_list_get(&view->texts, i).bytes;
    size_t *sources = view->numbers, *targets = sources + edges, *terminals = targets + edges;
    for (uint32_t vertex = 1; vertex < vertices; vertex++) {
        NamedEdge edge = tree_edge(tree, vertex);
        sources[vertex - 1] = edge.source;
        targets[vertex - 1] = edge.target;
    }
    for (size_t i = 0; i < served->count; i++)
        terminals[i] = served->items[i];
    const char *const *names = view->strings + 2, *const *weights = names + 2 * vertices;
    view->tree = (stein_tree){.optimal = tree_is_optimal(tree),
                              .cost = view->strings[0],
                              .lower_bound = view->strings[1],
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
                              .terminal_count = served->count,
                              .terminals = terminals};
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
    Page page = {.error = context_begin(context, NULL)};
    const Writer *writer = &WRITERS[context_format(context)];
    bool ok = answer || FAIL(page.error, ERROR_INPUT, "there is no answer to write");
    if (ok && context->team->rank == 0) {
        page_string(&page, writer->heading);
        ok = writer->write(&page, &answer->result);
    }
    return context_end_with_page(context, ok, &page, out);
}

#include "io/write/result.h"

static bool shorten_all(const Names *names, const TextList *iris, bool are_predicates,
                        TextList *list, Error *error) {
    text_list_clear(list);
    for (size_t i = 0; names_are_iris(names) && i < text_list_count(iris); i++)
        if (!names_add_shortened(names, text_list_get(iris, i), are_predicates, list, error))
            return false;
    return true;
}

static bool find_matched_texts(NamedTree *tree, Names *names, const Result *result, Error *error) {
    const Arrangement *arrangement = &tree->arrangement;
    size_t count = result->search && arrangement->bags.count ? result->group_count : 0;
    text_list_clear(&tree->matched);
    if (count == 0) return true;
    Text *keywords = NULL;
    BagId *bags = NULL;
    bool ok = ALLOCATE(keywords, count, error) && ALLOCATE(bags, count, error);
    for (size_t group = 0; ok && group < count; group++) {
        uint32_t server = arrangement->servers.items[group];
        keywords[group] = server == NO_INDEX ? text_of("") : text_list_get(&result->words, group);
        bags[group] = arrangement->bags.items[server == NO_INDEX ? 0 : server];
    }
    ok = ok && names_matched_texts(names, keywords, bags, count, &tree->matched, error);
    deallocate(keywords);
    deallocate(bags);
    return ok;
}

static bool name_tree(NamedTree *named, Names *names, const Tree *tree, Error *error) {
    return names_of_vertices(names, named->arrangement.bags.items, named->arrangement.bags.count,
                             &named->names, &named->labels, error) &&
           names_of_edges(names, tree->edges.items, tree->edges.count, &named->predicates, error) &&
           names_of_predicates(names, &named->predicates, &named->predicate_labels, error) &&
           shorten_all(names, &named->names, false, &named->short_names, error) &&
           shorten_all(names, &named->predicates, true, &named->short_predicates, error);
}

/* Costs that differ by less than a unit stand for the same weight. */
static void value_by_cost(NamedTree *named, const Tree *tree, const WeightScale *scale) {
    named->objective = tree->cost / scale->unit;
    named->lower_bound = cost_min(tree->lower_bound, tree->cost) / scale->unit;
}

static bool value_by_objective(NamedTree *named, const Tree *tree, const Resolution *resolution,
                               const ScaledObjective *scaled, Error *error) {
    const Objective *objective = &scaled->objective;
    const Arrangement *arrangement = &named->arrangement;
    bool is_plain = objective_is_plain(objective);
    named->objective = is_plain ? objective_weight(objective, tree->cost) : tree->objective;
    named->lower_bound =
        is_plain ? objective_weight(objective, tree->lower_bound) : tree->lower_bound;
    bool is_optimal = tree_is_optimal(named);
    if (!VECTOR_RESERVE(&named->prizes, arrangement->bags.count, error)) return false;
    named->prizes.count = arrangement->bags.count;
    for (size_t vertex = 0; vertex < named->prizes.count; vertex++)
        named->prizes.items[vertex] =
            -(Amount)vertex_cost_of(scaled, arrangement->bags.items[vertex]);
    const uint32_t *first = resolution->role_first;
    for (uint32_t group = first[ROLE_PRIZED]; group < first[ROLE_COSTLY]; group++) {
        uint32_t server = arrangement->servers.items[group];
        if (server != NO_INDEX) {
            named->prizes.items[server] += scaled->amounts.items[group];
            continue;
        }
        Amount loss = uncounted_loss(scaled, resolution, group);
        named->objective += loss;
        if (group >= first[ROLE_OUT_OF_REACH]) named->lower_bound += loss;
        if (!add_group_text(resolution, group, &named->missed, error)) return false;
    }
    if (is_optimal) named->lower_bound = named->objective;
    return true;
}

static bool describe_question(Result *result, const Resolution *resolution,
                              const ScaledObjective *scaled, Error *error) {
    const TextList *unknown = &resolution->unknown.texts;
    result->terminal_count = resolution->role_first[ROLE_PRIZED];
    result->group_count = resolution->role_first[ROLE_COSTLY];
    result->exponent = result->has_objective ? scaled->exponent : weight_exponent(&result->scale);
    result->rounded = result->has_objective && scaled->rounded;
    result->all_prizes = 0;
    text_list_clear(&result->words);
    text_list_clear(&result->unknown);
    bool ok = true;
    for (uint32_t group = 0; ok && group < result->group_count; group++) {
        if (result->has_objective) result->all_prizes += scaled->amounts.items[group];
        ok = result->search || resolution->origins.items[group].by_label
                 ? add_group_text(resolution, group, &result->words, error)
                 : text_list_close(&result->words, error);
    }
    for (size_t at = 0; ok && at < text_list_count(unknown); at++)
        ok = text_list_add(&result->unknown, text_list_get(unknown, at), error);
    return ok;
}

bool result_name_trees(Result *result, Names *names, Arranger *arranger, const Answer *answer,
                       const Resolution *resolution, const ScaledObjective *scaled, Error *error) {
    size_t count = 1 + answer->runners_up.count;
    while (result->trees.count < count)
        if (!VECTOR_PUSH(&result->trees, error, (NamedTree){0})) return false;
    if (!describe_question(result, resolution, scaled, error)) return false;
    const Shape shape = {resolved_groups(resolution, ROLE_COSTLY), result->terminal_count,
                         result->may_be_forest};
    for (size_t i = 0; i < count; i++) {
        const Tree *tree = i ? &answer->runners_up.items[i - 1] : &answer->tree;
        NamedTree *named = &result->trees.items[i];
        named->cost = tree->cost;
        named->prizes.count = 0;
        text_list_clear(&named->missed);
        value_by_cost(named, tree, &result->scale);
        if (!arrange_tree(arranger, tree, &shape, &named->arrangement, error) ||
            !name_tree(named, names, tree, error) ||
            !find_matched_texts(named, names, result, error) ||
            (result->has_objective && !value_by_objective(named, tree, resolution, scaled, error)))
            return false;
    }
    result->tree_count = count;
    return true;
}

void result_free(Result *result) {
    for (size_t i = 0; i < result->trees.count; i++) {
        NamedTree *tree = &result->trees.items[i];
        arrangement_free(&tree->arrangement);
        text_list_free(&tree->names);
        text_list_free(&tree->labels);
        text_list_free(&tree->predicates);
        text_list_free(&tree->predicate_labels);
        text_list_free(&tree->short_names);
        text_list_free(&tree->short_predicates);
        text_list_free(&tree->matched);
        text_list_free(&tree->missed);
        VECTOR_FREE(&tree->prizes);
    }
    VECTOR_FREE(&result->trees);
    text_list_free(&result->words);
    text_list_free(&result->unknown);
    result->tree_count = 0;
}

static Text shortened(const TextList *short_texts, const TextList *texts, size_t at) {
    return text_list_get(text_list_count(short_texts) ? short_texts : texts, at);
}

NamedEdge tree_edge(const NamedTree *tree, uint32_t vertex) {
    const ShownVertex *shown = &tree->arrangement.vertices.items[vertex];
    Text predicate = text_list_get(&tree->predicates, shown->edge);
    Text label = text_list_get(&tree->predicate_labels, shown->edge);
    bool upward = shown->upward && predicate.length;
    return (NamedEdge){
        upward ? vertex : shown->parent,
        upward ? shown->parent : vertex,
        shown->weight,
        predicate,
        label,
        label.length ? label : shortened(&tree->short_predicates, &tree->predicates, shown->edge)};
}

Text tree_short_name(const NamedTree *tree, uint32_t vertex) {
    return shortened(&tree->short_names, &tree->names, vertex);
}

Text tree_shown_name(const NamedTree *tree, uint32_t vertex) {
    Text label = text_list_get(&tree->labels, vertex);
    return label.length ? label : tree_short_name(tree, vertex);
}

bool edge_shows_weight(const Result *result, const NamedEdge *edge) {
    char weight[COST_TEXT_SIZE];
    if (result->maximum_weight) return false;
    return !edge->predicate.length ||
           strcmp(cost_text(&result->scale, edge->weight, weight), "1") != 0;
}

#include "io/write/result.h"

#include "io/write/escape.h"
#include "src/index/names/iri_parts.h"

enum { SIDES_SHOWN = 12, SIDES_BYTES = 720 };

/* Where no prefix fits, a vertex keeps its IRI, which a reader may want to look up. */
static bool shorten_all(const Names *names, const TextList *iris, bool predicates, TextList *list,
                        Error *error) {
    text_list_clear(list);
    for (size_t i = 0; names_are_iris(names) && i < text_list_count(iris); i++) {
        Text iri = text_list_get(iris, i), prefix, rest;
        if (!names_shorten(names, iri, &prefix, &rest) || (predicates && !prefix.length)) {
            rest = predicates ? iri_local_name(iri) : iri;
        } else if (!buffer_append(&list->bytes, prefix.bytes, prefix.length, error) ||
                   !buffer_append(&list->bytes, ":", 1, error)) {
            return false;
        }
        if (!text_list_add(list, rest, error)) return false;
    }
    return true;
}

static bool find_matched_texts(NamedTree *tree, Names *names, const TextList *keywords,
                               Error *error) {
    size_t count = text_list_count(keywords);
    text_list_clear(&tree->matched);
    if (count == 0) return true;
    Text *texts = NULL;
    BagId *bags = NULL;
    bool ok = ALLOCATE(texts, count, error) && ALLOCATE(bags, count, error);
    for (size_t i = 0; ok && i < count; i++) {
        texts[i] = text_list_get(keywords, i);
        bags[i] = tree->arrangement.bags.items[tree->arrangement.terminals.items[i]];
    }
    ok = ok && names_matched_texts(names, texts, bags, count, &tree->matched, error);
    deallocate(texts);
    deallocate(bags);
    return ok;
}

static bool name_tree(NamedTree *named, Names *names, const Tree *tree, Error *error) {
    named->cost = tree->cost;
    named->lower_bound = tree->lower_bound;
    return names_of_vertices(names, named->arrangement.bags.items, named->arrangement.bags.count,
                             &named->names, &named->labels, error) &&
           names_of_edges(names, tree->edges.items, tree->edges.count, &named->predicates, error) &&
           shorten_all(names, &named->names, false, &named->short_names, error) &&
           shorten_all(names, &named->predicates, true, &named->short_predicates, error);
}

bool result_name_trees(Result *result, Names *names, Arranger *arranger, const Answer *answer,
                       const Groups *groups, Error *error) {
    size_t count = 1 + answer->runners_up.count;
    while (result->trees.count < count)
        if (!VECTOR_PUSH(&result->trees, error, (NamedTree){0})) return false;
    for (size_t i = 0; i < count; i++) {
        const Tree *tree = i ? &answer->runners_up.items[i - 1] : &answer->tree;
        NamedTree *named = &result->trees.items[i];
        if (!arrange_tree(arranger, tree, groups, &named->arrangement, error) ||
            !name_tree(named, names, tree, error) ||
            !find_matched_texts(named, names, &result->keywords, error))
            return false;
        /* Costs that differ by less than a unit stand for the same weight. */
        uint64_t unit = result->scale.unit;
        if (named->lower_bound / unit >= named->cost / unit) named->lower_bound = named->cost;
    }
    result->tree_count = count;
    return true;
}

static void put_side(Page *page, const Indices *sides, uint32_t side, const TextList *words,
                     size_t room) {
    size_t end = page->text.count + room, left_out = 0;
    for (uint32_t group = side; group < sides->count; group++) {
        if (sides->items[group] != side) continue;
        Text word = text_list_get(words, group), shown = text_clipped(word, room);
        if (group != side && page->text.count + word.length > end) {
            left_out++;
            continue;
        }
        page_string(page, group == side ? "{" : ", ");
        page_text(page, shown);
        if (shown.length < word.length) page_string(page, "...");
    }
    if (left_out) {
        page_string(page, " and ");
        page_count(page, left_out, "other", "others");
    }
    page_string(page, "}");
}

bool result_explain_sides(Result *result, const Indices *sides, const TextList *words,
                          Error *error) {
    size_t total = 0, seen = 0;
    for (uint32_t group = 0; group < sides->count; group++)
        total += sides->items[group] == group;
    size_t shown = total < SIDES_SHOWN ? total : SIDES_SHOWN;
    Page page = {.error = error};
    page_string(&page, total > 1 ? "the terminals lie in different components: "
                                 : "no component holds a member of each of ");
    for (uint32_t group = 0; group < sides->count && seen < shown; group++) {
        if (sides->items[group] != group) continue;
        if (seen++) page_string(&page, seen == total ? " and " : ", ");
        put_side(&page, sides, group, words, SIDES_BYTES / shown);
    }
    if (shown < total) {
        page_string(&page, " and ");
        page_count(&page, total - shown, "other component", "other components");
    }
    Text message = text_in(&page.text);
    error_set(&result->problem, ERROR_NONE, "%.*s", (int)message.length, message.bytes);
    page_free(&page);
    return !page.failed;
}

void result_free(Result *result) {
    for (size_t i = 0; i < result->trees.count; i++) {
        NamedTree *tree = &result->trees.items[i];
        arrangement_free(&tree->arrangement);
        text_list_free(&tree->names);
        text_list_free(&tree->labels);
        text_list_free(&tree->predicates);
        text_list_free(&tree->short_names);
        text_list_free(&tree->short_predicates);
        text_list_free(&tree->matched);
    }
    VECTOR_FREE(&result->trees);
    text_list_free(&result->keywords);
    result->tree_count = 0;
}

static Text shortened(const TextList *short_texts, const TextList *texts, size_t at) {
    return text_list_get(text_list_count(short_texts) ? short_texts : texts, at);
}

NamedEdge tree_edge(const NamedTree *tree, uint32_t vertex) {
    const ShownVertex *shown = &tree->arrangement.vertices.items[vertex];
    Text predicate = text_list_get(&tree->predicates, shown->edge);
    bool upward = shown->upward && predicate.length;
    return (NamedEdge){upward ? vertex : shown->parent, upward ? shown->parent : vertex,
                       shown->weight, predicate,
                       shortened(&tree->short_predicates, &tree->predicates, shown->edge)};
}

Text tree_short_name(const NamedTree *tree, uint32_t vertex) {
    return shortened(&tree->short_names, &tree->names, vertex);
}

bool edge_shows_weight(const NamedEdge *edge, const WeightScale *scale) {
    char weight[COST_TEXT_SIZE];
    return !edge->predicate.length || strcmp(cost_text(scale, edge->weight, weight), "1") != 0;
}

#include "src/query/query.h"

static bool is_avoided(const Query *query, BagId vertex) {
    size_t low = 0, high = query->avoided_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (query->avoided[middle] == vertex) return true;
        if (query->avoided[middle] < vertex) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return false;
}

bool tree_holds_avoided(const Tree *tree, const Query *query) {
    for (size_t at = 0; query->avoided_count && at < tree->edges.count; at++)
        if (is_avoided(query, tree->edges.items[at].from) ||
            is_avoided(query, tree->edges.items[at].to))
            return true;
    return false;
}

void tree_clear(Tree *tree) {
    tree->edges.count = tree->other_roots.count = 0;
    tree->cost = tree->objective = COST_INFINITE;
    tree->lower_bound = 0;
}

void tree_free(Tree *tree) {
    VECTOR_FREE(&tree->edges);
    VECTOR_FREE(&tree->other_roots);
}

void answer_free(Answer *answer) {
    tree_free(&answer->tree);
    for (size_t at = 0; at < answer->runners_up.count; at++)
        tree_free(&answer->runners_up.items[at]);
    deallocate(answer->runners_up.items);
    deallocate(answer->sides.items);
    *answer = (Answer){0};
}

#include "src/query/query.h"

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

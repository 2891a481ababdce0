#include "io/write/caption.h"

#include "io/write/escape.h"

static void put_place(TextBuffer *buffer, const char *noun, uint64_t number) {
    append_string(buffer, noun);
    append_number(buffer, number);
    append_string(buffer, ": ");
}

void append_caption(TextBuffer *buffer, const Result *result, size_t tree) {
    const NamedTree *named = &result->trees.items[tree];
    if (result->query) put_place(buffer, "query ", result->query);
    if (result->listing) put_place(buffer, "tree ", tree + 1);
    if (!tree_is_optimal(named)) {
        append_string(buffer, "bounded, ");
    } else if (tree == 0) {
        append_string(buffer, "optimal, ");
    }
    if (result->maximum_weight) {
        append_string(buffer, "weight ");
        append_amount(buffer, tree_weight(result, named), result->exponent);
        append_string(buffer, ", ");
    }
    append_string(buffer, result->has_objective ? "objective " : "cost ");
    append_amount(buffer, named->objective, result->exponent);
    if (!tree_is_optimal(named)) {
        append_string(buffer, ", lower bound ");
        append_amount(buffer, named->lower_bound, result->exponent);
    }
    if (result->has_objective && !result->maximum_weight) {
        append_string(buffer, ", cost ");
        append_cost(buffer, &result->scale, named->cost);
    }
    append_string(buffer, ", ");
    append_count(buffer, tree_edge_count(named), "edge", "edges");
    if (result->may_be_forest) {
        append_string(buffer, ", ");
        append_count(buffer, named->arrangement.tree_count, "tree", "trees");
    }
    size_t prizes = result->group_count - result->terminal_count;
    if (prizes == 0) return;
    append_string(buffer, ", ");
    append_number(buffer, prizes - text_list_count(&named->missed));
    append_string(buffer, " of ");
    append_count(buffer, prizes, "prize", "prizes");
}

static void put_list(TextBuffer *buffer, const char *mark, const char *title, const TextList *list,
                     size_t most) {
    size_t count = text_list_count(list), shown = count_min(count, most);
    if (count == 0) return;
    append_string(buffer, mark);
    append_string(buffer, title);
    for (size_t at = 0; at < shown; at++) {
        if (at) append_string(buffer, ", ");
        append_visible(buffer, text_list_get(list, at));
    }
    if (shown < count) {
        append_string(buffer, " and ");
        append_count(buffer, count - shown, "other", "others");
    }
    append_string(buffer, "\n");
}

void append_omissions(TextBuffer *buffer, const Result *result, size_t tree, const char *mark,
                      size_t most) {
    put_list(buffer, mark, "missed: ", &result->trees.items[tree].missed, most);
    put_list(buffer, mark, "unknown: ", &result->unknown, most);
}

void append_problem(TextBuffer *buffer, const Result *result, const char *mark) {
    append_string(buffer, mark);
    if (result->query) put_place(buffer, "query ", result->query);
    append_string(buffer, result->problem.kind == ERROR_NONE ? "disconnected: " : "error: ");
    append_visible(buffer, text_of(result->problem.message));
    append_string(buffer, "\n");
}

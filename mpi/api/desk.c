#include "mpi/api/desk.h"

#include "src/base/clock.h"

bool desk_open(Desk *desk, const Index *index, Team *team, Error *error) {
    *desk = (Desk){.team = team, .scale = weight_scale(&index->facts)};
    desk->names = names_open(index, team, error);
    if (desk->names) desk->solver = solver_create(index, team, error);
    return desk->solver != NULL;
}

void desk_close(Desk *desk) {
    if (desk->solver) solver_destroy(desk->solver);
    if (desk->names) names_close(desk->names);
    question_free(&desk->question);
    VECTOR_FREE(&desk->words);
    answer_free(&desk->answer);
    arranger_free(&desk->arranger);
    *desk = (Desk){0};
}

static bool take_words(Desk *desk, Result *result, Error *error) {
    const Question *question = &desk->question;
    size_t count = text_list_count(&question->words);
    if (count == 0)
        return FAIL(error, ERROR_INPUT, "no %s is given",
                    question->search ? "keyword" : "terminal");
    if (count >= NO_INDEX) return FAIL(error, ERROR_LIMIT, "a query holds fewer than 2^32 names");
    if (!VECTOR_RESERVE(&desk->words, count, error)) return false;
    for (size_t i = 0; i < count; i++) {
        desk->words.items[i] = text_list_get(&question->words, i);
        if (question->search && !text_list_add(&result->keywords, desk->words.items[i], error))
            return false;
    }
    return true;
}

/* This is what `seconds` measures. */
static bool find_tree(Desk *desk, Query *query, Error *error) {
    const Question *question = &desk->question;
    uint32_t count = (uint32_t)question_group_count(question);
    bool found =
        question->search
            ? names_find_keywords(desk->names, desk->words.items, count, &query->groups, error)
            : names_find_terminals(desk->names, desk->words.items, question->first.items, count,
                                   &query->groups, error);
    return found && solver_answer(desk->solver, query, &desk->answer, error);
}

/* A group is shown by its first word. */
static bool explain_sides(Desk *desk, Result *result, Error *error) {
    const Question *question = &desk->question;
    const size_t *first = question->first.items;
    TextList shown = {0};
    bool ok = true;
    for (size_t group = 0; ok && group < question_group_count(question); group++) {
        Text word = desk->words.items[first[group]];
        ok = buffer_append(&shown.bytes, word.bytes, word.length, error) &&
             text_list_add(&shown, text_of(first[group + 1] - first[group] > 1 ? ",..." : ""),
                           error);
    }
    ok = ok && result_explain_sides(result, &desk->answer.sides, &shown, error);
    text_list_free(&shown);
    return ok;
}

static bool answer(Desk *desk, stein_context *context, const Conditions *conditions,
                   Result *result) {
    const Options *options = &context->options;
    Error *error = &result->problem;
    Query query = {.method = (Method)options->method,
                   .simd = (Simd)options->simd,
                   .top = options->top,
                   .memory_limit = conditions->memory_limit,
                   .given_order = conditions->given_order,
                   .given_order_count = conditions->given_order_count};
    if (query.top > 1 && query.method != METHOD_AUTO)
        return FAIL(error, ERROR_INPUT,
                    "--method %s finds one tree, so it cannot serve --top; leave out one of them",
                    METHOD_NAMES[query.method]);
    if (!take_words(desk, result, error)) return false;
    double start = clock_seconds();
    if (options->time_limit > 0)
        query.deadline = (conditions->start > 0 ? conditions->start : start) + options->time_limit;
    if (!find_tree(desk, &query, error)) return false;
    result->seconds = clock_seconds() - start;

    context->statistics.tables_sent += desk->answer.tables_sent;
    result->method = METHOD_NAMES[desk->answer.method];
    if (desk->answer.tree.cost >= COST_INFINITE) return explain_sides(desk, result, error);
    return result_name_trees(result, desk->names, &desk->arranger, &desk->answer, &query.groups,
                             error);
}

void desk_answer(Desk *desk, stein_context *context, const Conditions *conditions, bool ready,
                 Result *result) {
    result->tree_count = 0;
    result->scale = desk->scale;
    result->listing = context->options.top > 0;
    text_list_clear(&result->keywords);
    if (!TEAM_ATTEMPT(desk->team, &result->problem,
                      ready && answer(desk, context, conditions, result)))
        result->tree_count = 0;
}

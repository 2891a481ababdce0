/* The public functions that answer one query. */
#include "io/write/matches.h"
#include "mpi/api/answer.h"
#include "mpi/api/index.h"
#include "src/base/clock.h"

/* Collective: an empty answer on all ranks, or on none. */
static bool begin_answer(stein_context *context, stein_answer **answer) {
    Error *error = context_begin(context, NULL);
    *answer = NULL;
    if (TEAM_ATTEMPT(context->team, error, ALLOCATE_ZEROED(*answer, 1, error))) return true;
    deallocate(*answer);
    *answer = NULL;
    return false;
}

/* If not `ok`, the context's Error says why. */
static stein_status end_answer(stein_context *context, stein_answer *answer, bool ok) {
    Result *result = &answer->result;
    ok = ok && answer_publish(answer, &context->error);
    if (context_end(context, ok) != STEIN_OK) {
        result->tree_count = 0;
        result->problem = context->error;
    } else if (result->tree_count == 0) {
        context->error = result->problem;
    }
    return status_of_result(result);
}

static bool pose(Question *question, bool search, size_t count, const char *const *words,
                 const size_t *group_sizes, Error *error) {
    if (!question_reset(question, search, error)) return false;
    for (size_t group = 0; group < count; group++) {
        size_t size = group_sizes ? group_sizes[group] : 1;
        if (size && !require_strings(words, size, search ? "keyword" : "terminal", error))
            return false;
        for (size_t i = 0; i < size; i++)
            if (!question_add_word(question, text_of(*words++), error)) return false;
        if (!question_close_group(question, error)) return false;
    }
    return true;
}

static bool prepare(stein_index *index) {
    stein_context *context = index->context;
    bool preload = context->options.preload == PRELOAD_YES;
    report(&context->reporter, REPORT_PHASE, "open");
    if (!mapping_prepare(&index->spread, context, preload, &context->error)) return false;
    report(&context->reporter, REPORT_PHASE, "query");
    return true;
}

static stein_status ask(stein_index *index, bool search, size_t count, const char *const *words,
                        const size_t *group_sizes, stein_answer **answer) {
    stein_context *context = index->context;
    if (!begin_answer(context, answer)) return STEIN_FAILED;
    if (!prepare(index)) return end_answer(context, *answer, false);
    Desk *desk = &index->spread.desk;
    Result *result = &(*answer)->result;
    const Conditions conditions = {.memory_limit = mapping_query_memory(&index->spread, context)};
    bool ready = pose(&desk->question, search, count, words, group_sizes, &result->problem);
    desk_answer(desk, context, &conditions, ready, result);
    context->statistics.queries += context->team->rank == 0;
    return end_answer(context, *answer, true);
}

stein_status stein_query(stein_index *index, size_t count, const char *const *names,
                         const size_t *group_sizes, stein_answer **answer) {
    return ask(index, false, count, names, group_sizes, answer);
}

stein_status stein_search(stein_index *index, size_t count, const char *const *keywords,
                          stein_answer **answer) {
    return ask(index, true, count, keywords, NULL, answer);
}

stein_status stein_write_matches(stein_index *index, size_t count, const char *const *keywords,
                                 FILE *out) {
    stein_context *context = index->context;
    Page page = {.error = context_begin(context, NULL)};
    Text *texts = NULL;
    bool ok = prepare(index) && require_strings(keywords, count, "keyword", page.error) &&
              ALLOCATE(texts, count, page.error);
    for (size_t i = 0; ok && i < count; i++)
        texts[i] = text_of(keywords[i]);
    ok = ok && write_matches(&page, context_format(context), index->spread.desk.names, texts,
                             (uint32_t)count);
    deallocate(texts);
    return context_end_with_page(context, ok, &page, out);
}

/* What stein_solve builds for its one query. */
typedef struct {
    Index index;
    GivenProblem given;
    BagId *order;
    Desk desk;
    uint64_t query_memory; /* what the index leaves */
} Throwaway;

static bool find_query_memory(Throwaway *throwaway, stein_context *context) {
    uint64_t held = 0, memory = context_query_memory(context);
    for (uint32_t local = 0; local < throwaway->index.range.count; local++)
        held += shard_bytes(&throwaway->index.shards[local]);
    throwaway->query_memory = memory - count_min(held, memory - 1);
    return team_min(context->team, &throwaway->query_memory, 1, &context->error);
}

static bool build_throwaway(Throwaway *throwaway, stein_context *context, const char *file) {
    Error *error = &context->error;
    BuildOptions options = context_build_options(context);
    options.skip_sets = context->options.method != METHOD_CLIMB;
    const TextList *order = &throwaway->given.order;
    return require_strings(&file, 1, "graph file", error) &&
           build_in_memory(&(GraphSource){.paths = &file, .path_count = 1}, &options, context->team,
                           &throwaway->index, &throwaway->given, error) &&
           find_query_memory(throwaway, context) &&
           desk_open(&throwaway->desk, &throwaway->index, context->team, error) &&
           (text_list_count(order) == 0 ||
            (ALLOCATE(throwaway->order, text_list_count(order), error) &&
             names_find_exact(throwaway->desk.names, order, throwaway->order, error)));
}

static bool pose_given(Question *question, const TextList *terminals, const char *file,
                       Error *error) {
    if (text_list_count(terminals) == 0)
        return FAIL(error, ERROR_INPUT, "%s lists no terminals; give them after the file", file);
    bool ok = question_reset(question, false, error);
    for (size_t i = 0; ok && i < text_list_count(terminals); i++)
        ok = question_add(question, text_list_get(terminals, i), error);
    return ok;
}

stein_status stein_solve(stein_context *context, const char *file, size_t count,
                         const char *const *terminals, stein_answer **answer) {
    double start = clock_seconds();
    if (!begin_answer(context, answer)) return STEIN_FAILED;
    Throwaway throwaway = {0};
    bool ok =
        team_check(context->team, build_throwaway(&throwaway, context, file), &context->error);
    if (ok) {
        Result *result = &(*answer)->result;
        Question *question = &throwaway.desk.question;
        const Conditions conditions = {throwaway.query_memory, start, throwaway.order,
                                       text_list_count(&throwaway.given.order)};
        report(&context->reporter, REPORT_PHASE, "query");
        bool ready = count
                         ? pose(question, false, count, terminals, NULL, &result->problem)
                         : pose_given(question, &throwaway.given.terminals, file, &result->problem);
        desk_answer(&throwaway.desk, context, &conditions, ready, result);
    }
    stein_status status = end_answer(context, *answer, ok);
    desk_close(&throwaway.desk);
    deallocate(throwaway.order);
    given_problem_free(&throwaway.given);
    index_free(&throwaway.index);
    return status;
}

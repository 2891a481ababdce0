/* The public functions that answer one query. */
#include "io/question/shortest_decimal.h"
#include "io/write/matches.h"
#include "mpi/api/answer.h"
#include "mpi/api/index.h"
#include "src/base/clock.h"

/* The arguments of a public function. */
typedef struct {
    bool search;
    size_t count;
    const char *const *words;
    const size_t *group_sizes; /* may be NULL */
    bool has_prizes;
    const double *prizes;
} Request;

/* Collective: an empty answer on all ranks, or on none, and then the call has ended. */
static bool begin_answer(stein_context *context, stein_answer **answer) {
    Error *error = context_begin(context, NULL);
    bool ok = ALLOCATE_ZEROED(*answer, 1, error);
    if (team_check(context->team, ok, error) && ok) return true;
    deallocate(*answer);
    *answer = NULL;
    context_end(context, false);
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

static bool close_group(Question *question, double prize, Error *error) {
    if (prize == INFINITY) return question_close_group(question, NULL, error);
    if (!isfinite(prize))
        return FAIL(error, ERROR_INPUT,
                    "prize %zu is %g; give a number, or infinity for a terminal",
                    question->groups.count, prize);
    const Prize exact = shortest_prize(prize);
    return question_close_group(question, &exact, error);
}

static bool fill_question(Question *question, const Request *request, Error *error) {
    const char *const *words = request->words;
    question_reset(question, request->search);
    question->has_prizes = request->has_prizes;
    if (request->has_prizes && request->count && !request->prizes)
        return FAIL(error, ERROR_INPUT, "the prizes are NULL");
    for (size_t group = 0; group < request->count; group++) {
        size_t size = request->group_sizes ? request->group_sizes[group] : 1;
        if (size && !require_strings(words, size, request->search ? "keyword" : "terminal", error))
            return false;
        for (size_t i = 0; i < size; i++)
            if (!question_add_text(question, &question->words, *words++, error)) return false;
        if (!close_group(question, request->has_prizes ? request->prizes[group] : INFINITY, error))
            return false;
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

/* Notes can cost a look-up, and only rank 0 knows whether anybody listens. */
static bool find_listener(stein_context *context, bool *listens) {
    uint64_t any = context->listener && context->team->rank == 0;
    bool ok = team_max(context->team, &any, 1, &context->error);
    *listens = any;
    return ok;
}

static stein_status ask(stein_index *index, const Request *request, stein_answer **answer) {
    stein_context *context = index->context;
    if (!begin_answer(context, answer)) return STEIN_FAILED;
    Question common = {0};
    Conditions conditions = {.common = &common, .reports_notes = true};
    bool ok = read_common_question(context, &common, &context->error) && prepare(index) &&
              (!request->search || find_listener(context, &conditions.reports_notes));
    if (ok) {
        QueryRunner *runner = &index->spread.runner;
        Result *result = &(*answer)->result;
        conditions.memory_limit = index_query_memory(index);
        runner_answer(runner, context, &conditions,
                      fill_question(&runner->question, request, &result->problem), result);
        context->statistics.queries += context->team->rank == 0;
    }
    question_free(&common);
    return end_answer(context, *answer, ok);
}

stein_status stein_query(stein_index *index, size_t count, const char *const *names,
                         const size_t *group_sizes, stein_answer **answer) {
    return ask(index, &(Request){.count = count, .words = names, .group_sizes = group_sizes},
               answer);
}

stein_status stein_search(stein_index *index, size_t count, const char *const *keywords,
                          stein_answer **answer) {
    return ask(index, &(Request){.search = true, .count = count, .words = keywords}, answer);
}

stein_status stein_query_prizes(stein_index *index, size_t count, const char *const *names,
                                const size_t *group_sizes, const double *prizes,
                                stein_answer **answer) {
    return ask(index, &(Request){false, count, names, group_sizes, true, prizes}, answer);
}

stein_status stein_search_prizes(stein_index *index, size_t count, const char *const *keywords,
                                 const double *prizes, stein_answer **answer) {
    return ask(index, &(Request){true, count, keywords, NULL, true, prizes}, answer);
}

stein_status stein_write_matches(stein_index *index, size_t count, const char *const *keywords,
                                 FILE *out) {
    stein_context *context = index->context;
    TextBuffer buffer = {.error = context_begin(context, NULL)};
    WordKind kind = context->options.matching == MATCH_BEST ? WORD_BEST_KEYWORD : WORD_KEYWORD;
    Text *texts = NULL;
    bool ok = prepare(index) && require_strings(keywords, count, "keyword", buffer.error) &&
              ALLOCATE(texts, count, buffer.error);
    for (size_t i = 0; ok && i < count; i++)
        texts[i] = text_of(keywords[i]);
    ok = ok && write_matches(&buffer, context_format(context), index->spread.runner.names, kind,
                             texts, (uint32_t)count);
    deallocate(texts);
    return context_end_with_text(context, ok, &buffer, out);
}

/* The file's terminals and prizes each count unless the caller has given such. */
static bool add_given_problem(stein_context *context, Question *question, const GivenProblem *given,
                              const char *file, Error *error) {
    const Options *options = &context->options;
    if (question->groups.count == 0 && !options->terminals_from &&
        !question_add_terminals(question, &given->terminals, error))
        return false;
    if (given->has_prizes && options->prizes) {
        report(&context->reporter, REPORT_WARNING,
               "--prizes replaces the prizes or vertex weights that %s lists", file);
    } else if (given->has_prizes) {
        question->maximum_weight = given->maximum_weight;
        return question_add_prizes(question, &given->prizes, error);
    }
    return question->groups.count || options->terminals_from || options->prizes ||
           FAIL(error, ERROR_INPUT,
                "%s lists no terminals; name some, or give --terminals-from or --prizes", file);
}

static bool find_given_order(stein_index *index, const TextList *names, BagId **order,
                             Error *error) {
    return text_list_count(names) == 0 ||
           (ALLOCATE(*order, text_list_count(names), error) &&
            names_find_exact(index->spread.runner.names, names, *order, error));
}

stein_status stein_solve(stein_context *context, const char *file, size_t count,
                         const char *const *terminals, stein_answer **answer) {
    double start = clock_seconds();
    if (!begin_answer(context, answer)) return STEIN_FAILED;
    Error *error = &context->error;
    Question common = {0};
    GivenProblem given = {0};
    BagId *order = NULL;
    stein_index *index = NULL;
    if (require_strings(&file, 1, "graph file", error) &&
        read_common_question(context, &common, error))
        index = index_build_in_memory(context, &(GraphSource){.paths = &file, .path_count = 1},
                                      &given, error);
    bool ok = index && mapping_prepare(&index->spread, context, false, error) &&
              find_given_order(index, &given.order, &order, error);
    if (team_check(context->team, ok, error) && ok) {
        Result *result = &(*answer)->result;
        QueryRunner *runner = &index->spread.runner;
        const Conditions conditions = {&common, index_query_memory(index),     start,
                                       order,   text_list_count(&given.order), true};
        report(&context->reporter, REPORT_PHASE, "query");
        bool ready =
            fill_question(&runner->question, &(Request){.count = count, .words = terminals},
                          &result->problem) &&
            add_given_problem(context, &runner->question, &given, file, &result->problem);
        runner_answer(runner, context, &conditions, ready, result);
    }
    stein_status status = end_answer(context, *answer, ok);
    stein_close(index);
    deallocate(order);
    given_problem_free(&given);
    question_free(&common);
    return status;
}

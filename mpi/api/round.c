#include "mpi/api/round.h"

#include "io/question/batch_line.h"
#include "src/base/ledger.h"
#include "src/base/sort.h"

#include <inttypes.h>

static void answer_line(Round *round, size_t position, QueryRunner *runner, Result *result) {
    const QueryLine *line = &round->lines[position];
    Error *problem = &result->problem;
    bool ready = parse_batch_line(&runner->question, round->search, line->text, problem);
    const Conditions conditions = {.common = &round->common,
                                   .memory_limit = index_query_memory(round->index)};
    runner_answer(runner, round->context, &conditions, ready, result);
    result->query = line->query;
    if (result->tree_count == 0 && problem->kind != ERROR_NONE)
        error_set(problem, problem->kind, "%s:%" PRIu64 ": %s", round->file, line->line,
                  problem->message);
}

/* Of the ranks that answered together, the first one adds the answer. */
static void add_answer(Round *round, size_t position, const QueryRunner *runner,
                       const Result *result) {
    if (runner->team->rank != 0) return;
    round->context->statistics.queries++;
    batch_output_add(&round->output, position, result);
}

static void answer_alone(Round *round, Mapping *mapping, size_t position) {
    answer_line(round, position, &mapping->runner, &round->result);
    add_answer(round, position, &mapping->runner, &round->result);
}

/* All ranks work on each, as on a single query. Their runner gives its memory back afterwards. */
static bool answer_deferred(Round *round) {
    stein_context *context = round->context;
    Mapping *spread = &round->index->spread;
    if (!mapping_prepare(spread, context, false, &context->error)) return false;
    sort_uint64(round->deferred.items, round->deferred.count);
    for (size_t i = 0; i < round->deferred.count; i++)
        answer_alone(round, spread, round->deferred.items[i]);
    runner_close(&spread->runner);
    return mapping_prepare(round->mapping, context, false, &context->error);
}

static bool gather_deferred(Round *round, Error *error) {
    Buffer all = {0};
    bool ok = team_gather(round->context->team, round->deferred.items,
                          round->deferred.count * sizeof(uint64_t), &all, error);
    round->deferred.count = ok ? all.count / sizeof(uint64_t) : 0;
    if (round->deferred.count) memcpy(round->deferred.items, all.items, all.count);
    VECTOR_FREE(&all);
    return ok;
}

/* A query that is too large for one rank is deferred, since the memory of all may serve it. */
static bool share_out_queries(Round *round) {
    stein_context *context = round->context;
    WorkCounter *counter = &round->counter;
    QueryRunner *runner = &round->mapping->runner;
    const Error *problem = &round->result.problem;
    bool may_defer = round->index->summary.shards > 1 && context->options.time_limit == 0;
    if (!counter->team && !work_counter_open(counter, context->transport, &context->error))
        return false;
    work_counter_begin_round(counter);
    for (uint64_t position = 0; (position = work_counter_next(counter)) < round->count;) {
        answer_line(round, position, runner, &round->result);
        if (round->result.tree_count == 0 && may_defer &&
            (problem->kind == ERROR_LIMIT || error_is_of_memory(problem))) {
            round->deferred.items[round->deferred.count++] = position;
        } else {
            add_answer(round, position, runner, &round->result);
        }
    }
    if (!gather_deferred(round, &context->error)) return false;
    if (round->deferred.count) runner_close(runner);
    return round->deferred.count == 0 || answer_deferred(round);
}

static bool open_fiber(Round *round, uint32_t number) {
    FiberRunner *fiber = &round->fibers[number];
    Team *team = multiplexer_team(round->multiplexer, number);
    Error *problem = &fiber->result.problem;
    if (!fiber->runner.solver &&
        !TEAM_ATTEMPT(team, problem,
                      runner_open(&fiber->runner, round->mapping->index, team, problem)))
        runner_close(&fiber->runner);
    return fiber->runner.solver != NULL;
}

/* A fiber plans with the whole limit, as a query alone does, but the memory is shared. If no rank
 * was refused any, the query has taken the steps that it would take alone. Otherwise a method may
 * have given way to another, so the answer is dropped and the query deferred. */
static void answer_in_fiber(void *data, uint32_t number, size_t position) {
    Round *round = data;
    FiberRunner *fiber = &round->fibers[number];
    uint64_t limit = context_memory(round->context);
    /* An eighth is left for the messages of all fibers, and for the output. */
    ledger_set_limit(limit - limit / 8);
    bool served = open_fiber(round, number);
    if (served) {
        answer_line(round, position, &fiber->runner, &fiber->result);
        uint64_t ran_short = ledger_refused() || (fiber->result.tree_count == 0 &&
                                                  error_is_of_memory(&fiber->result.problem));
        Error ignored; /* the multiplexer reports it */
        served = team_max(fiber->runner.team, &ran_short, 1, &ignored) && !ran_short;
    }
    ledger_set_limit(limit);
    if (served) {
        add_answer(round, position, &fiber->runner, &fiber->result);
    } else {
        round->deferred.items[round->deferred.count++] = position;
    }
}

static void close_fibers(Round *round) {
    for (FiberRunner *fiber = round->fibers; fiber < round->fibers + FIBER_COUNT; fiber++) {
        runner_close(&fiber->runner);
        result_free(&fiber->result);
    }
    multiplexer_destroy(round->multiplexer);
    round->multiplexer = NULL;
}

static bool run_fibers(Round *round, Error *error) {
    if (!round->multiplexer)
        round->multiplexer = multiplexer_create(round->context->team, FIBER_COUNT, error);
    return round->multiplexer &&
           multiplexer_run(round->multiplexer, round->count, answer_in_fiber, round, error) &&
           !batch_output_has_failed(&round->output);
}

static bool route_multiplexed(Round *round) {
    Team *team = round->context->team;
    Error *error = &round->context->error;
    uint64_t counted = round->context->statistics.queries;
    if (!TEAM_ATTEMPT(team, error, run_fibers(round, error))) {
        if (team->failed || !error_is_of_memory(error)) return false;
        batch_output_discard(&round->output);
        round->context->statistics.queries = counted;
        for (round->deferred.count = 0; round->deferred.count < round->count;
             round->deferred.count++)
            round->deferred.items[round->deferred.count] = round->deferred.count;
    }
    if (round->deferred.count) close_fibers(round);
    return round->deferred.count == 0 || answer_deferred(round);
}

bool round_answer(Round *round) {
    stein_context *context = round->context;
    round->deferred.count = 0;
    if (batch_output_has_failed(&round->output) ||
        !VECTOR_RESERVE(&round->deferred, round->count, &context->error))
        return false;
    if (round->mapping->team != context->team) return share_out_queries(round);
    /* A query with a time limit should not spend it waiting for others. */
    if (context->team->size > 1 && round->count > 1 && context->options.time_limit == 0)
        return route_multiplexed(round);
    for (size_t position = 0; position < round->count; position++)
        answer_alone(round, round->mapping, position);
    return true;
}

void round_close(Round *round) {
    close_fibers(round);
    question_free(&round->common);
    work_counter_close(&round->counter);
    result_free(&round->result);
    batch_output_close(&round->output);
    VECTOR_FREE(&round->deferred);
}

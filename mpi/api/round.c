#include "mpi/api/round.h"

#include "src/base/sort.h"

#include <inttypes.h>

static void answer_line(Round *round, size_t position, Desk *desk, uint64_t memory,
                        Result *result) {
    const QueryLine *line = &round->lines[position];
    Error *problem = &result->problem;
    bool ready = question_parse(&desk->question, round->search, line->text, problem);
    desk_answer(desk, round->context, &(Conditions){.memory_limit = memory}, ready, result);
    result->query = line->query;
    if (result->tree_count == 0 && problem->kind != ERROR_NONE)
        error_set(problem, problem->kind, "%s:%" PRIu64 ": %s", round->file, line->line,
                  problem->message);
}

/* Of the ranks that answered together, the first one replies. */
static void reply(Round *round, size_t position, const Desk *desk, const Result *result) {
    if (desk->team->rank != 0) return;
    round->context->statistics.queries++;
    replies_add(&round->replies, position, result);
}

static void answer_at_main_desk(Round *round, size_t position) {
    Desk *desk = &round->mapping->desk;
    answer_line(round, position, desk, mapping_query_memory(round->mapping, round->context),
                &round->result);
    reply(round, position, desk, &round->result);
}

static bool deal_whole_queries(Round *round) {
    stein_context *context = round->context;
    Dealer *dealer = &round->dealer;
    if (!dealer->team && !dealer_open(dealer, context->transport, &context->error)) return false;
    dealer_begin_round(dealer);
    for (uint64_t position = 0; (position = dealer_draw(dealer)) < round->count;)
        answer_at_main_desk(round, position);
    return true;
}

static void answer_in_fiber(void *data, uint32_t number, size_t position) {
    Round *round = data;
    FiberDesk *fiber = &round->fibers[number];
    Error *problem = &fiber->result.problem;
    if (!fiber->desk.solver) {
        Team *team = multiplexer_team(round->multiplexer, number);
        const Index *index = store_index(round->mapping->store);
        if (!TEAM_ATTEMPT(team, problem, desk_open(&fiber->desk, index, team, problem)))
            desk_close(&fiber->desk);
    }
    if (fiber->desk.solver) {
        uint64_t memory = mapping_query_memory(round->mapping, round->context) / FIBER_COUNT;
        answer_line(round, position, &fiber->desk, memory ? memory : 1, &fiber->result);
        if (fiber->result.tree_count ||
            (problem->kind != ERROR_LIMIT && !error_is_of_memory(problem))) {
            reply(round, position, &fiber->desk, &fiber->result);
            return;
        }
    }
    round->cramped.items[round->cramped.count++] = position;
}

static void close_fibers(Round *round) {
    for (FiberDesk *fiber = round->fibers; fiber < round->fibers + FIBER_COUNT; fiber++) {
        desk_close(&fiber->desk);
        result_free(&fiber->result);
    }
}

/* Each now gets all the memory, which the main desk gives back afterwards. */
static bool answer_cramped(Round *round) {
    close_fibers(round);
    sort_uint64(round->cramped.items, round->cramped.count);
    for (size_t i = 0; i < round->cramped.count; i++)
        answer_at_main_desk(round, round->cramped.items[i]);
    desk_close(&round->mapping->desk);
    return mapping_prepare(round->mapping, round->context, false, &round->context->error);
}

static bool route_multiplexed(Round *round) {
    Team *team = round->context->team;
    Error *error = &round->context->error;
    if (!round->multiplexer) round->multiplexer = multiplexer_create(team, FIBER_COUNT, error);
    round->cramped.count = 0;
    return round->multiplexer && VECTOR_RESERVE(&round->cramped, round->count, error) &&
           multiplexer_run(round->multiplexer, round->count, answer_in_fiber, round, error) &&
           (round->cramped.count == 0 || answer_cramped(round));
}

bool round_answer(Round *round) {
    const stein_context *context = round->context;
    if (round->mapping->team != context->team) return deal_whole_queries(round);
    /* A query with a time limit should not spend it waiting for others. */
    if (context->team->size > 1 && round->count > 1 && context->options.time_limit == 0)
        return route_multiplexed(round);
    for (size_t position = 0; position < round->count; position++)
        answer_at_main_desk(round, position);
    return true;
}

void round_close(Round *round) {
    close_fibers(round);
    if (round->multiplexer) multiplexer_destroy(round->multiplexer);
    dealer_close(&round->dealer);
    result_free(&round->result);
    replies_close(&round->replies);
    VECTOR_FREE(&round->cramped);
}

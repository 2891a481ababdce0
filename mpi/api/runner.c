#include "mpi/api/runner.h"

#include "io/read/name_lists.h"
#include "io/write/disconnected.h"
#include "io/write/notes.h"
#include "src/base/clock.h"
#include "src/plan/methods.h"

bool runner_open(QueryRunner *runner, const Index *index, Team *team, Error *error) {
    *runner = (QueryRunner){.team = team,
                            .scale = weight_scale(&index->facts),
                            .scaled = {.index = index, .team = team}};
    runner->names = names_open(index, team, error);
    if (runner->names) runner->solver = solver_create(index, team, error);
    return runner->solver != NULL;
}

void runner_close(QueryRunner *runner) {
    if (runner->solver) solver_destroy(runner->solver);
    if (runner->names) names_close(runner->names);
    question_free(&runner->question);
    resolution_free(&runner->resolution);
    scaled_objective_free(&runner->scaled);
    answer_free(&runner->answer);
    arranger_free(&runner->arranger);
    *runner = (QueryRunner){0};
}

static bool read_lists(stein_context *context, Question *common, Error *error) {
    const Options *options = &context->options;
    const ReadOptions *reading = &options->build.read;
    TerminalList terminals = {0};
    PrizeTable prizes = {0};
    bool ok =
        !options->terminals_from || (read_terminal_list(options->terminals_from, reading,
                                                        &context->reporter, &terminals, error) &&
                                     question_add_terminals(common, &terminals.words, error));
    if (ok && common->groups.count)
        common->groups.items[0].may_be_header = terminals.first_may_be_header;
    ok = ok && (!options->prizes ||
                (read_prize_table(options->prizes, reading, &context->reporter, &prizes, error) &&
                 question_add_prizes(common, &prizes, error)));
    terminal_list_free(&terminals);
    prize_table_free(&prizes);
    return ok;
}

bool read_common_question(stein_context *context, Question *common, Error *error) {
    const Options *options = &context->options;
    bool ok = (!options->terminals_from && !options->prizes) ||
              ((context->team->rank != 0 || read_lists(context, common, error)) &&
               question_broadcast(common, context->team, error));
    for (size_t at = 0; ok && at < options->avoid.count; at++)
        ok = question_add_text(common, &common->avoided, options->avoid.items[at], error);
    return ok;
}

static bool check_top(const Options *options, const Result *result, Error *error) {
    if (options->top <= 1) return true;
    if (options->method != METHOD_AUTO)
        return FAIL(error, ERROR_INPUT,
                    "--method %s finds one tree, so it cannot serve --top; leave out one of them",
                    method_name(options->method));
    return (!result->has_objective && !result->may_be_forest) ||
           FAIL(error, ERROR_INPUT,
                "--top lists single trees on terminals, without prizes or forests; leave it out");
}

static bool give_empty_forest(Answer *answer, const Query *query) {
    for (; answer->runners_up.count; answer->runners_up.count--)
        tree_free(&answer->runners_up.items[answer->runners_up.count - 1]);
    tree_clear(&answer->tree);
    answer->tree.root = NO_ID;
    answer->tree.cost = answer->tree.objective = answer->tree.lower_bound = 0;
    answer->method = query->method == METHOD_AUTO ? METHOD_SWEEP : query->method;
    answer->tables_sent = 0;
    return true;
}

/* No terminal is left, and no positive prize. */
static bool solve_without_groups(QueryRunner *runner, Query query, Error *error) {
    static const size_t first[] = {0, 1};
    const Question *question = &runner->question;
    BagId vertex = NO_ID;
    if (query.objective.has_tree_cost || (query.forest && !question->has_prizes))
        return give_empty_forest(&runner->answer, &query);
    if (!question->has_prizes)
        return FAIL(error, ERROR_INPUT, "%s; without --skip-unknown, near spellings are suggested",
                    question->search ? "no vertex matches any keyword"
                                     : "no terminal names a vertex");
    query.groups = (Groups){1, first, &vertex};
    query.forest = false;
    return find_cheapest_vertex(&runner->scaled, &runner->resolution, &vertex, error) &&
           solver_answer(runner->solver, &query, &runner->answer, error);
}

static bool solve(QueryRunner *runner, const Options *options, const Conditions *conditions,
                  double start, bool may_cap, Result *result) {
    const Resolution *resolution = &runner->resolution;
    Error *error = &result->problem;
    Query query = {.groups = resolved_groups(resolution, ROLE_OUT_OF_REACH),
                   .forest = options->forest,
                   .avoided = resolution->avoided.items,
                   .avoided_count = resolution->avoided.count,
                   .method = options->method,
                   .simd = (Simd)options->simd,
                   .top = options->top,
                   .memory_limit = conditions->memory_limit,
                   .given_order = conditions->given_order,
                   .given_order_count = conditions->given_order_count};
    if (options->time_limit > 0)
        query.deadline = (conditions->start > 0 ? conditions->start : start) + options->time_limit;
    if (result->has_objective) {
        const Decimal *tree_cost = options->tree_cost.is_set ? &options->tree_cost.value : NULL;
        if (!scale_objective(&runner->scaled, resolution, tree_cost, may_cap, error)) return false;
        query.objective = runner->scaled.objective;
    }
    if (query.groups.count == 0) return solve_without_groups(runner, query, error);
    query.forest &= resolution->role_first[ROLE_PRIZED] > 0;
    return solver_answer(runner->solver, &query, &runner->answer, error);
}

static bool find_trees(QueryRunner *runner, stein_context *context, const Conditions *conditions,
                       double start, bool may_cap, Result *result) {
    const Answer *answer = &runner->answer;
    if (!solve(runner, &context->options, conditions, start, may_cap, result)) return false;
    result->seconds = clock_seconds() - start;
    result->method = method_name(answer->method);
    context->statistics.tables_sent += answer->tables_sent;
    if (answer->tree.cost >= COST_INFINITE)
        return explain_disconnected(&runner->resolution, &answer->sides, &result->problem);
    return result_name_trees(result, runner->names, &runner->arranger, answer, &runner->resolution,
                             &runner->scaled, &result->problem);
}

static bool answer(QueryRunner *runner, stein_context *context, const Conditions *conditions,
                   Result *result) {
    const Options *options = &context->options;
    const ResolveOptions resolving = {options->skip_unknown, options->matching == MATCH_BEST};
    Question *question = &runner->question;
    Error *error = &result->problem;
    if (!question_add_common(question, conditions->common, error)) return false;
    result->search = question->search;
    result->has_objective = question->has_prizes || options->tree_cost.is_set;
    result->maximum_weight = question->maximum_weight;
    result->may_be_forest = options->forest || options->tree_cost.is_set;
    result->skips_unknown = options->skip_unknown;
    double start = clock_seconds();
    if (!check_top(options, result, error) ||
        !resolve_question(&runner->resolution, question, runner->names, &resolving, error) ||
        !find_trees(runner, context, conditions, start, true, result))
        return false;
    if (result->tree_count == 0) return true;
    if (result->has_objective &&
        !capping_is_exact(&runner->scaled, &runner->resolution,
                          result->trees.items[0].arrangement.servers.items) &&
        !find_trees(runner, context, conditions, start, false, result))
        return false;
    return !conditions->reports_notes ||
           report_notes(result, &runner->resolution, runner->names, resolving.best_match,
                        &context->reporter, error);
}

void runner_answer(QueryRunner *runner, stein_context *context, const Conditions *conditions,
                   bool ready, Result *result) {
    result->tree_count = 0;
    result->scale = runner->scale;
    result->listing = context->options.top > 0;
    if (!TEAM_ATTEMPT(runner->team, &result->problem,
                      ready && answer(runner, context, conditions, result)))
        result->tree_count = 0;
    if (result->tree_count == 0) context_reword(context, &result->problem);
}

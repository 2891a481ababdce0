#include "src/local/partition/engine.h"

#include "src/local/partition/dominance.h"
#include "src/local/partition/join.h"
#include "src/local/partition/rank_basis.h"
#include "src/local/partition/ties.h"
#include "src/local/partition/trace.h"

enum { FEWEST_TO_PRUNE = 8 };

typedef struct {
    const TableJob *job;
    uint32_t shift; /* of its weights, against its prizes and vertex costs */
    TableOutcome *outcome;
    TableBudget budget;
    RepairSearch repair_search;
    Indices joins;
    Table *tables;    /* [steps]; held from when a table is made or received until it is used */
    uint32_t *parent; /* [steps] */
    /* [shards.count]. A shard learns of another's trees only between stages, so that its tables do
     * not depend on which shards share a rank. */
    Cost *bounds;
    Forks forks;
    Cost best_cost;
    uint32_t best_step;
    Trace best_trace;
} Engine;

/* What precedes the entries of a table in the mail. */
typedef struct {
    uint32_t step, terminals_inside;
    uint64_t count;
    Cost prizes_inside;
} TableHeader;

static Site site_of(const Engine *engine, uint32_t step) {
    const TableJob *job = engine->job;
    return job->sites ? job->sites[job->schedule->steps.items[step].vertex] : (Site){0};
}

static void release_table(Engine *engine, uint32_t step) {
    engine->budget.held -= engine->tables[step].entries.count * sizeof(Entry);
    VECTOR_FREE(&engine->tables[step].entries);
}

/* Copies the entries, so that a table holds no more memory than it needs. */
static bool hold_table(Engine *engine, TableHeader header, const void *entries, Error *error) {
    Table *table = &engine->tables[header.step];
    size_t bytes = header.count * sizeof(Entry);
    if (!table_budget_covers(&engine->budget, bytes, error) ||
        !ALLOCATE(table->entries.items, header.count, error))
        return false;
    if (bytes) memcpy(table->entries.items, entries, bytes);
    table->entries.count = table->entries.capacity = header.count;
    table->terminals_inside = header.terminals_inside;
    table->prizes_inside = header.prizes_inside;
    engine->budget.held += bytes;
    return true;
}

/* A leaf's table: without its edge, and with it. */
static bool make_if_leaf(Engine *engine, uint32_t step, Error *error) {
    const TableJob *job = engine->job;
    const Step *leaf = &job->schedule->steps.items[step];
    if (!step_is_leaf(leaf)) return true;
    Entry entries[2] = {{.labels = labels_apart(), .trace = NO_ID}};
    if (leaf->right == NO_INDEX)
        return hold_table(engine, (TableHeader){step, 0, 1, 0}, entries, error);
    entries[1] = (Entry){.labels = labels_apart(),
                         .touched = slots_below(2),
                         .cost = job->instance->edges.items[leaf->right].weight,
                         .trace = trace_of_edge(leaf->right)};
    entries[1].labels.of[1] = 0;
    for (uint32_t slot = 0; slot < 2; slot++) {
        uint32_t vertex = schedule_boundary(job->schedule, step).vertices[slot];
        if (job->requirements->is_terminal[vertex])
            entries[0].touched |= slot_bit(slot);
        else if (!job->requirements->groups[vertex] &&
                 requirements_prize(job->requirements, vertex) << engine->shift < entries[1].cost)
            entries[1].loose |= slot_bit(slot);
    }
    return hold_table(engine, (TableHeader){step, 0, 2, 0}, entries, error);
}

static int cheapest_first(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    if (a->cost != b->cost) return a->cost < b->cost ? -1 : 1;
    return (a->trace > b->trace) - (a->trace < b->trace);
}

static bool prune(Engine *engine, Table *table, Boundary boundary, Error *error) {
    size_t count = table->entries.count;
    if (engine->budget.expired) table->entries.count = count = 0;
    qsort(table->entries.items, count, sizeof(Entry), cheapest_first);
    if (count < FEWEST_TO_PRUNE) return true;
    RepairCosts repair_costs;
    repair_search_run(&engine->repair_search, boundary, count, &repair_costs);
    for (uint32_t slot = 0; slot < boundary.size; slot++)
        repair_costs.of_vertex[slot] =
            requirements_cost(engine->job->requirements, boundary.vertices[slot]) << engine->shift;
    return drop_dominated(table, boundary.size, &repair_costs, &engine->budget, error) &&
           keep_rank_basis(table, &engine->budget, error);
}

/* Turns the pair of entries that a join has named into a trace. */
static bool remember(Engine *engine, const Join *join, uint32_t shard, uint64_t *pair,
                     Error *error) {
    Fork fork = {join->large.table->entries.items[id_shard(*pair)].trace,
                 join->small.table->entries.items[id_index(*pair)].trace};
    if (fork.left != NO_ID && fork.right != NO_ID) engine->budget.held += sizeof fork;
    return trace_union(&engine->forks, shard, fork, pair, error);
}

static bool note_tree(Engine *engine, const Join *join, uint32_t step, Error *error) {
    if (join->tree_cost == COST_INFINITE || join->tree_cost > engine->best_cost ||
        (join->tree_cost == engine->best_cost && step > engine->best_step))
        return true;
    engine->best_cost = join->tree_cost;
    engine->best_step = step;
    engine->best_trace = join->tree_pair;
    return remember(engine, join, site_of(engine, step).shard, &engine->best_trace, error);
}

/* Keeps the table for its parent, or posts it if that is on another rank. */
static bool pass_up(Engine *engine, uint32_t step, const Table *table, Error *error) {
    if (engine->parent[step] == NO_INDEX) return true;
    Mail *mail = engine->job->mail;
    TableHeader header = {step, table->terminals_inside, table->entries.count,
                          table->prizes_inside};
    uint32_t shard = site_of(engine, engine->parent[step]).shard;
    if (range_has_shard(mail->shards, shard))
        return hold_table(engine, header, table->entries.items, error);
    engine->outcome->tables_sent++;
    return mail_post(mail, shard, &header, sizeof header, error) &&
           mail_post(mail, shard, table->entries.items, header.count * sizeof(Entry), error);
}

static bool make_join(Engine *engine, uint32_t id, Error *error) {
    const Schedule *schedule = engine->job->schedule;
    const Step *step = &schedule->steps.items[id];
    if (!make_if_leaf(engine, step->left, error) || !make_if_leaf(engine, step->right, error))
        return false;
    JoinSide left = {&engine->tables[step->left], schedule_boundary(schedule, step->left)};
    JoinSide right = {&engine->tables[step->right], schedule_boundary(schedule, step->right)};
    bool left_is_large = left.table->entries.count >= right.table->entries.count;
    uint32_t shard = site_of(engine, id).shard;
    Cost *bound = &engine->bounds[shard - engine->job->mail->shards.first];
    Join join = {.requirements = engine->job->requirements,
                 .shift = engine->shift,
                 .large = left_is_large ? left : right,
                 .small = left_is_large ? right : left,
                 .boundary = schedule_boundary(schedule, id),
                 .bound = *bound};
    Table table = {0};
    bool ok = join_tables(&join, &engine->budget, &table, error) &&
              prune(engine, &table, join.boundary, error) && note_tree(engine, &join, id, error);
    *bound = join.bound;
    for (size_t at = 0; ok && at < table.entries.count; at++)
        ok = remember(engine, &join, shard, &table.entries.items[at].trace, error);
    release_table(engine, step->left);
    release_table(engine, step->right);
    ok = ok && pass_up(engine, id, &table, error);
    VECTOR_FREE(&table.entries);
    return ok;
}

static bool receive_tables(Engine *engine, Error *error) {
    const Mail *mail = engine->job->mail;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        const Buffer *inbox = &mail->inboxes[local];
        for (size_t at = 0; at < inbox->count;) {
            TableHeader header;
            memcpy(&header, inbox->items + at, sizeof header);
            if (!hold_table(engine, header, inbox->items + at + sizeof header, error)) return false;
            at += sizeof header + header.count * sizeof(Entry);
        }
    }
    return true;
}

/* A rank that passes the cap on effort shows that all together do. So whether the cap is met does
 * not depend on the number of ranks. */
static bool share_steps(Engine *engine, uint64_t before, Error *error) {
    TableBudget *budget = &engine->budget;
    uint64_t steps = budget->steps - before;
    if (budget->limits.effort == 0) return true;
    if (!team_sum(engine->job->mail->team, &steps, 1, error)) return false;
    table_budget_spend(budget, before + steps - budget->steps);
    return true;
}

static bool run_stage(Engine *engine, uint32_t stage, Error *error) {
    Mail *mail = engine->job->mail;
    uint64_t steps_before = engine->budget.steps;
    for (size_t at = 0; at < engine->joins.count && !engine->budget.expired; at++) {
        Site site = site_of(engine, engine->joins.items[at]);
        if (site.stage == stage && range_has_shard(mail->shards, site.shard) &&
            !make_join(engine, engine->joins.items[at], error))
            return false;
    }
    if (!share_steps(engine, steps_before, error)) return false;
    uint64_t agreed[] = {cost_min(engine->best_cost, engine->job->bound), !engine->budget.expired};
    if (!mail_deliver(mail, error) || !receive_tables(engine, error) ||
        !team_min(mail->team, agreed, 2, error))
        return false;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        engine->bounds[local] = agreed[0];
    engine->outcome->expired = !agreed[1];
    return true;
}

static bool recover_tree(Engine *engine, Error *error) {
    const TableJob *job = engine->job;
    Solution *tree = &engine->outcome->tree;
    Cost cost = engine->best_cost;
    if (!team_min(job->mail->team, &cost, 1, error)) return false;
    if (cost == COST_INFINITE) return true;
    uint64_t step = cost == engine->best_cost ? engine->best_step : NO_ID;
    if (!team_min(job->mail->team, &step, 1, error)) return false;
    bool is_mine = cost == engine->best_cost && step == engine->best_step;
    if (!trace_edges(&engine->forks, is_mine ? engine->best_trace : NO_ID, job->mail, &tree->edges,
                     error))
        return false;
    tree->cost = tree->lower_bound = cost;
    tree->root = job->instance->edges.items[tree->edges.items[0]].from;
    return true;
}

/* The vertex that serves all groups by itself, or NO_INDEX. Tables hold only trees with edges. */
static uint32_t lone_vertex(const TableJob *job) {
    const Requirements *requirements = job->requirements;
    if (requirements->prizes || requirements->costs) return NO_INDEX;
    for (uint32_t vertex = 0; vertex < job->instance->vertex_count; vertex++)
        if (requirements->terminal_count == requirements->is_terminal[vertex] &&
            requirements->groups[vertex] == requirements->all_groups)
            return vertex;
    return NO_INDEX;
}

static bool engine_open(Engine *engine, Error *error) {
    const TableJob *job = engine->job;
    size_t count = job->schedule->steps.count;
    engine->budget.held = count * (sizeof(Step) + sizeof(Table) + 2 * sizeof(uint32_t));
    if (!table_budget_covers(&engine->budget, 0, error) ||
        !repair_search_open(&engine->repair_search, job->instance, job->requirements, engine->shift,
                            error) ||
        !schedule_list_joins(job->schedule, &engine->joins, error) ||
        !ALLOCATE_ZEROED(engine->tables, count, error) ||
        !ALLOCATE_UNSET(engine->parent, count, error) ||
        !ALLOCATE(engine->bounds, job->mail->shards.count, error))
        return false;
    for (size_t at = 0; at < engine->joins.count; at++) {
        const Step *step = &job->schedule->steps.items[engine->joins.items[at]];
        engine->parent[step->left] = engine->parent[step->right] = engine->joins.items[at];
    }
    for (uint32_t local = 0; local < job->mail->shards.count; local++)
        engine->bounds[local] = cost_min(job->bound, COST_INFINITE - 1);
    return true;
}

static void engine_close(Engine *engine) {
    for (size_t step = 0; engine->tables && step < engine->job->schedule->steps.count; step++)
        deallocate(engine->tables[step].entries.items);
    repair_search_close(&engine->repair_search);
    VECTOR_FREE(&engine->joins);
    VECTOR_FREE(&engine->forks);
    deallocate(engine->tables);
    deallocate(engine->parent);
    deallocate(engine->bounds);
}

static bool run_engine(const TableJob *job, uint32_t shift, TableOutcome *outcome, Error *error) {
    Engine engine = {.job = job,
                     .shift = shift,
                     .outcome = outcome,
                     .budget = {.limits = job->limits, .clock.deadline = job->limits.deadline},
                     .best_cost = COST_INFINITE};
    bool ok = engine_open(&engine, error);
    for (uint32_t stage = 0; ok && stage < job->stage_count && !outcome->expired; stage++)
        ok = run_stage(&engine, stage, error);
    ok = ok && (outcome->expired || recover_tree(&engine, error));
    engine_close(&engine);
    return ok;
}

bool make_tables(const TableJob *job, TableOutcome *outcome, Error *error) {
    *outcome = (TableOutcome){.tree.root = lone_vertex(job)};
    if (outcome->tree.root != NO_INDEX) return true;
    outcome->tree = (Solution){.cost = COST_INFINITE};
    TableJob untied = *job;
    Instance instance;
    uint32_t shift;
    bool ok = break_ties(job->instance, &instance, &shift, error);
    untied.instance = &instance;
    untied.bound = ((cost_min(job->bound, COST_INFINITE >> shift) + 1) << shift) - 1;
    ok = ok && run_engine(&untied, shift, outcome, error);
    if (outcome->tree.cost < COST_INFINITE)
        outcome->tree.lower_bound = outcome->tree.cost >>= shift;
    VECTOR_FREE(&instance.edges);
    return ok;
}

#include "src/local/bounded/cut_pool.h"

bool cut_pool_open(CutPool *pool, Run *run, const Subproblem *problem, uint32_t root) {
    enum { FINEST_SCALE = 1 << 12, ROOM_AN_EDGE = 6, LEAST_ROOM = 1 << 17 };
    Cost largest = subproblem_budget(run, problem) + problem->total_prize;
    *pool = (CutPool){.run = run,
                      .problem = problem,
                      .root = root,
                      .scale = cost_max(1, cost_min(FINEST_SCALE, ((Cost)1 << 40) / largest)),
                      .room = LEAST_ROOM + ROOM_AN_EDGE * (size_t)subproblem_edge_count(problem),
                      .scratch = {.error = run->error}};
    return TAKE(&pool->scratch, pool->level, problem->graph.vertex_count, SCRATCH_NO_INDEX);
}

void cut_pool_close(CutPool *pool) {
    VECTOR_FREE(&pool->arcs);
    VECTOR_FREE(&pool->holdings);
    VECTOR_FREE(&pool->cuts);
    scratch_free(&pool->scratch);
}

static bool add_arcs_into(CutPool *pool, uint32_t head) {
    const Adjacency *adjacency = &pool->problem->adjacency;
    uint32_t first = pool->level[head], chain_end = (uint32_t)pool->cuts.count;
    if (first == chain_end) return true;
    pool->run->steps += adjacency_degree(adjacency, head);
    if (!VECTOR_PUSH(&pool->holdings, pool->run->error, (PoolArc){head, first, chain_end}))
        return false;
    FOR_NEIGHBOURS (next, adjacency, head) {
        uint32_t end = pool->level[next->to] < chain_end ? pool->level[next->to] : chain_end;
        PoolArc arc = {(uint32_t)(next - adjacency->neighbours), first, end};
        if (first < end && !VECTOR_PUSH(&pool->arcs, pool->run->error, arc)) return false;
    }
    return true;
}

/* The cut around the source alone is left out, since the vertex's own choice stands for it. */
bool cut_pool_add(CutPool *pool, const Moat *moat, double share) {
    size_t former_arcs = pool->arcs.count, former_cuts = pool->cuts.count,
           former_holdings = pool->holdings.count;
    bool ok = true;
    if (pool->arcs.count >= pool->room) return true;
    for (uint32_t at = 0; at < moat->count; at++) {
        Cost next = at + 1 < moat->count ? moat->joined_at[moat->members[at + 1]] : moat->price;
        Cost price = next - moat->joined_at[moat->members[at]];
        PoolCut cut = {moat->members[0], share * (double)price / (double)pool->scale};
        pool->level[moat->members[at]] = (uint32_t)pool->cuts.count;
        ok = ok && (at == 0 || price == 0 || VECTOR_PUSH(&pool->cuts, pool->run->error, cut));
    }
    for (uint32_t at = 0; ok && at < moat->count; at++)
        ok = add_arcs_into(pool, moat->members[at]);
    for (uint32_t at = 0; at < moat->count; at++)
        pool->level[moat->members[at]] = NO_INDEX;
    if (pool->arcs.count - former_arcs > pool->room / 16) {
        pool->arcs.count = former_arcs;
        pool->cuts.count = former_cuts;
        pool->holdings.count = former_holdings;
    }
    return ok;
}

static void renumber_runs(PoolArcs *runs, const uint32_t *number) {
    size_t kept = 0;
    for (size_t at = 0; at < runs->count; at++) {
        PoolArc run = runs->items[at];
        run = (PoolArc){run.place, number[run.first], number[run.end]};
        if (run.first < run.end) runs->items[kept++] = run;
    }
    runs->count = kept;
}

bool cut_pool_compact(CutPool *pool) {
    uint32_t *number, count = 0;
    if (!ALLOCATE(number, pool->cuts.count + 1, pool->run->error)) return false;
    for (size_t cut = 0; cut < pool->cuts.count; cut++) {
        number[cut] = count;
        if (pool->cuts.items[cut].price > 0) pool->cuts.items[count++] = pool->cuts.items[cut];
    }
    number[pool->cuts.count] = count;
    pool->cuts.count = count;
    renumber_runs(&pool->arcs, number);
    renumber_runs(&pool->holdings, number);
    deallocate(number);
    return true;
}

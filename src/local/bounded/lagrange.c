#include "src/local/bounded/lagrange.h"

#include "src/base/heap.h"
#include "src/local/bounded/relaxation.h"

bool lagrange_can_serve(const Run *run, const Subproblem *problem) {
    double largest = (double)subproblem_budget(run, problem) + (double)problem->total_prize;
    return subproblem_terminal_count(problem) > 0 && largest * problem->graph.vertex_count < 0x1p60;
}

typedef struct {
    CutPool *pool;
    const Cost *entering;
    Heap border;
    Cost *joined_at;   /* [vertices] COST_INFINITE outside the moat */
    uint32_t *members; /* [vertices] */
} LoneMoats;

/* Dijkstra's algorithm towards the source, up to the first other possible leaf. */
static bool add_lone_moat(LoneMoats *self, uint32_t source, uint64_t looks) {
    const Subproblem *problem = self->pool->problem;
    const Adjacency *adjacency = &problem->adjacency;
    Moat moat = {self->members, 0, self->joined_at, 0};
    heap_lower(&self->border, source, 0);
    while (self->border.count > 0) {
        HeapEntry next = heap_pop(&self->border);
        uint32_t degree = adjacency_degree(adjacency, next.item);
        moat.price = next.key;
        if (next.item != source && (problem->may_be_leaf[next.item] || degree > looks)) break;
        looks -= count_min(looks, degree);
        self->joined_at[next.item] = next.key;
        self->members[moat.count++] = next.item;
        FOR_NEIGHBOURS (tail, adjacency, next.item)
            if (self->joined_at[tail->to] == COST_INFINITE)
                heap_lower(&self->border, tail->to,
                           next.key + self->entering[tail - adjacency->neighbours]);
        self->pool->run->steps += HEAP_STEPS + 2 * (uint64_t)degree;
    }
    heap_clear(&self->border);
    bool ok = cut_pool_add(self->pool, &moat, 0);
    while (moat.count > 0)
        self->joined_at[self->members[--moat.count]] = COST_INFINITE;
    return ok;
}

/* In an ascent, a source whose arcs another has used up gets no cut of its own, and the prices
 * could then never shift to it. So each source also grows a moat as if it were alone. */
static bool add_lone_moats(CutPool *pool, const Cost *entering) {
    const Subproblem *problem = pool->problem;
    uint32_t count = problem->graph.vertex_count;
    Scratch scratch = {.error = pool->run->error};
    LoneMoats self = {.pool = pool, .entering = entering};
    TAKE(&scratch, self.joined_at, count, SCRATCH_RAW);
    TAKE(&scratch, self.members, count, SCRATCH_RAW);
    bool ok = !scratch.failed && heap_reserve(&self.border, count, scratch.error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        self.joined_at[vertex] = COST_INFINITE;
    for (uint32_t vertex = 0; ok && vertex < count && !run_is_over(pool->run); vertex++)
        if (problem->may_be_leaf[vertex] && vertex != pool->root)
            ok = add_lone_moat(&self, vertex, pool->room / 16);
    heap_free(&self.border);
    scratch_free(&scratch);
    return ok;
}

static bool add_moat(void *pool, const Moat *moat) {
    return cut_pool_add(pool, moat, 1);
}

/* Makes a dual from the pool's prices, and adds the cuts of its ascent to the pool. The lone moats
 * grow at half the prices, where no arc is used up. */
static bool ascend_from_pool(CutPool *pool, DualOptions options, Dual *dual) {
    return dual_open(pool->run, pool->problem, options, dual) &&
           relaxation_start_dual(pool, 0.5, dual) && add_lone_moats(pool, dual->entering) &&
           relaxation_start_dual(pool, 1, dual) &&
           dual_resume(pool->run, pool->problem, options, dual);
}

/* An ascent's prices are a corner from which no single direction leads up, so the steps start a
 * little inside it. They leave time for the ascent that follows. */
static bool move_prices(CutPool *pool, bool is_first) {
    enum { STEPS = 300 };
    uint64_t cap = run_allow(pool->run, run_steps_left(pool->run) / 2);
    bool ok = relaxation_optimise(pool, is_first ? 0.8 : 0.98, STEPS) && cut_pool_compact(pool);
    pool->run->step_cap = cap;
    return ok;
}

/* The root gets no cuts, so it should be the terminal whose cuts would be the largest. */
static uint32_t choose_root(const Subproblem *problem) {
    uint32_t root = 0;
    for (uint32_t number = 1; number < subproblem_terminal_count(problem); number++)
        if (adjacency_degree(&problem->adjacency, subproblem_terminal(problem, number)) >
            adjacency_degree(&problem->adjacency, subproblem_terminal(problem, root)))
            root = number;
    return root;
}

bool lagrange_dual(Run *run, const Subproblem *problem, Dual *best) {
    enum { MOST_ROUNDS = 12, PATIENCE = 2, WORTHWHILE_SHARE = 32 };
    CutPool pool;
    DualOptions options = {.root = choose_root(problem),
                           .stride = DUAL_FINE,
                           .visit_moat = add_moat,
                           .context = &pool};
    bool ok = cut_pool_open(&pool, run, problem, subproblem_terminal(problem, options.root));
    uint64_t before = run->steps;
    options.scale = pool.scale;
    *best = (Dual){0};
    ok = ok && ascend_from_pool(&pool, options, best);
    for (uint32_t round = 0, idle = 0; ok && round < MOST_ROUNDS && idle < PATIENCE; round++) {
        Cost gap = dual_gap(run, problem, best);
        if (gap == 0 || run_is_over(run) || run_steps_left(run) < run->steps - before) break;
        before = run->steps;
        Dual dual = {0};
        ok = move_prices(&pool, round == 0) && ascend_from_pool(&pool, options, &dual);
        bool is_better = ok && dual.total > best->total;
        idle = is_better && dual.total - best->total > gap / WORTHWHILE_SHARE ? 0 : idle + 1;
        dual_free(is_better ? best : &dual);
        if (is_better) *best = dual;
    }
    cut_pool_close(&pool);
    return ok;
}

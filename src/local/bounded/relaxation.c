#include "src/local/bounded/relaxation.h"

#include <math.h>
#include <string.h>

/* The prices that any one vertex sees stay below its share of this, so signed sums cannot wrap. */
#define LARGEST_SUM 0x1p60

/* All amounts are whole numbers of the dual's unit. */
typedef struct {
    const CutPool *pool;
    Scratch scratch;
    /* The arcs that a vertex may choose from, numbered by their heads. */
    uint32_t *first; /* [vertices + 1] */
    int64_t *costs;  /* [arcs] the weight, and the cost of the head */
    int64_t *prizes; /* [vertices] */
    PoolArc *runs;   /* [run_count] with those numbers as places */
    size_t run_count;
    /* At the latest prices: */
    int64_t *sums;    /* [cuts + 1] of the prices before each */
    int64_t *reduced; /* [arcs] */
    int64_t *unspent; /* [vertices] */
    int64_t *paid;    /* [vertices] what it adds to the bound */
    uint32_t *entry;  /* [vertices] the arc that it chooses; NO_INDEX if none */
} Relaxation;

/* An amount above the budget may as well be the budget. */
static int64_t scaled(const CutPool *pool, Cost amount) {
    return (int64_t)(cost_min(amount, subproblem_budget(pool->run, pool->problem)) * pool->scale);
}

/* An arc that enters every cut around its head is charged at least as much as any other into that
 * vertex. So of the arcs that weigh as much or more, it is the only one worth choosing. Turns
 * `number`, which starts zeroed, into each arc's new number, or NO_INDEX. */
static void number_arcs(Relaxation *self, bool keeps_all, uint32_t *number, uint32_t *around) {
    const CutPool *pool = self->pool;
    const Adjacency *adjacency = &pool->problem->adjacency;
    for (const PoolArc *run = pool->arcs.items; run < pool->arcs.items + pool->arcs.count; run++)
        number[run->place] += run->end - run->first;
    for (size_t at = 0; at < pool->holdings.count; at++)
        around[pool->holdings.items[at].place] +=
            pool->holdings.items[at].end - pool->holdings.items[at].first;
    uint32_t count = 0;
    for (uint32_t vertex = 0; vertex < adjacency->vertex_count; vertex++) {
        uint32_t begin = adjacency->first[vertex], end = adjacency->first[vertex + 1],
                 full = NO_INDEX;
        Cost limit = COST_INFINITE, cost = subproblem_value(pool->problem, vertex).cost;
        for (uint32_t place = begin; !keeps_all && place < end; place++)
            if (number[place] == around[vertex] && adjacency->neighbours[place].weight < limit)
                limit = adjacency->neighbours[full = place].weight;
        self->first[vertex] = count;
        self->prizes[vertex] = scaled(pool, subproblem_value(pool->problem, vertex).prize);
        for (uint32_t place = begin; place < end; place++) {
            Cost weight = adjacency->neighbours[place].weight;
            number[place] = weight < limit || place == full ? count : NO_INDEX;
            if (number[place] != NO_INDEX) self->costs[count++] = scaled(pool, weight + cost);
        }
    }
    self->first[adjacency->vertex_count] = count;
}

/* The caller frees the scratch, also after a failure. */
static bool relaxation_open(Relaxation *self, const CutPool *pool, bool keeps_all) {
    size_t count = pool->problem->graph.vertex_count, arcs = pool->problem->adjacency.first[count];
    uint32_t *number, *around;
    *self = (Relaxation){.pool = pool, .scratch = {.error = pool->run->error}};
    TAKE(&self->scratch, number, arcs, SCRATCH_ZERO);
    TAKE(&self->scratch, around, count, SCRATCH_ZERO);
    TAKE(&self->scratch, self->first, count + 1, SCRATCH_RAW);
    TAKE(&self->scratch, self->costs, arcs, SCRATCH_RAW);
    TAKE(&self->scratch, self->prizes, count, SCRATCH_RAW);
    TAKE(&self->scratch, self->runs, pool->arcs.count, SCRATCH_RAW);
    TAKE(&self->scratch, self->sums, pool->cuts.count + 1, SCRATCH_ZERO);
    TAKE(&self->scratch, self->reduced, arcs, SCRATCH_RAW);
    TAKE(&self->scratch, self->unspent, count, SCRATCH_RAW);
    TAKE(&self->scratch, self->paid, count, SCRATCH_RAW);
    TAKE(&self->scratch, self->entry, count, SCRATCH_RAW);

    if (self->scratch.failed) return false;
    number_arcs(self, keeps_all, number, around);
    for (const PoolArc *run = pool->arcs.items; run < pool->arcs.items + pool->arcs.count; run++)
        if (number[run->place] != NO_INDEX)
            self->runs[self->run_count++] = (PoolArc){number[run->place], run->first, run->end};
    pool->run->steps += arcs + pool->arcs.count;
    return true;
}

static void charge_prices(Relaxation *self, double share) {
    const CutPool *pool = self->pool;
    uint32_t count = pool->problem->graph.vertex_count;
    double most = LARGEST_SUM / (double)(pool->cuts.count + 1) / count;
    memcpy(self->unspent, self->prizes, count * sizeof *self->unspent);
    memcpy(self->reduced, self->costs, self->first[count] * sizeof *self->reduced);
    for (size_t at = 0; at < pool->cuts.count; at++) {
        double wanted = share * pool->cuts.items[at].price * (double)pool->scale;
        int64_t price = (int64_t)(wanted < most ? wanted : most);
        self->sums[at + 1] = self->sums[at] + price;
        self->unspent[pool->cuts.items[at].owner] -= price;
    }
    for (const PoolArc *run = self->runs; run < self->runs + self->run_count; run++)
        self->reduced[run->place] -= self->sums[run->end] - self->sums[run->first];
}

/* Returns the bound at `share` of the pool's prices. */
static int64_t relax(Relaxation *self, double share) {
    const CutPool *pool = self->pool;
    uint32_t count = pool->problem->graph.vertex_count;
    charge_prices(self, share);
    int64_t bound = self->sums[pool->cuts.count];
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        int64_t least = pool->problem->is_terminal[vertex] ? INT64_MAX : self->unspent[vertex];
        uint32_t entry = NO_INDEX;
        for (uint32_t arc = self->first[vertex]; arc < self->first[vertex + 1]; arc++) {
            entry = self->reduced[arc] < least ? arc : entry;
            least = self->reduced[arc] < least ? self->reduced[arc] : least;
        }
        self->entry[vertex] = entry;
        bound += self->paid[vertex] = least;
    }
    pool->run->steps += count + pool->cuts.count + (self->first[count] + self->run_count) / 2;
    return bound - self->paid[pool->root];
}

bool relaxation_start_dual(const CutPool *pool, double share, Dual *dual) {
    const Subproblem *problem = pool->problem;
    Relaxation self;
    bool ok = relaxation_open(&self, pool, true);
    int64_t bound = ok ? relax(&self, share) : 0;
    dual->total = (Cost)(bound < 0 ? relax(&self, 0) : bound);

    /* What a vertex adds to the bound comes off both of its choices. */
    for (uint32_t vertex = 0; ok && vertex < problem->graph.vertex_count; vertex++) {
        int64_t paid = self.paid[vertex];
        dual->unspent[vertex] =
            problem->is_terminal[vertex] ? 0 : (Cost)(self.unspent[vertex] - paid);
        for (uint32_t arc = self.first[vertex]; arc < self.first[vertex + 1]; arc++)
            dual->entering[arc] = (Cost)(self.reduced[arc] - paid);
    }
    scratch_free(&self.scratch);
    return ok;
}

typedef struct {
    Relaxation relaxed;
    bool *is_chosen;   /* [arcs] false between steps */
    int32_t *entries;  /* [cuts + 1] differences of how often each cut is entered */
    double *direction; /* [cuts] */
    double *best;      /* [cuts] prices */
} Subgradient;

/* A cut's subgradient is 1 if its owner is in the tree, less the chosen arcs that enter it. The
 * direction is a running mean of those, which damps zigzags. Returns its squared length. */
static double update_direction(Subgradient *self, double weight) {
    const Relaxation *relaxed = &self->relaxed;
    const CutPool *pool = relaxed->pool;
    const uint32_t *entry = relaxed->entry;
    uint32_t count = pool->problem->graph.vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (entry[vertex] != NO_INDEX) self->is_chosen[entry[vertex]] = true;
    memset(self->entries, 0, (pool->cuts.count + 1) * sizeof *self->entries);
    for (const PoolArc *run = relaxed->runs; run < relaxed->runs + relaxed->run_count; run++) {
        if (!self->is_chosen[run->place]) continue;
        self->entries[run->first]++;
        self->entries[run->end]--;
    }
    memset(self->is_chosen, 0, relaxed->first[count] * sizeof *self->is_chosen);
    double length = 0;
    int32_t entered = 0;
    for (size_t at = 0; at < pool->cuts.count; at++) {
        entered += self->entries[at];
        double *direction = &self->direction[at];
        uint32_t owner = pool->cuts.items[at].owner;
        *direction += weight * ((entry[owner] != NO_INDEX) - entered - *direction);
        if (self->best[at] > 0 || *direction > 0) length += *direction * *direction;
    }
    return length;
}

/* The volume algorithm of Barahona and Anbil: each step starts from the best prices so far, and is
 * as long as would close a share of the gap. The share grows with success and shrinks without. */
static void climb(CutPool *pool, Subgradient *self, uint32_t steps) {
    enum { PATIENCE = 8, AVERAGED = 10 };
    PoolCut *cuts = pool->cuts.items;
    double goal = (double)subproblem_budget(pool->run, pool->problem), share = 0.1,
           best = -INFINITY;
    for (uint32_t step = 0, idle = 0; step < steps && !run_is_over(pool->run); step++) {
        double bound = (double)relax(&self->relaxed, 1) / (double)pool->scale;
        if (bound > best) {
            for (size_t at = 0; at < pool->cuts.count; at++)
                self->best[at] = cuts[at].price;
            best = bound;
            share = fmin(2, share * 1.2);
            idle = 0;
        } else if (++idle % PATIENCE == 0) {
            share *= 0.66;
        }
        double length = update_direction(self, 1.0 / (step < AVERAGED ? step + 1 : AVERAGED));
        if (best > goal - 1 || length < 1e-9) break;
        double stride = share * (goal - best) / length;
        for (size_t at = 0; at < pool->cuts.count; at++) {
            double price = self->best[at] + stride * self->direction[at];
            cuts[at].price = price > 0 ? price : 0;
        }
    }
    for (size_t at = 0; best > -INFINITY && at < pool->cuts.count; at++)
        cuts[at].price = self->best[at];
}

bool relaxation_optimise(CutPool *pool, double share, uint32_t steps) {
    Subgradient self;
    Scratch *scratch = &self.relaxed.scratch;
    relaxation_open(&self.relaxed, pool, false);
    TAKE(scratch, self.is_chosen, 2 * (size_t)subproblem_edge_count(pool->problem), SCRATCH_ZERO);
    TAKE(scratch, self.entries, pool->cuts.count + 1, SCRATCH_RAW);
    TAKE(scratch, self.direction, pool->cuts.count, SCRATCH_ZERO);
    TAKE(scratch, self.best, pool->cuts.count, SCRATCH_RAW);
    bool ok = !scratch->failed;
    for (size_t at = 0; at < pool->cuts.count; at++)
        pool->cuts.items[at].price *= share;
    if (ok) climb(pool, &self, steps);
    scratch_free(scratch);
    return ok;
}

#include "io/question/objective.h"

#include "src/index/core.h"

/* Stands for any amount too large to be held. A sum of 2^32 amounts up to it does not wrap. */
#define AMOUNT_LIMIT ((Amount)1 << 94)

static Amount amount_min(Amount a, Amount b) {
    return a < b ? a : b;
}

/* number * 10^shift, up to AMOUNT_LIMIT, and rounded up where that is no integer. */
static Amount shifted_up(Amount number, int shift) {
    for (; shift > 0 && number > 0 && number < AMOUNT_LIMIT; shift--)
        number *= 10;
    for (; shift < 0 && number > 1; shift++)
        number = (number + 9) / 10;
    return amount_min(number, AMOUNT_LIMIT);
}

/* To the nearest multiple of 10^exponent, but never from a positive number to 0. */
static Amount amount_of(Decimal number, int exponent, bool *rounded) {
    int shift = number.exponent - exponent;
    *rounded |= number.rounded || (number.digits && shift < 0);
    if (number.digits == 0 || shift >= 0) return shifted_up(number.digits, shift);
    Amount divisor = shifted_up(1, -shift), nearest = (number.digits + divisor / 2) / divisor;
    return nearest ? nearest : 1;
}

typedef struct {
    Cost unit, sum, most;
} WeightTally;

static bool tally_edge(void *context, const InputEdge *edge, Error *error) {
    (void)error;
    WeightTally *tally = context;
    Cost weight = cost_min(edge->weight / tally->unit, COST_INFINITE);
    tally->sum = cost_add(tally->sum, weight);
    tally->most = cost_max(tally->most, weight);
    return true;
}

/* Every edge is an arc of a bag, an arc of the core, or displaced. The core, which holds most edges
 * of a wide graph, is not read: the width of its weights bounds them. */
static bool bound_heaviest_edge(const Shard *shard, Cost *most, Error *error) {
    Bags bags;
    Core core;
    if (!bags_view(&bags, shard, error) || !core_view(&core, shard, error) ||
        !GUARD(bags.guard, bags.first_arc + bags.count, 1, error) ||
        !GUARD(bags.guard, bags.weight, bags.first_arc[bags.count], error) ||
        !GUARD(bags.guard, bags.displaced, bags.displaced_count, error))
        return false;
    if (core.tail_count) *most = cost_max(*most, UINT64_MAX >> (64 - 8 * core.weight.width));
    for (uint64_t arc = 0; arc < bags.first_arc[bags.count]; arc++)
        *most = cost_max(*most, bags.weight[arc]);
    for (uint64_t at = 0; at < bags.displaced_count; at++)
        *most = cost_max(*most, bags.displaced[at].weight);
    return true;
}

static bool estimate_heaviest_forest(ScaledObjective *scaled, Cost unit, Error *error) {
    const Index *index = scaled->index;
    Cost most = 0;
    for (uint32_t local = 0; local < index->range.count; local++)
        if (!bound_heaviest_edge(&index->shards[local], &most, error)) return false;
    if (!team_max(scaled->team, &most, 1, error)) return false;
    Amount bound = (Amount)(most / unit) * facts_number(&index->facts, FACT_VERTICES);
    scaled->heaviest_forest = (Cost)amount_min(bound, scaled->heaviest_forest);
    return true;
}

static bool find_heaviest_forest(ScaledObjective *scaled, Cost unit, Error *error) {
    const Index *index = scaled->index;
    WeightTally own = {.unit = unit};
    Buffer all = {0};
    bool ok = true;
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = shard_visit_edges(&index->shards[local], tally_edge, &own, error);
    ok = ok && team_gather(scaled->team, &own, sizeof own, &all, error);
    Amount sum = 0, most = 0;
    for (size_t at = 0; ok && at < all.count; at += sizeof own) {
        memcpy(&own, all.items + at, sizeof own);
        sum += own.sum;
        most = own.most > most ? own.most : most;
    }
    VECTOR_FREE(&all);
    Amount bound = amount_min(sum, most * facts_number(&index->facts, FACT_VERTICES));
    scaled->heaviest_forest = (Cost)amount_min(bound, scaled->heaviest_forest);
    return ok;
}

/* An index of version 1.0 does not state the bound, so it is sharpened only as far as needed. */
static bool sharpen_bound(ScaledObjective *scaled, Cost unit, Error *error) {
    Cost before = scaled->heaviest_forest;
    bool ok = scaled->bound == BOUND_OF_ANY_INDEX ? estimate_heaviest_forest(scaled, unit, error)
                                                  : find_heaviest_forest(scaled, unit, error);
    ok = team_check(scaled->team, ok, error);
    if (ok) scaled->bound++;
    if (!ok) scaled->heaviest_forest = before;
    return ok;
}

/* The amounts at one exponent, and the sums that decide whether they fit. */
typedef struct {
    Amount fixed; /* the heaviest forest, all vertex costs, and the cost of one tree */
    Amount tree_cost;
} Sums;

static Sums scale_amounts(ScaledObjective *scaled, const Resolution *resolution,
                          const Decimal *tree_cost, int weight_shift) {
    const Groups groups = resolved_groups(resolution, ROLE_COUNT);
    scaled->rounded = weight_shift < 0 && scaled->heaviest_forest > 0;
    Sums sums = {.tree_cost =
                     tree_cost ? amount_of(*tree_cost, scaled->exponent, &scaled->rounded) : 0};
    sums.fixed = shifted_up(scaled->heaviest_forest, weight_shift) + sums.tree_cost;
    for (uint32_t group = 0; group < groups.count; group++) {
        Prize prize = resolved_prize(resolution, group);
        Amount amount = amount_of(prize.size, scaled->exponent, &scaled->rounded);
        scaled->amounts.items[group] = prize.negative ? -amount : amount;
        if (prize.negative)
            sums.fixed += amount_min(amount, COST_INFINITE) * group_size(&groups, group);
    }
    return sums;
}

/* A forest has at most one tree for each group. */
static bool fits(const ScaledObjective *scaled, const Resolution *resolution, Sums sums) {
    const uint32_t *first = resolution->role_first;
    Amount total = sums.fixed + sums.tree_cost * first[ROLE_OUT_OF_REACH];
    for (uint32_t group = first[ROLE_PRIZED]; group < first[ROLE_COSTLY]; group++) {
        Amount amount = scaled->amounts.items[group];
        if (amount == AMOUNT_LIMIT) return false;
        total += amount - uncounted_loss(scaled, resolution, group);
    }
    return total < COST_INFINITE;
}

static int exact_exponent(const Resolution *resolution, const Decimal *tree_cost, int of_weights) {
    int exponent = of_weights;
    if (tree_cost && tree_cost->digits && tree_cost->exponent < exponent)
        exponent = tree_cost->exponent;
    for (uint32_t group = 0; group < resolution->role_first[ROLE_COUNT]; group++) {
        Decimal size = resolved_prize(resolution, group).size;
        if (size.digits && size.exponent < exponent) exponent = size.exponent;
    }
    return exponent < -WEIGHT_EXPONENT_LIMIT ? -WEIGHT_EXPONENT_LIMIT : exponent;
}

static bool choose_exponent(ScaledObjective *scaled, const Resolution *resolution,
                            const Decimal *tree_cost, bool may_cap, Sums *sums, Error *error) {
    const WeightScale scale = weight_scale(&scaled->index->facts);
    int of_weights = weight_exponent(&scale);
    scaled->exponent = exact_exponent(resolution, tree_cost, of_weights);
    while (scaled->exponent < WEIGHT_EXPONENT_LIMIT) {
        *sums = scale_amounts(scaled, resolution, tree_cost, of_weights - scaled->exponent);
        scaled->cap = AMOUNT_LIMIT;
        if (fits(scaled, resolution, *sums)) return true;
        if (scaled->bound != BOUND_BY_EDGES) {
            if (!sharpen_bound(scaled, scale.unit, error)) return false;
            continue;
        }
        scaled->cap = sums->fixed + 1;
        if (may_cap && fits(scaled, resolution, *sums)) return true;
        scaled->exponent++;
    }
    return FAIL(error, ERROR_INPUT, "the prizes or the tree cost pass 1e%d; scale them down",
                WEIGHT_EXPONENT_LIMIT);
}

static int compare_vertices(const void *left, const void *right) {
    BagId a = ((const VertexCost *)left)->vertex, b = ((const VertexCost *)right)->vertex;
    return (a > b) - (a < b);
}

static int compare_vertices_and_costs(const void *left, const void *right) {
    Cost a = ((const VertexCost *)left)->cost, b = ((const VertexCost *)right)->cost;
    int order = compare_vertices(left, right);
    return order ? order : (a > b) - (a < b);
}

/* The costs of one vertex add up, but each group counts once for it. */
static bool list_vertex_costs(ScaledObjective *scaled, const Resolution *resolution, Error *error) {
    const Groups groups = resolved_groups(resolution, ROLE_NEUTRAL);
    uint32_t first_group = resolution->role_first[ROLE_COSTLY];
    size_t count = 0, kept = 0;
    if (!VECTOR_RESERVE(&scaled->vertex_costs,
                        groups.first[groups.count] - groups.first[first_group], error))
        return false;
    VertexCost *costs = scaled->vertex_costs.items;
    /* Until the second loop, `cost` holds the group. */
    for (uint32_t group = first_group; group < groups.count; group++)
        for (size_t at = groups.first[group]; at < groups.first[group + 1]; at++)
            costs[count++] = (VertexCost){groups.members[at], group};
    qsort(costs, count, sizeof *costs, compare_vertices_and_costs);
    VertexCost before = {NO_ID, 0};
    for (size_t at = 0; at < count; at++) {
        VertexCost entry = costs[at];
        if (entry.vertex != before.vertex) costs[kept++] = (VertexCost){entry.vertex, 0};
        if (compare_vertices_and_costs(&entry, &before) != 0)
            costs[kept - 1].cost += (Cost)-scaled->amounts.items[entry.cost];
        before = entry;
    }
    scaled->objective.vertex_costs = costs;
    scaled->objective.vertex_cost_count = kept;
    return true;
}

static bool list_prizes(ScaledObjective *scaled, const Resolution *resolution, Error *error) {
    uint32_t required = resolution->role_first[ROLE_PRIZED];
    uint32_t count = resolution->role_first[ROLE_OUT_OF_REACH];
    if (count == required) return true;
    if (!VECTOR_RESERVE(&scaled->prizes, count, error)) return false;
    for (uint32_t group = 0; group < count; group++)
        scaled->prizes.items[group] =
            group < required ? PRIZE_REQUIRED
                             : (Cost)amount_min(scaled->amounts.items[group], scaled->cap);
    scaled->objective.prizes = scaled->prizes.items;
    return true;
}

bool scale_objective(ScaledObjective *scaled, const Resolution *resolution,
                     const Decimal *tree_cost, bool may_cap, Error *error) {
    const Facts *facts = &scaled->index->facts;
    const WeightScale scale = weight_scale(facts);
    if (scaled->bound == BOUND_OF_ANY_INDEX) {
        Cost stated = facts_number(facts, FACT_HEAVIEST_FOREST);
        if (stated) scaled->bound = BOUND_BY_EDGES;
        /* No tree of any index has a Cost above COST_INFINITE / 2. */
        scaled->heaviest_forest = stated ? stated : COST_INFINITE / 2 / scale.unit;
    }
    Sums sums;
    if (!VECTOR_RESERVE(&scaled->amounts, resolution->role_first[ROLE_COUNT], error) ||
        !choose_exponent(scaled, resolution, tree_cost, may_cap, &sums, error))
        return false;
    int shift = scaled->heaviest_forest ? weight_exponent(&scale) - scaled->exponent : 0;
    scaled->objective =
        (Objective){.has_tree_cost = tree_cost != NULL,
                    .tree_cost = (Cost)sums.tree_cost,
                    .weight_unit = (Cost)amount_min(shifted_up(scale.unit, shift < 0 ? -shift : 0),
                                                    COST_INFINITE),
                    .weight_factor = (Cost)shifted_up(1, shift)};
    return list_prizes(scaled, resolution, error) && list_vertex_costs(scaled, resolution, error);
}

bool capping_is_exact(const ScaledObjective *scaled, const Resolution *resolution,
                      const uint32_t *servers) {
    const Groups groups = resolved_groups(resolution, ROLE_OUT_OF_REACH);
    uint32_t required = resolution->role_first[ROLE_PRIZED];
    bool components_are_fixed = required > 0 && groups.first[required] == required;
    for (uint32_t group = required; !components_are_fixed && group < groups.count; group++)
        if (servers[group] == NO_INDEX && uncounted_loss(scaled, resolution, group) > 0)
            return false;
    return true;
}

Cost vertex_cost_of(const ScaledObjective *scaled, BagId vertex) {
    const Objective *objective = &scaled->objective;
    const VertexCost *found =
        bsearch(&(VertexCost){.vertex = vertex}, objective->vertex_costs,
                objective->vertex_cost_count, sizeof *found, compare_vertices);
    return found ? found->cost : 0;
}

static bool is_free(const ScaledObjective *scaled, const Resolution *resolution, BagId vertex) {
    return vertex_cost_of(scaled, vertex) == 0 && !bags_contain(&resolution->avoided, vertex);
}

bool find_cheapest_vertex(const ScaledObjective *scaled, const Resolution *resolution,
                          BagId *vertex, Error *error) {
    /* A vertex that the question names is preferred. */
    for (size_t at = resolution->first.items[resolution->role_first[ROLE_NEUTRAL]];
         at < resolution->members.count; at++)
        if (is_free(scaled, resolution, *vertex = resolution->members.items[at])) return true;
    *vertex = NO_ID;
    for (uint32_t local = 0; *vertex == NO_ID && local < scaled->index->range.count; local++) {
        Bags bags;
        if (!bags_view(&bags, &scaled->index->shards[local], error)) return false;
        for (uint32_t bag = 0; *vertex == NO_ID && bag < bags.count; bag++)
            if (is_free(scaled, resolution, bags_id(&bags, bag))) *vertex = bags_id(&bags, bag);
    }
    if (!team_min(scaled->team, vertex, 1, error)) return false;
    if (*vertex != NO_ID) return true;
    const Objective *objective = &scaled->objective;
    VertexCost least = {NO_ID, COST_INFINITE};
    for (size_t at = 0; at < objective->vertex_cost_count; at++)
        if (objective->vertex_costs[at].cost < least.cost) least = objective->vertex_costs[at];
    *vertex = least.vertex;
    return *vertex != NO_ID ||
           FAIL(error, ERROR_INPUT, "the graph has no vertex that a tree may hold");
}

void scaled_objective_free(ScaledObjective *scaled) {
    VECTOR_FREE(&scaled->amounts);
    VECTOR_FREE(&scaled->prizes);
    VECTOR_FREE(&scaled->vertex_costs);
}

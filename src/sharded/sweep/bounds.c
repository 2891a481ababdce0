#include "src/sharded/sweep/bounds.h"

/* Lower bounds are cut off here, so that their sums stay far from overflow. */
#define LARGEST_TERM ((Cost)1 << 54)

void bounds_start(Bounds *bounds, const Query *query) {
    const Groups *groups = &query->groups;
    bounds->count = groups->count;
    bounds->singles = 0;
    bounds->best = COST_INFINITE;
    bounds->known = query->known_cost ? cost_min(query->known_cost, COST_INFINITE) : COST_INFINITE;
    for (uint32_t group = 0; group < groups->count; group++) {
        bounds->singles |= (TerminalSet)(group_size(groups, group) == 1) << group;
        bounds->limit[group] = bounds->exact_below[group] = COST_INFINITE;
        for (uint32_t other = 0; other < groups->count; other++) {
            bounds->found[group][other] = COST_INFINITE;
            bounds->proven[group][other] = 0;
        }
    }
}

static TerminalSet all_groups(const Bounds *bounds) {
    return (1U << bounds->count) - 1;
}

Cost bounds_nearest_single(const Bounds *bounds, uint32_t group) {
    Cost nearest = COST_INFINITE;
    for (TerminalSet rest = bounds->singles & ~(1U << group); rest; rest &= rest - 1)
        nearest = cost_min(nearest, bounds->found[group][__builtin_ctz(rest)]);
    return nearest;
}

/* A lower bound on a tree on the groups. A walk around it costs twice the tree, and enters and
 * leaves each group once. So 4 tree >= the sum, over the groups, of the distances to the two
 * nearest others. */
static Cost joining_cost(const Bounds *bounds, TerminalSet groups) {
    Cost farthest = 0, twice_the_tour = 0;
    for (TerminalSet left = groups; left; left &= left - 1) {
        const Cost *distances = bounds->proven[__builtin_ctz(left)];
        Cost first = LARGEST_TERM, second = LARGEST_TERM;
        for (TerminalSet rest = groups ^ (left & -left); rest; rest &= rest - 1) {
            Cost distance = distances[__builtin_ctz(rest)];
            farthest = cost_max(farthest, distance);
            second = cost_min(second, cost_max(first, distance));
            first = cost_min(first, distance);
        }
        twice_the_tour += first + second;
    }
    return __builtin_popcount(groups) < 3 ? farthest : cost_max(farthest, (twice_the_tour + 3) / 4);
}

Cost bounds_limit_of(const Bounds *bounds, TerminalSet subset) {
    Cost most = bounds_cost_to_beat(bounds);
    if (most >= COST_INFINITE) return COST_INFINITE;
    return most - cost_min(most, joining_cost(bounds, all_groups(bounds) ^ subset));
}

/* The path from a leaf to its first branching vertex is shorter than the distance to the nearest
 * other terminal, or else it may as well end there. */
void bounds_update_limits(Bounds *bounds) {
    for (uint32_t group = 0; group < bounds->count; group++) {
        Cost limit = bounds_limit_of(bounds, 1U << group);
        if (bounds->count > 2) limit = cost_min(limit, bounds_nearest_single(bounds, group));
        bounds->limit[group] = cost_min(bounds->limit[group], limit);
    }
}

Cost bounds_attach(const Bounds *bounds, TerminalSet subset, TerminalSet tree) {
    Cost reach[MAX_SWEEP_GROUPS], total = 0;
    for (uint32_t group = 0; group < bounds->count; group++)
        reach[group] = COST_INFINITE;
    for (TerminalSet added = tree; subset; subset ^= added) {
        for (added &= bounds->singles; added; added &= added - 1)
            for (TerminalSet rest = subset; rest; rest &= rest - 1)
                reach[__builtin_ctz(rest)] =
                    cost_min(reach[__builtin_ctz(rest)],
                             bounds->found[__builtin_ctz(added)][__builtin_ctz(rest)]);
        int nearest = __builtin_ctz(subset);
        for (TerminalSet rest = subset; rest; rest &= rest - 1)
            if (reach[__builtin_ctz(rest)] < reach[nearest]) nearest = __builtin_ctz(rest);
        total = cost_add(total, reach[nearest]);
        added = 1U << nearest;
    }
    return total;
}

static Cost spanning_cost(const Bounds *bounds) {
    TerminalSet all = all_groups(bounds);
    return bounds->singles == all ? bounds_attach(bounds, all ^ 1, 1) : COST_INFINITE;
}

static int64_t room_for_moat(const Bounds *bounds, uint32_t group, bool halfway) {
    int64_t room = INT64_MAX;
    for (uint32_t other = 0; other < bounds->count; other++) {
        if (other == group) continue;
        int64_t distance = (int64_t)cost_min(bounds->proven[group][other], LARGEST_TERM);
        int64_t gap = halfway ? distance : 2 * distance - bounds->moat[other];
        room = gap < room ? gap : room;
    }
    return room;
}

void bounds_finish(Bounds *bounds) {
    bounds->known = cost_min(bounds->known, spanning_cost(bounds));
    bounds_update_limits(bounds);
    bounds->moats = 0;
    for (uint32_t group = 0; group < bounds->count; group++)
        bounds->moat[group] = room_for_moat(bounds, group, true);
    for (uint32_t group = 0; group < bounds->count; group++) {
        bounds->moat[group] = room_for_moat(bounds, group, false);
        bounds->moats += bounds->moat[group];
    }
}

static void keep_least(int64_t *least, int64_t *value) {
    int64_t other = *value;
    *value = other > *least ? other : *least;
    *least = other > *least ? *least : other;
}

/* A tree that branches at v leaves every moat, and three disjoint paths lead from v to three moats:
 * tree >= the sum of all r + the three least d(v, t) - r[t]. And of three branches on k terminals,
 * at least 6 - k hold a single one, which is then within its limit. */
bool bounds_rule_out(const Bounds *bounds, const Cost *distances) {
    int64_t gaps[3] = {INT64_MAX, INT64_MAX, INT64_MAX};
    uint32_t within = 0;
    for (uint32_t group = 0; group < bounds->count; group++) {
        within += distances[group] < bounds->limit[group];
        Cost distance =
            cost_min(cost_min(distances[group], bounds->exact_below[group]), LARGEST_TERM);
        int64_t gap = 2 * (int64_t)distance - bounds->moat[group];
        keep_least(&gaps[0], &gap);
        keep_least(&gaps[1], &gap);
        keep_least(&gaps[2], &gap);
    }
    if (within + bounds->count < 6) return true;
    return (Cost)(bounds->moats + gaps[0] + gaps[1] + gaps[2] + 1) / 2 >=
           bounds_cost_to_beat(bounds);
}

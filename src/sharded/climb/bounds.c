#include "src/sharded/climb/bounds.h"

#include "src/base/small_set.h"

uint64_t climb_bounds_bytes(const Paths *paths) {
    uint64_t arcs = 0;
    for (size_t at = 0; at < paths->bags.count; at++)
        arcs += paths->bags.items[at].width;
    return 2 * arcs * sizeof(PathArc) +
           paths->bags.count * (paths->terminal_count * sizeof(Cost) + 3 * sizeof(PathBag));
}

void climb_bounds_free(ClimbBounds *bounds) {
    deallocate(bounds->distance.items);
    deallocate(bounds->between.items);
    deallocate(bounds->can_hold.items);
    deallocate(bounds->arcs.items);
    deallocate(bounds->arcs_of.items);
    deallocate(bounds->gathered.items);
    *bounds = (ClimbBounds){0};
}

static bool list_own_arcs(ClimbBounds *bounds, Error *error) {
    const Paths *paths = bounds->paths;
    bounds->arcs.count = 0;
    for (uint32_t at = 0; at < paths->bags.count; at++) {
        const PathBag *path_bag = &paths->bags.items[at];
        OpenBag bag;
        if (!paths_own(paths, path_bag->id)) continue;
        if (!paths_open_bag(paths, path_bag->id, &bag, error) ||
            !VECTOR_RESERVE(&bounds->arcs, bounds->arcs.count + bag.width, error))
            return false;
        for (uint32_t position = 0; position < bag.width; position++) {
            if (!set_needs_arc(&bag.set, position)) continue;
            uint32_t head = position
                                ? id_map_get(&paths->position_of, open_bag_head(&bag, position))
                                : path_bag->parent;
            bounds->arcs.items[bounds->arcs.count++] = (PathArc){at, head, bag.weight[position]};
        }
    }
    return true;
}

static bool gather_arcs(ClimbBounds *bounds, Error *error) {
    Team *team = bounds->paths->context.team;
    if (team->size > 1) {
        Buffer *all = &bounds->gathered;
        if (!team_gather(team, bounds->arcs.items, bounds->arcs.count * sizeof(PathArc), all,
                         error) ||
            !VECTOR_RESERVE(&bounds->arcs, all->count / sizeof(PathArc), error))
            return false;
        bounds->arcs.count = all->count / sizeof(PathArc);
        if (all->count) memcpy(bounds->arcs.items, all->items, all->count);
    }
    memset(bounds->arcs_of.items, 0, bounds->paths->bags.count * sizeof(ArcRange));
    for (uint32_t arc = 0; arc < bounds->arcs.count; arc++) {
        ArcRange *range = &bounds->arcs_of.items[bounds->arcs.items[arc].tail];
        if (range->end == 0) range->first = arc;
        range->end = arc + 1;
    }
    return true;
}

static void relax(Cost *restrict to, const Cost *restrict from, Cost weight, Terminals terminals) {
    for (; terminals; terminals &= terminals - 1)
        to[lowest_bit(terminals)] =
            cost_min(to[lowest_bit(terminals)], from[lowest_bit(terminals)] + weight);
}

static void find_distances(ClimbBounds *bounds) {
    const Paths *paths = bounds->paths;
    const PathBag *bags = paths->bags.items;
    const PathArc *arcs = bounds->arcs.items;
    const ArcRange *arcs_of = bounds->arcs_of.items;
    Cost *distance = bounds->distance.items;
    size_t k = paths->terminal_count;
    for (size_t at = 0; at < paths->bags.count; at++)
        for (size_t terminal = 0; terminal < k; terminal++)
            distance[at * k + terminal] = bags[at].here >> terminal & 1 ? 0 : COST_INFINITE;
    for (size_t at = paths->bags.count; at-- > 0;)
        for (uint32_t arc = arcs_of[at].first; arc < arcs_of[at].end; arc++)
            relax(distance + arcs[arc].head * k, distance + at * k, arcs[arc].weight,
                  bags[at].below);
    for (size_t at = 0; at < paths->bags.count; at++)
        for (uint32_t arc = arcs_of[at].first; arc < arcs_of[at].end; arc++)
            relax(distance + at * k, distance + arcs[arc].head * k, arcs[arc].weight, paths->all);
}

/* The shortest paths from any vertex to all terminals hold a tree, so optimum <= their sum. */
static void find_star_and_pairs(ClimbBounds *bounds) {
    const Paths *paths = bounds->paths;
    uint32_t k = paths->terminal_count;
    Cost *between = bounds->between.items;
    for (uint32_t pair = 0; pair < k * k; pair++)
        between[pair] = COST_INFINITE;
    bounds->upper = COST_INFINITE;
    for (uint32_t at = 0; at < paths->bags.count; at++) {
        const Cost *distance = climb_bounds_distances(bounds, at);
        Cost star = 0, farthest = 0;
        for (uint32_t a = 0; a < k; a++) {
            star = cost_min(star + distance[a], COST_INFINITE - 1);
            farthest = cost_max(farthest, distance[a]);
        }
        if (farthest < COST_INFINITE) bounds->upper = cost_min(bounds->upper, star);
        for (Terminals here = paths->bags.items[at].here; here; here &= here - 1)
            relax(between + lowest_bit(here) * k, distance, 0, paths->all);
    }
}

/* The cost of attaching `terminals` to a tree that is `reach` away from each, as Prim's method
 * does. A path to a group may end at any of its members, so only single terminals are attached to.
 */
static Cost attach_greedily(const ClimbBounds *bounds, Terminals terminals, Cost *reach) {
    const Paths *paths = bounds->paths;
    Cost total = 0;
    while (terminals) {
        uint32_t nearest = lowest_bit(terminals);
        for (Terminals rest = terminals & (terminals - 1); rest; rest &= rest - 1)
            if (reach[lowest_bit(rest)] < reach[nearest]) nearest = lowest_bit(rest);
        total = cost_add(total, reach[nearest]);
        terminals &= ~((Terminals)1 << nearest);
        if (paths->singles >> nearest & 1)
            relax(reach, bounds->between.items + nearest * paths->terminal_count, 0, terminals);
    }
    return total;
}

/* Lowers the upper bound to a spanning tree of the terminals and one path bag. */
static void try_spanning_trees(ClimbBounds *bounds) {
    const Paths *paths = bounds->paths;
    for (uint32_t at = 0; at < paths->bags.count; at++) {
        if (!paths->bags.items[at].here && paths->bags.items[at].width < 2) continue;
        Cost reach[CLIMB_MAX_TERMINALS];
        memcpy(reach, climb_bounds_distances(bounds, at), paths->terminal_count * sizeof *reach);
        bounds->upper = cost_min(bounds->upper, attach_greedily(bounds, paths->all, reach));
    }
}

/* A lower bound on attaching the terminals to a set of vertices that is `reach` away from each. Two
 * terminals a and b take a path each, or share a tree, around which a walk passes all three:
 * cost >= min(reach[a] + reach[b], (reach[a] + reach[b] + d(a, b)) / 2). */
static Cost lower_bound_by_pairs(const ClimbBounds *bounds, Terminals terminals,
                                 const Cost *reach) {
    Cost least = 0;
    for (; terminals; terminals &= terminals - 1) {
        uint32_t a = lowest_bit(terminals);
        const Cost *from_a = bounds->between.items + a * bounds->paths->terminal_count;
        least = cost_max(least, reach[a]);
        for (Terminals rest = terminals & (terminals - 1); rest; rest &= rest - 1) {
            Cost both = reach[a] + reach[lowest_bit(rest)];
            least = cost_max(least, cost_min(both, (both + from_a[lowest_bit(rest)] + 1) / 2));
        }
    }
    return least;
}

bool climb_bounds_compute(ClimbBounds *bounds, const Paths *paths, Error *error) {
    size_t count = paths->bags.count, k = paths->terminal_count;
    bounds->paths = paths;
    if (!VECTOR_RESERVE(&bounds->distance, count * k, error) ||
        !VECTOR_RESERVE(&bounds->between, k * k, error) ||
        !VECTOR_RESERVE(&bounds->can_hold, count, error) ||
        !VECTOR_RESERVE(&bounds->arcs_of, count, error) || !list_own_arcs(bounds, error) ||
        !gather_arcs(bounds, error))
        return false;
    find_distances(bounds);
    find_star_and_pairs(bounds);
    if (k > 3 && paths->singles) try_spanning_trees(bounds);
    for (uint32_t at = 0; at < count; at++)
        bounds->can_hold.items[at] =
            lower_bound_by_pairs(bounds, paths->all, climb_bounds_distances(bounds, at)) <=
            bounds->upper;
    return true;
}

static void start_from_open_end(const ClimbBounds *bounds, const PieceShape *piece,
                                Terminals terminals, Cost *reach) {
    for (; terminals; terminals &= terminals - 1)
        reach[lowest_bit(terminals)] =
            piece->open_end == NO_INDEX
                ? COST_INFINITE
                : climb_bounds_distances(bounds, piece->open_end)[lowest_bit(terminals)];
}

/* A lower bound on the rest of the tree. The subtrees at the piece's leaves are disjoint, and each
 * holds a terminal, so rest >= the sum of the distances from each leaf to its nearest one. Every
 * terminal is in one of them or hangs from the open end, which adds the largest such detour. */
static Cost lower_bound_by_leaves(const ClimbBounds *bounds, const PieceShape *piece,
                                  Terminals outside) {
    Cost extra[CLIMB_MAX_TERMINALS], total = 0, largest = 0;
    start_from_open_end(bounds, piece, outside, extra);
    for (uint32_t leaf = 0; leaf < piece->leaf_count; leaf++) {
        const Cost *distance = climb_bounds_distances(bounds, piece->leaves[leaf]);
        Cost nearest = COST_INFINITE;
        for (Terminals rest = outside; rest; rest &= rest - 1)
            nearest = cost_min(nearest, distance[lowest_bit(rest)]);
        for (Terminals rest = outside; rest; rest &= rest - 1)
            extra[lowest_bit(rest)] =
                cost_min(extra[lowest_bit(rest)], distance[lowest_bit(rest)] - nearest);
        total = cost_add(total, nearest);
    }
    for (Terminals rest = outside; rest; rest &= rest - 1)
        largest = cost_max(largest, extra[lowest_bit(rest)]);
    return total + largest;
}

/* An upper bound on the piece: without it, the tree is mended by rejoining the piece's leaves and
 * attaching its terminals anew, which cannot be cheaper if the tree is optimal. */
static Cost replacement_cost(const ClimbBounds *bounds, const PieceShape *piece, Terminals outside,
                             Cost *reach) {
    const Paths *paths = bounds->paths;
    for (Terminals rest = outside & paths->singles; rest; rest &= rest - 1)
        relax(reach, bounds->between.items + lowest_bit(rest) * paths->terminal_count, 0,
              piece->terminals);
    return cost_add(piece->rejoin_cost, attach_greedily(bounds, piece->terminals, reach));
}

bool climb_bounds_piece_limit(const ClimbBounds *bounds, const PieceShape *piece, Cost *limit) {
    Terminals all = bounds->paths->all, outside = all & ~piece->terminals;
    Cost reach[CLIMB_MAX_TERMINALS];
    start_from_open_end(bounds, piece, all, reach);
    for (uint32_t leaf = 0; leaf < piece->leaf_count; leaf++)
        relax(reach, climb_bounds_distances(bounds, piece->leaves[leaf]), 0, all);
    Cost remainder = lower_bound_by_pairs(bounds, outside, reach);
    if (piece->leaf_count > (piece->open_end == NO_INDEX))
        remainder = cost_max(remainder, lower_bound_by_leaves(bounds, piece, outside));
    if (remainder > bounds->upper) return false;
    *limit = cost_min(bounds->upper - remainder, replacement_cost(bounds, piece, outside, reach));
    return true;
}

/* Lists the path bags: those on the paths from a query's terminals to the root, which are all that
 * a climb visits. Every rank gets the same list, in which a bag comes after all bags above it, and
 * a path bag is named by its position there. O(1) expected steps for each, and a round of mail for
 * each change of rank along a path. */
#ifndef STEIN_CLIMB_PATHS_H
#define STEIN_CLIMB_PATHS_H

#include "src/base/id_map.h"
#include "src/index/sets.h"
#include "src/query/context.h"

/* A set of the query's groups, one bit each. */
typedef uint64_t Terminals;
enum { CLIMB_MAX_TERMINALS = 64 };

/* A bag on the paths. */
typedef struct {
    BagId id;
    Terminals here, below; /* the groups with a member at the vertex; and in its subtree */
    Terminals enclosed;    /* the terminals that reach higher vertices only through this one */
    uint32_t parent;       /* a path bag, or NO_INDEX */
    uint32_t width, order;
    uint32_t round; /* the most changes of shard on a path from a terminal to here */
} PathBag;

typedef struct {
    BagId id, parent;
    uint32_t width, order;
} BagSummary;

typedef struct {
    QueryContext context;
    Sets *sets; /* [context.index->range.count] */

    bool meets_core; /* if so, the fields below are incomplete */
    uint32_t terminal_count, last_round;
    Terminals all, singles; /* the groups, and those of one member */
    VECTOR(PathBag) bags;
    IdMap position_of; /* by BagId */

    VECTOR(BagSummary) chain;
    Buffer gathered; /* the summaries of all ranks */
    IdMap summary_of;
} Paths;

/* Local. After a failure, paths_close is still allowed. */
bool paths_open(Paths *paths, const QueryContext *context, Error *error);
void paths_close(Paths *paths);

/* Collective. Guards the bags that this rank owns. */
bool paths_find(Paths *paths, const Groups *groups, Error *error);

static inline bool paths_own(const Paths *paths, BagId bag) {
    return range_has_shard(paths->context.index->range, id_shard(bag));
}

/* One of this rank's bags, guarded, with its Steiner set. */
typedef struct {
    const Bags *bags;
    const Sets *sets;
    BagSet set;
    uint32_t width;
    const BagRef *head; /* [width] */
    const Cost *weight; /* [width] */
} OpenBag;

static inline bool paths_open_bag(const Paths *paths, BagId id, OpenBag *bag, Error *error) {
    uint32_t local = id_shard(id) - paths->context.index->range.first;
    const Bags *bags = bag->bags = &paths->context.bags[local];
    bag->sets = &paths->sets[local];
    if (!bags_check(bags, id_index(id), error)) return false;
    bag->width = bags_arc_count(bags, id_index(id));
    bag->head = bags->head + bags->first_arc[id_index(id)];
    bag->weight = bags->weight + bags->first_arc[id_index(id)];
    return sets_of_bag(bag->sets, bags, id_index(id), &bag->set, error);
}

static inline BagId open_bag_head(const OpenBag *bag, uint32_t position) {
    return bags_id(bag->bags, bag->head[position]);
}

static inline uint32_t terminals_count(Terminals terminals) {
    return (uint32_t)__builtin_popcountll(terminals);
}

#endif

/* The part of an instance in which trees are listed, with the groups of each vertex as bits, and
 * the limits on the search. Built in linear time. */
#ifndef STEIN_ENUMERATE_LISTING_GRAPH_H
#define STEIN_ENUMERATE_LISTING_GRAPH_H

#include "src/local/instance/adjacency.h"

enum { MAX_LISTED_GROUPS = 16 };

static inline bool refuse_long_listing(uint32_t group_count, Error *error) {
    return FAIL(error, ERROR_LIMIT,
                "--top serves up to %d terminals or groups, not %u; leave it out for one tree",
                MAX_LISTED_GROUPS, group_count);
}

static inline bool refuse_late_listing(Error *error) {
    return FAIL(error, ERROR_LIMIT,
                "the time ran out before the cheapest trees were listed; raise --time-limit, "
                "or leave out --top for one tree with a proven bound");
}

/* Bit i stands for a group. Terminals have the low bits. */
typedef uint32_t GroupSet;

/* The vertices that lie on a path between two members, and their edges. Empty when zeroed. */
typedef struct {
    Adjacency adjacency;
    Indices vertex_origin, edge_origin; /* in the instance */
    GroupSet *groups;                   /* [vertices] */
    GroupSet all, open;                 /* open groups have a choice of members */
    uint32_t root;                      /* a terminal, which needs no bit; NO_INDEX if none */
    Limits limits;
    uint64_t bytes; /* taken so far */
    uint64_t work;  /* in steps of about one look at an edge */
} ListingGraph;

/* The caller closes it, also after a failure. */
bool listing_graph_open(ListingGraph *graph, const Instance *instance, const Limits *limits,
                        Error *error);
void listing_graph_close(ListingGraph *graph);

/* ERROR_LIMIT if `bytes` beside those taken are past the limit, or if the time or the effort has
 * run out. */
bool listing_graph_allows(const ListingGraph *graph, uint64_t bytes, Error *error);

/* The subset of `set` that follows `subset` in ascending order; 0 after the last. */
static inline GroupSet next_subset(GroupSet subset, GroupSet set) {
    return (subset - set) & set;
}

static inline uint64_t subset_count(GroupSet set) {
    return (uint64_t)1 << __builtin_popcount(set);
}

#endif

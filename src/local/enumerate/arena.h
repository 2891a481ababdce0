/* The part of an instance in which trees are sought, and the limits on the search. */
#ifndef STEIN_ENUMERATE_ARENA_H
#define STEIN_ENUMERATE_ARENA_H

#include "src/local/instance/adjacency.h"

enum { MAX_LISTED_GROUPS = 16 };

/* Bit i stands for a group. Terminals have the low bits. */
typedef uint32_t GroupSet;

/* What is left once the hanging trees without a member are gone. Empty when zeroed. */
typedef struct {
    Adjacency graph;
    Indices vertex_origin, edge_origin; /* in the instance */
    GroupSet *groups;                   /* [vertices] */
    GroupSet all, open;                 /* open groups have a choice of members */
    uint32_t root;                      /* a terminal, which needs no bit; NO_INDEX if none */
    Limits limits;
    uint64_t bytes; /* taken so far */
    uint64_t work;  /* in steps of about one look at an edge */
} Arena;

/* The caller closes it, also after a failure. */
bool arena_open(Arena *arena, const Instance *instance, const Limits *limits, Error *error);
void arena_close(Arena *arena);

/* ERROR_LIMIT if `bytes` beside those taken are past the limit, or if the deadline has come. */
bool arena_allows(const Arena *arena, uint64_t bytes, Error *error);

/* The subset of `set` that follows `subset` in ascending order; 0 after the last. */
static inline GroupSet next_subset(GroupSet subset, GroupSet set) {
    return (subset - set) & set;
}

static inline uint64_t subset_count(GroupSet set) {
    return (uint64_t)1 << __builtin_popcount(set);
}

#endif

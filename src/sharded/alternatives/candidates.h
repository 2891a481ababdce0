/* The vertices that the listed trees may hold, and the input edges among them that those trees may
 * use.
 *
 * Growth sees the core and the bags in which a tree may branch, and its labels show the candidates
 * among those, and their edges in the core. The rest lie in subtrees without a member. If a tree
 * holds such a vertex x, then following it from x in two directions leads to two different vertices
 * of up(x). So x is a candidate if two of up(x) are, which one pass down the bags decides. That
 * pass takes about a nanosecond for each arc outside the core. */
#ifndef STEIN_ALTERNATIVES_CANDIDATES_H
#define STEIN_ALTERNATIVES_CANDIDATES_H

#include "src/sharded/growth/rounds.h"

typedef struct {
    const Search *search;
    uint64_t *has_bag, *has_core_node; /* a bit for each */
    Indices core_nodes;
    InputEdges core_edges; /* the same edge may come twice, or from two shards */
    uint32_t most_arcs;    /* of a bag; NO_INDEX until the first pass */
} ShardCandidates;

/* The set only grows. Empty when zeroed. */
typedef struct {
    const Rounds *rounds;
    ShardCandidates *shards; /* [rounds->search_count] */
    VECTOR(BagId) news;      /* this rank's marks, until they are shared */
    IdMap marked;            /* the same on all ranks */
    bool is_quick;           /* no pass is made, so trees through a shortcut are missed */

    /* If they are wanted: candidates from which a path may lead out, and back or to a member. */
    bool wants_exits;
    VECTOR(BagId) exits; /* this rank's */
    IdMap exit_number;
} Candidates;

/* Local. The caller closes them, also after a failure. */
bool candidates_open(Candidates *candidates, const Rounds *rounds, Error *error);
void candidates_close(Candidates *candidates);

/* Local: marks a node of the rank's `local`-th shard. */
bool candidates_mark(Candidates *candidates, uint32_t local, uint32_t node, Error *error);
/* Local: adds an arc of that shard's core, unless it is a shortcut. Its ends are to be marked. */
bool candidates_add_arc(Candidates *candidates, uint32_t local, uint32_t tail, uint32_t arc,
                        Error *error);

/* Collective: shares the marks, adds the vertices that they imply, and visits this rank's share of
 * the edges, some of them twice. Replaces the exits. */
bool candidates_visit_edges(Candidates *candidates, EdgeVisitor visit, void *context, Error *error);

#endif

/* An index in memory, made from an Instance that every rank holds. It has no names or sets. */
#ifndef STEIN_TESTS_INDEX_FIXTURE_H
#define STEIN_TESTS_INDEX_FIXTURE_H

#include "src/base/id_map.h"
#include "src/local/instance/instance.h"
#include "src/query/context.h"

typedef struct {
    uint32_t shards;
    uint32_t max_width; /* small values force a core; 0 for the default */
    /* 0 for the product's ordering. Otherwise the seed of a random one, with random shards and a
     * random core: wide, and with far more crossings than METIS leaves. For small graphs. */
    uint64_t shuffle;
} FixtureOptions;

typedef struct {
    Index index;
    QueryContext *context;
    BagId *bag_of;   /* [instance vertices] */
    IdMap vertex_of; /* the reverse */
    VECTOR(size_t) group_first;
    VECTOR(BagId) members;
} IndexFixture;

/* Collective. The instance must have no parallel edges. The fixture must not move afterwards. The
 * tag of an edge is twice its position in the instance. */
void fixture_build(IndexFixture *fixture, Team *team, const Instance *instance,
                   FixtureOptions options);
void fixture_free(IndexFixture *fixture);

/* A query for the instance's current groups, valid until the next call. Members are sorted and
 * distinct and equal groups count once, so there may be only one group, which no method expects. */
Query fixture_query(IndexFixture *fixture, const Instance *instance);

/* NULL if the tree is made of the instance's edges, with their weights and directions, and passes
 * solution_fault; otherwise what is wrong. */
const char *fixture_tree_fault(const IndexFixture *fixture, const Instance *instance,
                               const Tree *tree);

/* The same for the same set of edges, whatever their order and direction. */
uint64_t fixture_tree_hash(const Tree *tree);

#endif

/* Numbers the vertices from 1, for formats that know no names. Every rank sees each name once. */
#ifndef STEIN_INSPECT_VERTEX_NUMBERS_H
#define STEIN_INSPECT_VERTEX_NUMBERS_H

#include "src/base/id_map.h"
#include "src/index/bags.h"
#include "src/index/names/names.h"

typedef VECTOR(uint64_t) Numbers;

typedef struct {
    const Index *index;
    Names *names;
    Bags *bags;            /* [index->range.count], all guarded */
    uint64_t *shard_first; /* [shards + 1] how many bags the shards before each have */
    /* The names are positive integers with few gaps, and serve as the numbers. Otherwise the
     * vertices are numbered in the order of their bags. */
    bool keeps_names;
    uint64_t highest;
    Numbers gaps; /* on the last rank: the numbers below the highest that no vertex has */

    Numbers own, remote; /* the names of this rank's bags, and of those that they name */
    IdMap remote_place;
} VertexNumbers;

/* Collective. After a failure, vertex_numbers_free is still allowed. */
bool vertex_numbers_create(VertexNumbers *numbering, const Index *index, Team *team, Error *error);
void vertex_numbers_free(VertexNumbers *numbering);

/* For one of this rank's bags, or a vertex in one. */
uint64_t vertex_number(const VertexNumbers *numbering, BagId bag);

typedef bool (*NameVisitor)(void *context, BagId bag, Text name, Error *error);

/* Collective: every rank sees every name, a few at a time, in the order of the bags. */
bool vertex_numbers_visit_names(const VertexNumbers *numbering, NameVisitor visit, void *context,
                                Error *error);

#endif

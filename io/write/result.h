/* An answer in the input's own names: all that a writer needs, and nothing borrowed. */
#ifndef STEIN_WRITE_RESULT_H
#define STEIN_WRITE_RESULT_H

#include "io/write/arrangement.h"
#include "src/index/names/cost_text.h"
#include "src/index/names/names.h"

typedef struct {
    Arrangement arrangement;
    Cost cost, lower_bound;
    TextList names, labels; /* by vertex */
    TextList predicates;    /* by ShownVertex.edge; empty texts if edges have none */
    /* The same with IRIs shortened, for people; empty lists unless the graph is RDF. */
    TextList short_names, short_predicates;
    TextList matched; /* in a search, the text that each keyword matched */
} NamedTree;

/* Reusable; empty when zeroed. */
typedef struct {
    size_t tree_count;       /* 0: `problem` says why; with ERROR_NONE, no tree exists */
    VECTOR(NamedTree) trees; /* the first `tree_count` are in use */
    Error problem;
    TextList keywords; /* empty unless this is a search */
    WeightScale scale;
    const char *method; /* a constant */
    double seconds;
    bool listing;   /* several trees were asked for */
    uint64_t query; /* its number in a batch, from 1; 0 for a single query */
} Result;

/* Collective. Replaces the trees by those of `answer`; `keywords` must be set already. */
bool result_name_trees(Result *result, Names *names, Arranger *arranger, const Answer *answer,
                       const Groups *groups, Error *error);

/* Sets the message that says which terminals lie apart. `words` has one for each of `sides`. */
bool result_explain_sides(Result *result, const Indices *sides, const TextList *words,
                          Error *error);

void result_free(Result *result);

static inline uint32_t tree_vertex_count(const NamedTree *tree) {
    return (uint32_t)tree->arrangement.vertices.count;
}

static inline bool tree_is_optimal(const NamedTree *tree) {
    return tree->lower_bound >= tree->cost;
}

/* The edge above a vertex other than 0. One with a predicate runs from subject to object; any
 * other runs away from vertex 0. */
typedef struct {
    uint32_t source, target;
    Cost weight;
    Text predicate, short_predicate;
} NamedEdge;

NamedEdge tree_edge(const NamedTree *tree, uint32_t vertex);
Text tree_short_name(const NamedTree *tree, uint32_t vertex);

/* Whether people need to see the weight: not for a predicate of weight 1. */
bool edge_shows_weight(const NamedEdge *edge, const WeightScale *scale);

#endif

/* An answer in the input's own names: all that a writer needs, and nothing borrowed. */
#ifndef STEIN_WRITE_RESULT_H
#define STEIN_WRITE_RESULT_H

#include "io/question/objective.h"
#include "io/write/arrangement.h"

/* A tree or a forest. Its Amounts count multiples of 10^exponent, by the Result. */
typedef struct {
    Arrangement arrangement;
    Cost cost;
    Amount objective, lower_bound; /* without prizes or a tree cost, the objective is the cost */
    TextList names, labels;        /* by vertex */
    TextList predicates,
        predicate_labels; /* by ShownVertex.edge; empty texts where there is none */
    /* With IRIs shortened, for people; empty lists unless the graph is RDF. */
    TextList short_names, short_predicates;
    TextList matched;      /* in a search, by group: the text that its keyword matched */
    VECTOR(Amount) prizes; /* by vertex, or empty: what it collects, less what it costs */
    TextList missed;       /* the groups whose positive prizes it leaves */
} NamedTree;

/* Reusable; empty when zeroed. */
typedef struct {
    size_t tree_count;       /* 0: `problem` says why; with ERROR_NONE, no tree exists */
    VECTOR(NamedTree) trees; /* the first `tree_count` are in use */
    Error problem;

    bool search, has_objective, maximum_weight, may_be_forest;
    bool skips_unknown, rounded;
    bool listing; /* several trees were asked for */
    /* The groups are the terminals or keywords, and then those with a positive prize. */
    uint32_t terminal_count, group_count;
    TextList words;   /* by group: a keyword or a label as it was written, or else an empty text */
    TextList unknown; /* the words that were skipped */
    WeightScale scale;
    int exponent;
    Amount all_prizes; /* the sum of the positive ones */

    const char *method; /* a constant */
    double seconds;
    uint64_t query; /* its number in a batch, from 1; 0 for a single query */
} Result;

/* Collective. Replaces the trees by those of `answer`. The flags and the scale must be set already;
 * `scaled` is used only if the result has an objective. */
bool result_name_trees(Result *result, Names *names, Arranger *arranger, const Answer *answer,
                       const Resolution *resolution, const ScaledObjective *scaled, Error *error);

void result_free(Result *result);

static inline uint32_t tree_vertex_count(const NamedTree *tree) {
    return (uint32_t)tree->arrangement.vertices.count;
}

static inline uint32_t tree_edge_count(const NamedTree *tree) {
    return tree_vertex_count(tree) - tree->arrangement.tree_count;
}

static inline bool tree_is_optimal(const NamedTree *tree) {
    return tree->lower_bound >= tree->objective;
}

/* Of a maximum-weight subgraph. */
static inline Amount tree_weight(const Result *result, const NamedTree *tree) {
    return result->all_prizes - tree->objective;
}

static inline bool vertex_is_root(const NamedTree *tree, uint32_t vertex) {
    return tree->arrangement.vertices.items[vertex].parent == NO_INDEX;
}

/* Whether it is a tree by itself. */
static inline bool vertex_is_alone(const NamedTree *tree, uint32_t vertex) {
    return vertex_is_root(tree, vertex) && tree->arrangement.vertices.items[vertex].size == 1;
}

static inline bool vertex_is_terminal(const Result *result, const NamedTree *tree,
                                      uint32_t vertex) {
    return tree->arrangement.vertices.items[vertex].first_group < result->terminal_count;
}

static inline Amount vertex_prize(const NamedTree *tree, uint32_t vertex) {
    return tree->prizes.count ? tree->prizes.items[vertex] : 0;
}

/* Loops over the groups that a vertex serves. */
#define FOR_GROUPS_OF(tree, vertex, group)                                                         \
    for (uint32_t group = (tree)->arrangement.vertices.items[vertex].first_group;                  \
         (group) != NO_INDEX; (group) = (tree)->arrangement.next_group.items[group])

/* The edge above a vertex that is no root. One with a predicate runs from subject to object; any
 * other runs away from the root. */
typedef struct {
    uint32_t source, target;
    Cost weight;
    Text predicate, predicate_label;
    Text shown_predicate; /* for people: its label, or else its short name */
} NamedEdge;

NamedEdge tree_edge(const NamedTree *tree, uint32_t vertex);
Text tree_short_name(const NamedTree *tree, uint32_t vertex);
/* For people: its label, or else its short name. */
Text tree_shown_name(const NamedTree *tree, uint32_t vertex);

/* Whether people need to see the weight: not for a predicate of weight 1, nor where only vertices
 * have weights. */
bool edge_shows_weight(const Result *result, const NamedEdge *edge);

#endif

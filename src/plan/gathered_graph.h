/* A query's graph on rank 0, as an instance. That is the index's reduced graph where its shortcuts
 * serve the query, and otherwise the input graph. Gathering takes one round, and time linear in the
 * edges. */
#ifndef STEIN_PLAN_GATHERED_GRAPH_H
#define STEIN_PLAN_GATHERED_GRAPH_H

#include "src/base/id_map.h"
#include "src/local/enumerate/enumerate.h"
#include "src/query/context.h"

/* Empty when zeroed, and on every rank but the first. */
typedef struct {
    Buffer pieces; /* a Piece for each edge of the instance */
    Instance instance;
    IdMap vertex_of;
    VECTOR(BagId) bag_of;
    Indices order; /* the query's given order, if it fits the instance */
} GatheredGraph;

/* Local: about how many edges the query's graph has, and how much memory rank 0 needs for it. */
double gathered_edges(const QueryContext *context, const Query *query);
double gathered_bytes(const QueryContext *context, const Query *query);

/* Collective. Unless the objective is plain, weights are in its unit. ERROR_LIMIT if the graph
 * would not fit. The caller frees it, also after a failure. */
bool gather_graph(GatheredGraph *graph, const QueryContext *context, const Query *query,
                  Error *error);
/* Collective: visits this rank's share of some input edges, which may repeat. */
typedef bool (*EdgeSource)(void *source, EdgeVisitor visit, void *context, Error *error);

/* The same for those edges alone, and a plain objective. Groups keep the members that have one of
 * them, or that the source has left in `lone` by then. */
bool gather_subgraph(GatheredGraph *graph, const QueryContext *context, const Query *query,
                     EdgeSource visit_edges, void *source, const IdMap *lone, Error *error);
void gathered_graph_free(GatheredGraph *graph);

/* Local: the query's limits, less what the graph takes. */
Limits gathered_graph_limits(const GatheredGraph *graph, const Query *query);

/* Collective: gives all ranks the input edges, root, cost and lower bound of rank 0's solution. */
bool share_solution(const GatheredGraph *graph, const QueryContext *context,
                    const Solution *solution, Tree *tree, Error *error);

/* Collective: the same for rank 0's list, as the answer's tree and runners-up. */
bool share_listing(const GatheredGraph *graph, const QueryContext *context, const Solutions *trees,
                   Answer *answer, Error *error);

#endif

/* The partition method on the index's own decomposition: its tables climb the bags above the
 * terminals, and travel by mail where a parent is on another rank. Every rank holds the arcs of
 * those bags, as a reduced graph, but only the tables of its own shards. The time is exponential in
 * the width, and linear in the number of those bags. */
#ifndef STEIN_PARTITION_ROUTED_H
#define STEIN_PARTITION_ROUTED_H

#include "src/query/context.h"

/* The same on all ranks, and for any number of them. */
typedef struct {
    bool meets_core;
    uint32_t width; /* of the widest bag that needs a table */
    double seconds; /* a rough forecast for one core; INFINITY if the method cannot serve */
} PartitionForecast;

/* Collective. Visits the bags that would need a table, and stops at the first that is too wide. */
bool partition_forecast(const QueryContext *context, const Query *query,
                        PartitionForecast *forecast, Error *error);

/* Collective: fills the answer's tree and adds to its tables_sent. `upper_bound` is the cost of
 * some tree, or COST_INFINITE. The tree's cost is COST_INFINITE if none exists, and then so is its
 * lower bound; if the deadline came first or the query's effort ran out, the cost is COST_INFINITE
 * and the lower bound is 0.
 * ERROR_LIMIT if the method cannot serve or the tables outgrow the query's memory. */
bool partition_answer(const QueryContext *context, const Query *query, Cost upper_bound,
                      Answer *answer, Error *error);

#endif

/* Forests as trees. A new terminal, the hub, gets an edge to each vertex at which a tree may start.
 * A tree that holds the hub is then a forest of the graph, with one such edge for each of its
 * trees. Both ways take near-linear time. */
#ifndef STEIN_PORTFOLIO_FOREST_H
#define STEIN_PORTFOLIO_FOREST_H

#include "src/local/instance/instance.h"

typedef struct {
    uint32_t vertex;
    uint32_t first_edge; /* its edges come last */
    bool is_objective;   /* their weights count in what is minimised */
} Hub;

/* Any number of trees, each at this cost. */
bool add_hub_at_cost(Instance *instance, Cost tree_cost, Hub *hub, Error *error);

/* The fewest trees that touch all required groups, each in a component of its own, and of those
 * forests the cheapest. */
bool add_hub_for_fewest(Instance *instance, Hub *hub, Error *error);

/* Takes the hub's edges out of a solution, and appends a vertex of each tree to `roots`. */
bool remove_hub(const Instance *instance, const Hub *hub, Solution *solution, Indices *roots,
                Error *error);

#endif

/* A tree in each component that has a terminal, by one plain query for each. */
#ifndef STEIN_PLAN_FOREST_H
#define STEIN_PLAN_FOREST_H

#include "src/plan/methods.h"

/* Collective. Fills `sides` as an Answer has them, for a query that has no tree. */
bool find_query_sides(Workspaces *workspaces, const Query *query, Indices *sides, Error *error);

/* Collective, for a query that asks for a forest and has a plain objective. */
bool plan_forest(Workspaces *workspaces, const Query *query, Answer *answer, Error *error);

#endif

/* Query by climbing (STEIN I): partial tables rise from the terminals' bags, and the stored Steiner
 * sets stand in for every subtree without a terminal. */
#ifndef STEIN_CLIMB_CLIMB_H
#define STEIN_CLIMB_CLIMB_H

#include "src/query/context.h"

typedef struct Climb Climb;

/* Local. Copies the context, and borrows what it points to. Takes nothing of the graph's size. */
Climb *climb_create(const QueryContext *context, Error *error);
void climb_destroy(Climb *climb);
/* Local, between queries: gives back the tables. */
void climb_shed(Climb *climb);

enum { CLIMB_REASON_SIZE = 256 };

/* The same on every rank. */
typedef struct {
    bool can_serve;
    double seconds;                 /* expected, if it can serve */
    char reason[CLIMB_REASON_SIZE]; /* otherwise: a clause to follow "the climb cannot serve: " */
} ClimbEstimate;

/* Collective. Walks the paths above the terminals, and stops at once where one meets the core. */
bool climb_estimate(Climb *climb, const Query *query, ClimbEstimate *estimate, Error *error);

/* Collective. Goes on from the last climb_estimate, which must have accepted this same query. Sets
 * the answer's tree (of cost COST_INFINITE if there is none) and adds to its tables_sent. Fails
 * with ERROR_LIMIT past the query's memory limit or deadline. */
bool climb_solve(Climb *climb, const Query *query, Answer *answer, Error *error);

#endif

/* The climb, which is the paper's query (STEIN I). Partial tables p_v(T, B) are joined bottom-up at
 * the bags above the terminals, and the stored Steiner sets stand in for every subtree without one.
 *
 * For k terminals, height h and width w, it visits at most kh bags, and a table has at most one
 * entry for each choice of up to k among the terminals and the w vertices of up(v). Neither depends
 * on the size of the graph. */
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
 * the answer's tree (of cost COST_INFINITE if there is none) and adds to its tables_sent. Past the
 * query's effort it gives up, with that cost and a lower bound of 0. Fails with ERROR_LIMIT past
 * the memory limit or the deadline. */
bool climb_solve(Climb *climb, const Query *query, Answer *answer, Error *error);

#endif

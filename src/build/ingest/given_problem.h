/* The problem that a graph's file poses: its terminals, its prizes, and an elimination order from
 * its tree decomposition. Every rank holds all of it. */
#ifndef STEIN_INGEST_GIVEN_PROBLEM_H
#define STEIN_INGEST_GIVEN_PROBLEM_H

#include "src/base/text_list.h"
#include "src/build/ingest/graph_sink.h"
#include "src/team/team.h"

/* Empty when zeroed. The names are distinct. */
typedef struct {
    TextList names;
    VECTOR(Prize) prizes; /* [names] */
} PrizeTable;

bool prize_table_add(PrizeTable *table, Text name, Prize prize, Error *error);
void prize_table_free(PrizeTable *table);
/* Collective: replaces the table by those of all ranks, in rank order. */
bool prize_table_gather(PrizeTable *table, Team *team, Error *error);

/* Empty when zeroed. Every name is that of a vertex. */
typedef struct {
    TextList terminals, order;
    PrizeTable prizes;
    bool has_prizes; /* then there may be no terminals */
    /* The prizes are the weights of vertices and all edges weigh 0, so a tree's weight is the sum
     * of the positive prizes less its objective. */
    bool maximum_weight;
} GivenProblem;

/* Collective: gives every rank what any has read. */
bool given_problem_gather(GivenProblem *given, Team *team, Error *error);
void given_problem_free(GivenProblem *given);

#endif

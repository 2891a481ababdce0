/* The one interface of a query method. src/plan/methods.c lists the methods, and the planner knows
 * them only through this.
 *
 * The planner learns what a method would cost in two steps. `estimate` is free and may be hopeful.
 * `forecast` is asked only of the method that looks cheapest, and may do the first part of the
 * work, from which `run` then goes on. Both give the same figure on every rank, and for any number
 * of ranks, so that the choice of a method does not depend on them. */
#ifndef STEIN_QUERY_METHOD_H
#define STEIN_QUERY_METHOD_H

#include "src/query/context.h"

#include <math.h>

/* What one step of Query.effort takes. */
#define SECONDS_PER_STEP 3e-9
/* Below this, looking at another method would take a good part of a query's time. */
#define QUICK_SECONDS 200e-6
/* The estimate of a method that is worth a forecast only when no other is left. */
#define LAST_RESORT_SECONDS 3600.0

typedef struct {
    double seconds; /* on one core; INFINITY if the method does not serve such a query */
    /* What it needs on a rank. When all methods refuse, the one that needs least explains. */
    double bytes;
} Estimate;

/* A method at work on one query. */
typedef struct {
    const QueryContext *context;
    const Query *query;
    void *workspace; /* from `create`; NULL during `estimate` */
} MethodCall;

/* Only `estimate` and `run` are required. */
typedef struct {
    const char *name; /* as users ask for it; ways of doing the same may share one */
    Method method;
    Method stands_in_for; /* if not METHOD_AUTO, the planner takes it only once that is out */
    bool heeds_effort;    /* it gives way when Query.effort is spent */
    bool is_anytime;      /* when it stops early, it has a tree and a proven bound */
    bool serves_more;     /* than plain queries: prizes, forests or avoided vertices */

    /* Local. The workspace, which is kept from query to query. Borrows the context. */
    void *(*create)(const QueryContext *context, Error *error);
    void (*destroy)(void *workspace);
    /* Local. Touches the memory of a usual query, so that the first ones meet no page faults. */
    bool (*warm)(const QueryContext *context, void *workspace, Error *error);
    /* Local. Gives back the memory that grows with a query; a forecast is void afterwards. */
    void (*shed)(void *workspace);

    /* Local. */
    Estimate (*estimate)(const MethodCall *call);
    /* Collective. Corrects `*seconds`, to 0 if the rest is not worth a choice, or fails with
     * ERROR_LIMIT and the reason why the method cannot serve. */
    bool (*forecast)(const MethodCall *call, double *seconds, Error *error);
    /* Collective, after the forecast. Fills the answer's tree, which comes with the cost
     * COST_INFINITE and the lower bound 0, and stays so if the method gives way with nothing to
     * show. If no tree exists, both are COST_INFINITE. ERROR_LIMIT or ERROR_CEILING lets the next
     * method take over. */
    bool (*run)(const MethodCall *call, Answer *answer, Error *error);
} MethodType;

#endif

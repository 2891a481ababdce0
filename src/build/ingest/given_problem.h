/* What a file brought besides its graph. */
#ifndef STEIN_INGEST_GIVEN_PROBLEM_H
#define STEIN_INGEST_GIVEN_PROBLEM_H

#include "src/base/text_list.h"

/* Names, for names_find_terminals and names_find_exact; the same on every rank. Empty when zeroed.
 */
typedef struct {
    TextList terminals, order;
} GivenProblem;

static inline void given_problem_free(GivenProblem *given) {
    text_list_free(&given->terminals);
    text_list_free(&given->order);
}

#endif

/* Distances that the tests ask for: to the nearest terminals, and within a neighbourhood. */
#ifndef STEIN_REDUCE_SURVEY_H
#define STEIN_REDUCE_SURVEY_H

#include "src/local/instance/voronoi.h"

enum { SURVEY_DEPTH = 3 };

typedef struct {
    Run *run;
    const Problem *problem;
    Scratch scratch;
    Heap heap;
    uint32_t depth;
    Nearest *nearest[SURVEY_DEPTH]; /* [depth][vertices] the nearest terminal, the next, ... */
    Bottlenecks forest;             /* of the terminals, once survey_span has filled it */
    Cost *probed;                   /* [vertices] by the latest probe; else COST_INFINITE */
    uint32_t *reached, reached_count;
} Survey;

/* Must be followed by survey_close, also after a failure. */
bool survey_open(Run *run, const Problem *problem, uint32_t depth, Survey *survey);
bool survey_span(Survey *survey);
void survey_close(Survey *survey);

/* The special distance of two vertices is the least, over the paths between them, of the longest
 * stretch between terminals. Returns an upper bound on it, or `limit` if that is less. */
Cost survey_special_distance(const Survey *survey, uint32_t a, uint32_t b, Cost limit);

/* A search of bounded effort for paths of up to `radius` that do not pass `avoided`. */
void survey_probe(Survey *survey, uint32_t source, uint32_t avoided, Cost radius);

#endif

/* The vertices with the most edges, as a fact of the index. Trees tend to pass through them. */
#ifndef STEIN_INSPECT_HUBS_H
#define STEIN_INSPECT_HUBS_H

#include "src/base/types.h"
#include "src/index/facts.h"

/* Text: the four numbers of each Hub, between blanks. Absent if there is no hub. */
#define FACT_HUBS "hubs"

enum { MOST_HUBS = 5 };

typedef struct {
    VertexId vertex;
    uint64_t edges;
    uint64_t predicate, predicate_edges; /* its main edge label, numbered as in an EdgeTag */
} Hub;

/* The largest first. */
typedef struct {
    Hub items[MOST_HUBS];
    size_t count;
} Hubs;

bool hubs_store(const Hubs *hubs, Facts *facts, Error *error);
Hubs hubs_load(const Facts *facts);

#endif

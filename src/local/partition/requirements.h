/* The groups of an instance in the form that subset tables need: plain terminals, and one bit for
 * each other group. Built in time linear in the vertices and members. */
#ifndef STEIN_PARTITION_REQUIREMENTS_H
#define STEIN_PARTITION_REQUIREMENTS_H

#include "src/local/instance/instance.h"

enum { MAX_OPEN_GROUPS = 64 };

/* A group is open if it has a choice of members, none of them a terminal. Empty when zeroed. */
typedef struct {
    uint32_t terminal_count, open_count;
    bool *is_terminal; /* [vertices] */
    uint64_t *groups;  /* [vertices]: its open groups, among the first MAX_OPEN_GROUPS */
    uint64_t all_groups;
    /* [vertices] what a tree loses without the vertex, and pays with it; NULL if all are 0. */
    Cost *prizes;
    const Cost *costs; /* borrowed */
    Cost total_prize;
} Requirements;

static inline Cost requirements_prize(const Requirements *requirements, uint32_t vertex) {
    return requirements->prizes ? requirements->prizes[vertex] : 0;
}

static inline Cost requirements_cost(const Requirements *requirements, uint32_t vertex) {
    return requirements->costs ? requirements->costs[vertex] : 0;
}

/* A group with a prize must be one vertex. The caller frees them, also after a failure. */
bool requirements_build(Requirements *requirements, const Instance *instance, Error *error);
void requirements_free(Requirements *requirements);

#endif

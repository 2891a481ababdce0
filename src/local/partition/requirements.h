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
} Requirements;

/* The caller frees them, also after a failure. */
bool requirements_build(Requirements *requirements, const Instance *instance, Error *error);
void requirements_free(Requirements *requirements);

#endif

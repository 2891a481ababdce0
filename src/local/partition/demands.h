/* The groups of an instance as the tables see them: terminals, and one bit for each other group. */
#ifndef STEIN_PARTITION_DEMANDS_H
#define STEIN_PARTITION_DEMANDS_H

#include "src/local/instance/instance.h"

enum { MAX_OPEN_GROUPS = 64 };

/* A group is open if it has a choice of members, none of them a terminal. Empty when zeroed. */
typedef struct {
    uint32_t terminal_count, open_count;
    bool *is_terminal; /* [vertices] */
    uint64_t *groups;  /* [vertices]: its open groups, among the first MAX_OPEN_GROUPS */
    uint64_t all_groups;
} Demands;

/* The caller frees them, also after a failure. */
bool demands_build(Demands *demands, const Instance *instance, Error *error);
void demands_free(Demands *demands);

#endif

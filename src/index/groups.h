/* What names and keywords resolve to: groups of vertices, each vertex given by its bag. */
#ifndef STEIN_INDEX_GROUPS_H
#define STEIN_INDEX_GROUPS_H

#include "src/base/types.h"

/* The tree must touch a member of each group. A terminal is a group of one. */
typedef struct {
    uint32_t count;
    const size_t *first;  /* [count + 1] */
    const BagId *members; /* [first[count]] */
} Groups;

static inline size_t group_size(const Groups *groups, uint32_t group) {
    return groups->first[group + 1] - groups->first[group];
}

#endif

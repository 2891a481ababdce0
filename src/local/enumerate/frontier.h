/* The queue of a best-first search. Among the least keys the newest item comes first, so that the
 * search dives through a plateau of equal costs instead of flooding it. Empty when zeroed. */
#ifndef STEIN_ENUMERATE_FRONTIER_H
#define STEIN_ENUMERATE_FRONTIER_H

#include "src/base/heap.h"
#include "src/base/memory.h"

typedef struct {
    Cost level;     /* the key last taken; a lower key counts as this one */
    Indices newest; /* the items pushed at that level */
    Heap later;
} Frontier;

static inline bool frontier_push(Frontier *frontier, uint32_t item, Cost key, Error *error) {
    if (key <= frontier->level) return VECTOR_PUSH(&frontier->newest, error, item);
    if (item >= frontier->later.capacity &&
        !heap_reserve(&frontier->later, item < INT32_MAX ? 2 * item + 1 : NO_INDEX, error))
        return false;
    heap_lower(&frontier->later, item, key);
    return true;
}

/* NO_INDEX if nothing is left. An item that was pushed twice may come twice. */
static inline uint32_t frontier_pop(Frontier *frontier) {
    if (frontier->newest.count > 0) return frontier->newest.items[--frontier->newest.count];
    if (frontier->later.count == 0) return NO_INDEX;
    HeapEntry first = heap_pop(&frontier->later);
    frontier->level = first.key;
    return first.item;
}

static inline void frontier_clear(Frontier *frontier) {
    frontier->level = frontier->newest.count = 0;
    heap_clear(&frontier->later);
}

static inline void frontier_free(Frontier *frontier) {
    VECTOR_FREE(&frontier->newest);
    heap_free(&frontier->later);
}

#endif

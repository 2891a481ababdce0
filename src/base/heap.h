/* A priority queue of the items 0 to capacity - 1, each held at most once. Empty when zeroed. It is
 * a 4-ary heap: adding an item, lowering a key and taking the least are O(log n). */
#ifndef STEIN_BASE_HEAP_H
#define STEIN_BASE_HEAP_H

#include "src/base/error.h"
#include "src/base/types.h"

enum { HEAP_ARITY = 4 };

typedef struct {
    Cost key;
    uint32_t item;
} HeapEntry;

typedef struct {
    HeapEntry *entries; /* [capacity]; the first has the least key */
    uint32_t *place;    /* [capacity] of each item in `entries`, or NO_INDEX */
    uint32_t count, capacity;
} Heap;

/* Makes room for the items below `capacity`, so that no later call can fail. */
bool heap_reserve(Heap *heap, uint32_t capacity, Error *error);
void heap_clear(Heap *heap);
void heap_free(Heap *heap);

/* Removes the entry with the least key, from a heap that is not empty. */
HeapEntry heap_pop(Heap *heap);

/* COST_INFINITE if the item is not held. */
static inline Cost heap_key(const Heap *heap, uint32_t item) {
    return heap->place[item] == NO_INDEX ? COST_INFINITE : heap->entries[heap->place[item]].key;
}

/* Adds the item, or lowers its key. A key that is already as low stays. */
static inline void heap_lower(Heap *heap, uint32_t item, Cost key) {
    uint32_t at = heap->place[item];
    if (at == NO_INDEX)
        at = heap->count++;
    else if (heap->entries[at].key <= key)
        return;
    while (at > 0 && heap->entries[(at - 1) / HEAP_ARITY].key > key) {
        heap->entries[at] = heap->entries[(at - 1) / HEAP_ARITY];
        heap->place[heap->entries[at].item] = at;
        at = (at - 1) / HEAP_ARITY;
    }
    heap->entries[at] = (HeapEntry){key, item};
    heap->place[item] = at;
}

#endif

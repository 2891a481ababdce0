#include "src/base/heap.h"

#include "src/base/memory.h"

#include <string.h>

bool heap_reserve(Heap *heap, uint32_t capacity, Error *error) {
    if (heap->place && capacity <= heap->capacity) return true;
    Heap grown = {.count = heap->count, .capacity = capacity};
    if (!ALLOCATE(grown.entries, capacity, error) ||
        !ALLOCATE_UNSET(grown.place, capacity, error)) {
        heap_free(&grown);
        return false;
    }
    for (uint32_t at = 0; at < heap->count; at++) {
        grown.entries[at] = heap->entries[at];
        grown.place[grown.entries[at].item] = at;
    }
    heap_free(heap);
    *heap = grown;
    return true;
}

void heap_clear(Heap *heap) {
    while (heap->count > 0)
        heap->place[heap->entries[--heap->count].item] = NO_INDEX;
}

void heap_free(Heap *heap) {
    deallocate(heap->entries);
    deallocate(heap->place);
    *heap = (Heap){0};
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry *entries = heap->entries, top = entries[0], last = entries[--heap->count];
    size_t at = 0, count = heap->count;
    for (size_t child = 1; child < count; child = at * HEAP_ARITY + 1) {
        size_t least = child, end = child + HEAP_ARITY < count ? child + HEAP_ARITY : count;
        Cost key = entries[child].key;
        while (++child < end) {
            least = entries[child].key < key ? child : least;
            key = cost_min(key, entries[child].key);
        }
        if (key >= last.key) break;
        entries[at] = entries[least];
        heap->place[entries[at].item] = (uint32_t)at;
        at = least;
    }
    entries[at] = last;
    heap->place[last.item] = (uint32_t)at;
    heap->place[top.item] = NO_INDEX;
    return top;
}

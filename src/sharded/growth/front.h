/* The front of one subset in one shard: the arcs that its labels have yet to be pushed along.
 *
 * An arc of weight w from a label of cost d has the key 2d + w, twice the distance of its middle.
 * The front is a heap by key whose entries each stand for many arcs, so that the neighbours of a
 * hub cost one entry. An operation takes O(log n) steps for n entries. */
#ifndef STEIN_GROWTH_FRONT_H
#define STEIN_GROWTH_FRONT_H

#include "src/base/memory.h"
#include "src/base/types.h"

/* No key is as large, and two can be halved and added. */
#define KEY_INFINITE (UINT64_MAX - 1)

typedef enum {
    /* Vertices whose arcs have not been looked at, and so may be as light as any. */
    NEW_LABELS,
    /* What is left of one tail's arcs: in the core, or in one of the two tables of links. */
    CORE_ARCS,
    SHARED_LINKS,
    QUERY_LINKS,
} EntryKind;

typedef struct {
    uint64_t key;         /* the least of its arcs */
    Cost cost;            /* of its labels */
    uint32_t first, end;  /* among the search's new labels, or the arcs or links */
    uint32_t vertex;      /* whose arcs they are; NO_INDEX for a ghost, and for a run of labels */
    uint32_t volume : 30; /* about how many arcs have the least key */
    uint32_t kind : 2;
} FrontEntry;

enum { MOST_VOLUME = (1 << 30) - 1, FRONT_ARITY = 4 };

/* Empty when zeroed. */
typedef VECTOR(FrontEntry) Front;

static inline uint64_t front_key(const Front *front) {
    return front->count ? front->items[0].key : KEY_INFINITE;
}

static inline bool front_add(Front *front, FrontEntry entry, Error *error) {
    if (!VECTOR_RESERVE(front, front->count + 1, error)) return false;
    size_t at = front->count++;
    for (; at > 0 && front->items[(at - 1) / FRONT_ARITY].key > entry.key;
         at = (at - 1) / FRONT_ARITY)
        front->items[at] = front->items[(at - 1) / FRONT_ARITY];
    front->items[at] = entry;
    return true;
}

/* Removes the first entry. */
static inline void front_pop(Front *front) {
    FrontEntry *entries = front->items, last = entries[--front->count];
    size_t at = 0;
    for (size_t child; (child = FRONT_ARITY * at + 1) < front->count;) {
        size_t least = child, end = count_min(child + FRONT_ARITY, front->count);
        while (++child < end)
            least = entries[child].key < entries[least].key ? child : least;
        if (entries[least].key >= last.key) break;
        entries[at] = entries[least];
        at = least;
    }
    entries[at] = last;
}

#endif

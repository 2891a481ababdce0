/* An open-addressing hash index over items that the caller keeps in an array. It stores positions,
 * not keys, so the caller hashes and compares:
 *
 *     HashProbe probe = hash_index_probe(&index, hash);
 *     for (uint32_t at; hash_probe_next(&probe, &at);)
 *         if (equal(items[at], key)) return at;
 *     hash_probe_insert(&probe, count);   // then items[count++] = ...
 *
 * Probing is linear and the table at most half full, so a look-up takes O(1) expected steps, and an
 * item 8 to 16 bytes. The bits of a slot that the position does not need hold bits of the hash, so
 * few items other than the right one are ever read. To grow, reset the index and add all again. */
#ifndef STEIN_BASE_HASH_INDEX_H
#define STEIN_BASE_HASH_INDEX_H

#include "src/base/memory.h"
#include "src/base/types.h"

#include <string.h>

/* Has no room when zeroed. */
typedef struct {
    Indices slots; /* a power of two of them; NO_INDEX where free */
} HashIndex;

/* One look-up. It ends when the index is reset, or another look-up inserts. */
typedef struct {
    uint32_t *slots;
    uint32_t mask, at, tag;
} HashProbe;

/* All positions must be less than this, and none may be inserted twice. */
static inline size_t hash_index_room(const HashIndex *index) {
    return index->slots.count / 2;
}

/* Empties the index, and gives it the least room of at least `items`. Takes O(items) steps however
 * large the index was before, and allocates only if it has never been that large. */
static inline bool hash_index_reset(HashIndex *index, size_t items, Error *error) {
    if (items > (size_t)1 << 31)
        return FAIL(error, ERROR_LIMIT, "a hash table would exceed its 32-bit positions");
    size_t count = 4;
    while (count < 2 * items)
        count *= 2;
    if (count > index->slots.capacity) {
        VECTOR_FREE(&index->slots);
        if (!ALLOCATE(index->slots.items, count, error)) return false;
        index->slots.capacity = count;
    }
    index->slots.count = count;
    memset(index->slots.items, 0xff, count * sizeof *index->slots.items);
    return true;
}

static inline void hash_index_free(HashIndex *index) {
    VECTOR_FREE(&index->slots);
}

/* The index must have been reset. The low 32 bits of the hash must be well mixed, as scramble()
 * leaves them. */
static inline HashProbe hash_index_probe(const HashIndex *index, uint64_t hash) {
    uint32_t mask = (uint32_t)(index->slots.count - 1);
    return (HashProbe){index->slots.items, mask, (uint32_t)hash & mask, (uint32_t)hash & ~mask};
}

/* The position of the next item that may have the probe's key; false if there is none. */
static inline bool hash_probe_next(HashProbe *probe, uint32_t *position) {
    for (uint32_t slot; (slot = probe->slots[probe->at]) != NO_INDEX;) {
        probe->at = (probe->at + 1) & probe->mask;
        if ((*position = slot ^ probe->tag) <= probe->mask) return true;
    }
    return false;
}

/* After hash_probe_next() has returned false. */
static inline void hash_probe_insert(const HashProbe *probe, uint32_t position) {
    probe->slots[probe->at] = probe->tag | position;
}

/* Inserts an item whose key is known to be new. */
static inline void hash_index_add(HashIndex *index, uint64_t hash, uint32_t position) {
    HashProbe probe = hash_index_probe(index, hash);
    for (uint32_t other; hash_probe_next(&probe, &other);) {
    }
    hash_probe_insert(&probe, position);
}

/* Starts to load the slot that a probe for this hash reads first. */
static inline void hash_index_prefetch(const HashIndex *index, uint64_t hash) {
    __builtin_prefetch(&index->slots.items[hash & (index->slots.count - 1)]);
}

#endif

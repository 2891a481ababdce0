/* A hash map from 64-bit ids (any but NO_ID) to 32-bit indices, in O(1) expected steps. Unlike a
 * HashIndex, it keeps the keys in its slots, so it needs no array of items, and a look-up waits for
 * memory once and not twice. Empty when zeroed. */
#ifndef STEIN_BASE_ID_MAP_H
#define STEIN_BASE_ID_MAP_H

#include "src/base/error.h"
#include "src/base/random.h"
#include "src/base/types.h"

typedef struct {
    uint64_t *keys;   /* [capacity]; NO_ID marks a free slot */
    uint32_t *values; /* [capacity] */
    size_t count, capacity;
} IdMap;

static inline size_t id_map_slot(const IdMap *map, uint64_t key) {
    size_t slot = scramble(key) & (map->capacity - 1);
    while (map->keys[slot] != key && map->keys[slot] != NO_ID)
        slot = (slot + 1) & (map->capacity - 1);
    return slot;
}

/* Starts to load what a look-up of the key reads first. The map must not be empty. */
static inline void id_map_prefetch(const IdMap *map, uint64_t key) {
    __builtin_prefetch(&map->keys[scramble(key) & (map->capacity - 1)]);
}

/* NO_INDEX if the key is absent. */
static inline uint32_t id_map_get(const IdMap *map, uint64_t key) {
    if (map->count == 0) return NO_INDEX;
    size_t slot = id_map_slot(map, key);
    return map->keys[slot] == key ? map->values[slot] : NO_INDEX;
}

/* The key's value, added as NO_INDEX if absent, and valid until the next call; NULL on failure. */
uint32_t *id_map_entry(IdMap *map, uint64_t key, Error *error);

/* For a map that numbers its keys from 0 as they come. A key is new if it gets the former count. */
static inline bool id_map_number(IdMap *map, uint64_t key, uint32_t *number, Error *error) {
    uint32_t *entry = id_map_entry(map, key, error);
    if (!entry) return false;
    if (*entry == NO_INDEX) *entry = (uint32_t)map->count - 1;
    *number = *entry;
    return true;
}

void id_map_clear(IdMap *map);
void id_map_free(IdMap *map);

#endif

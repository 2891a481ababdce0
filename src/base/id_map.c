#include "src/base/id_map.h"

#include "src/base/memory.h"

#include <string.h>

static bool grow(IdMap *map, Error *error) {
    IdMap grown = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 64};
    if (!ALLOCATE_UNSET(grown.keys, grown.capacity, error) ||
        !ALLOCATE(grown.values, grown.capacity, error)) {
        deallocate(grown.keys);
        return false;
    }
    for (size_t old = 0; old < map->capacity; old++) {
        if (map->keys[old] == NO_ID) continue;
        size_t slot = id_map_slot(&grown, map->keys[old]);
        grown.keys[slot] = map->keys[old];
        grown.values[slot] = map->values[old];
    }
    IdMap outgrown = *map;
    *map = grown;
    id_map_free(&outgrown);
    return true;
}

uint32_t *id_map_entry(IdMap *map, uint64_t key, Error *error) {
    if (3 * map->count >= 2 * map->capacity && !grow(map, error)) return NULL;
    size_t slot = id_map_slot(map, key);
    if (map->keys[slot] == NO_ID) {
        map->keys[slot] = key;
        map->values[slot] = NO_INDEX;
        map->count++;
    }
    return &map->values[slot];
}

void id_map_clear(IdMap *map) {
    if (map->count) memset(map->keys, 0xff, map->capacity * sizeof *map->keys);
    map->count = 0;
}

void id_map_free(IdMap *map) {
    deallocate(map->keys);
    deallocate(map->values);
    *map = (IdMap){0};
}

#include "src/build/order/id_lookup.h"

static uint64_t bucket_of(const IdLookup *lookup, GlobalId id) {
    return (id_shard(id) * lookup->span + id_index(id)) >> lookup->shift;
}

bool id_lookup_build(IdLookup *lookup, const GlobalId *ids, uint32_t count, Error *error) {
    *lookup = (IdLookup){.ids = ids};
    if (count == 0) return true;
    for (uint32_t at = 0; at < count; at++)
        if (id_index(ids[at]) >= lookup->span) lookup->span = (uint64_t)id_index(ids[at]) + 1;
    while (bucket_of(lookup, ids[count - 1]) >= count)
        lookup->shift++;
    lookup->bucket_count = bucket_of(lookup, ids[count - 1]) + 1;
    if (!ALLOCATE(lookup->start, lookup->bucket_count + 1, error)) return false;
    uint64_t bucket = 0;
    for (uint32_t at = 0; at < count; at++)
        for (uint64_t own = bucket_of(lookup, ids[at]); bucket <= own; bucket++)
            lookup->start[bucket] = at;
    lookup->start[bucket] = count;
    return true;
}

void id_lookup_free(IdLookup *lookup) {
    deallocate(lookup->start);
    *lookup = (IdLookup){0};
}

uint32_t id_lookup_find(const IdLookup *lookup, GlobalId id) {
    uint64_t bucket = bucket_of(lookup, id);
    if (bucket >= lookup->bucket_count) return NO_INDEX;
    uint32_t low = lookup->start[bucket], high = lookup->start[bucket + 1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (lookup->ids[middle] == id) return middle;
        if (lookup->ids[middle] < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return NO_INDEX;
}

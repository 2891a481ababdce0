#include "src/build/order/directory.h"

static uint64_t bucket_of(const Directory *directory, GlobalId id) {
    return (id_shard(id) * directory->span + id_index(id)) >> directory->shift;
}

bool directory_build(Directory *directory, const GlobalId *ids, uint32_t count, Error *error) {
    *directory = (Directory){.ids = ids};
    if (count == 0) return true;
    for (uint32_t at = 0; at < count; at++)
        if (id_index(ids[at]) >= directory->span) directory->span = (uint64_t)id_index(ids[at]) + 1;
    while (bucket_of(directory, ids[count - 1]) >= count)
        directory->shift++;
    directory->bucket_count = bucket_of(directory, ids[count - 1]) + 1;
    if (!ALLOCATE(directory->start, directory->bucket_count + 1, error)) return false;
    uint64_t bucket = 0;
    for (uint32_t at = 0; at < count; at++)
        for (uint64_t own = bucket_of(directory, ids[at]); bucket <= own; bucket++)
            directory->start[bucket] = at;
    directory->start[bucket] = count;
    return true;
}

void directory_free(Directory *directory) {
    deallocate(directory->start);
    *directory = (Directory){0};
}

uint32_t directory_find(const Directory *directory, GlobalId id) {
    uint64_t bucket = bucket_of(directory, id);
    if (bucket >= directory->bucket_count) return NO_INDEX;
    uint32_t low = directory->start[bucket], high = directory->start[bucket + 1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (directory->ids[middle] == id) return middle;
        if (directory->ids[middle] < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return NO_INDEX;
}

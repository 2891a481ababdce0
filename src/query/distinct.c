#include "src/query/distinct.h"

#include "src/base/sort.h"

#include <string.h>

/* Up to here, comparing with each earlier one beats hashing or qsort. */
enum { FEW = 24 };

static size_t sort_distinct(BagId *members, size_t count) {
    if (count > FEW) sort_uint64(members, count);
    for (size_t next = 1; count <= FEW && next < count; next++) {
        BagId member = members[next];
        size_t at = next;
        for (; at > 0 && members[at - 1] > member; at--)
            members[at] = members[at - 1];
        members[at] = member;
    }
    size_t kept = 1;
    for (size_t at = 1; at < count; at++)
        if (members[at] != members[kept - 1]) members[kept++] = members[at];
    return kept;
}

static bool equals_group(const DistinctGroups *storage, size_t group, const BagId *members,
                         size_t count) {
    const size_t *first = &storage->first.items[group];
    const BagId *others = &storage->members.items[first[0]];
    return first[1] - first[0] == count && *others == *members &&
           memcmp(others, members, count * sizeof *members) == 0;
}

static bool find_repeat(DistinctGroups *storage, const BagId *members, size_t count, bool by_hash,
                        bool *repeated, Error *error) {
    size_t groups = storage->first.count - 1;
    *repeated = false;
    for (size_t group = 0; !by_hash && group < groups; group++)
        *repeated |= equals_group(storage, group, members, count);
    uint64_t hash = 0;
    for (size_t at = 0; by_hash && at < count; at++)
        hash = scramble(hash + members[at] + 1);
    for (; by_hash && !*repeated; hash += 2) {
        uint32_t *group = id_map_entry(&storage->group_of_hash, hash >> 1, error);
        if (!group) return false;
        if (*group == NO_INDEX) {
            *group = (uint32_t)groups;
            break;
        }
        *repeated = equals_group(storage, *group, members, count);
    }
    return true;
}

bool distinct_groups(DistinctGroups *storage, Groups *groups, Error *error) {
    if (!VECTOR_RESERVE(&storage->first, (size_t)groups->count + 1, error) ||
        !VECTOR_RESERVE(&storage->members, groups->first[groups->count], error))
        return false;
    id_map_clear(&storage->group_of_hash);
    storage->members.count = storage->first.items[0] = 0;
    storage->first.count = 1;
    for (uint32_t group = 0; group < groups->count; group++) {
        BagId *members = &storage->members.items[storage->members.count];
        size_t count = group_size(groups, group);
        bool repeated = false;
        memcpy(members, &groups->members[groups->first[group]], count * sizeof *members);
        count = sort_distinct(members, count);
        if (!find_repeat(storage, members, count, groups->count > FEW, &repeated, error))
            return false;
        if (repeated) continue;
        storage->members.count += count;
        storage->first.items[storage->first.count++] = storage->members.count;
    }
    *groups =
        (Groups){(uint32_t)storage->first.count - 1, storage->first.items, storage->members.items};
    return true;
}

void distinct_groups_free(DistinctGroups *storage) {
    deallocate(storage->first.items);
    deallocate(storage->members.items);
    id_map_free(&storage->group_of_hash);
}

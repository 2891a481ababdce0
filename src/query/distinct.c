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

/* The number of the stored group with these members, or else the number that they will get. */
static bool find_equal(DistinctGroups *storage, const BagId *members, size_t count, bool by_hash,
                       size_t *equal, Error *error) {
    size_t groups = storage->first.count - 1;
    if (!by_hash) {
        for (*equal = 0; *equal < groups && !equals_group(storage, *equal, members, count);)
            ++*equal;
        return true;
    }
    uint64_t hash = 0;
    for (size_t at = 0; at < count; at++)
        hash = scramble(hash + members[at] + 1);
    for (;; hash += 2) {
        uint32_t *group = id_map_entry(&storage->group_of_hash, hash >> 1, error);
        if (!group) return false;
        if (*group == NO_INDEX) *group = (uint32_t)groups;
        *equal = *group;
        if (*equal == groups || equals_group(storage, *equal, members, count)) return true;
    }
}

bool distinct_query(DistinctGroups *storage, Query *query, Error *error) {
    const Groups *groups = &query->groups;
    const Cost *prizes = query->objective.prizes;
    if (groups->count == 0) return true;
    if (!VECTOR_RESERVE(&storage->first, (size_t)groups->count + 1, error) ||
        !VECTOR_RESERVE(&storage->members, groups->first[groups->count], error) ||
        (prizes && !VECTOR_RESERVE(&storage->prizes, groups->count, error)))
        return false;
    id_map_clear(&storage->group_of_hash);
    storage->members.count = storage->first.items[0] = 0;
    storage->first.count = 1;
    for (uint32_t group = 0; group < groups->count; group++) {
        BagId *members = &storage->members.items[storage->members.count];
        size_t count = group_size(groups, group), equal = 0;
        memcpy(members, &groups->members[groups->first[group]], count * sizeof *members);
        count = sort_distinct(members, count);
        if (!find_equal(storage, members, count, groups->count > FEW, &equal, error)) return false;
        bool is_new = equal == storage->first.count - 1;
        if (prizes)
            storage->prizes.items[equal] =
                cost_add(prizes[group], is_new ? 0 : storage->prizes.items[equal]);
        if (!is_new) continue;
        storage->members.count += count;
        storage->first.items[storage->first.count++] = storage->members.count;
    }
    query->groups =
        (Groups){(uint32_t)storage->first.count - 1, storage->first.items, storage->members.items};
    if (prizes) query->objective.prizes = storage->prizes.items;
    return true;
}

void distinct_groups_free(DistinctGroups *storage) {
    deallocate(storage->first.items);
    deallocate(storage->members.items);
    deallocate(storage->prizes.items);
    id_map_free(&storage->group_of_hash);
}

#include "src/local/partition/demands.h"

static void mark_if_terminal(Demands *demands, const uint32_t *members, size_t count) {
    for (size_t at = 1; at < count; at++)
        if (members[at] != members[0]) return;
    if (count == 0 || demands->is_terminal[members[0]]) return;
    demands->is_terminal[members[0]] = true;
    demands->terminal_count++;
}

static void mark_if_open(Demands *demands, const uint32_t *members, size_t count) {
    for (size_t at = 0; at < count; at++)
        if (demands->is_terminal[members[at]]) return;
    if (demands->open_count++ >= MAX_OPEN_GROUPS) return;
    uint64_t bit = (uint64_t)1 << (demands->open_count - 1);
    demands->all_groups |= bit;
    for (size_t at = 0; at < count; at++)
        demands->groups[members[at]] |= bit;
}

bool demands_build(Demands *demands, const Instance *instance, Error *error) {
    *demands = (Demands){0};
    if (!ALLOCATE_ZEROED(demands->is_terminal, instance->vertex_count, error) ||
        !ALLOCATE_ZEROED(demands->groups, instance->vertex_count, error))
        return false;
    const uint32_t *first = instance->group_first.items, *members = instance->members.items;
    for (uint32_t group = 0; group < instance->group_count; group++)
        mark_if_terminal(demands, members + first[group], first[group + 1] - first[group]);
    for (uint32_t group = 0; group < instance->group_count; group++)
        mark_if_open(demands, members + first[group], first[group + 1] - first[group]);
    return true;
}

void demands_free(Demands *demands) {
    deallocate(demands->is_terminal);
    deallocate(demands->groups);
    *demands = (Demands){0};
}

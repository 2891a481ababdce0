#include "src/local/partition/requirements.h"

static void mark_if_terminal(Requirements *requirements, const uint32_t *members, size_t count) {
    for (size_t at = 1; at < count; at++)
        if (members[at] != members[0]) return;
    if (count == 0 || requirements->is_terminal[members[0]]) return;
    requirements->is_terminal[members[0]] = true;
    requirements->terminal_count++;
}

static void mark_if_open(Requirements *requirements, const uint32_t *members, size_t count) {
    for (size_t at = 0; at < count; at++)
        if (requirements->is_terminal[members[at]]) return;
    if (requirements->open_count++ >= MAX_OPEN_GROUPS) return;
    uint64_t bit = (uint64_t)1 << (requirements->open_count - 1);
    requirements->all_groups |= bit;
    for (size_t at = 0; at < count; at++)
        requirements->groups[members[at]] |= bit;
}

bool requirements_build(Requirements *requirements, const Instance *instance, Error *error) {
    *requirements = (Requirements){.costs = instance->vertex_costs};
    if ((instance->prizes &&
         !ALLOCATE_ZEROED(requirements->prizes, instance->vertex_count, error)) ||
        !ALLOCATE_ZEROED(requirements->is_terminal, instance->vertex_count, error) ||
        !ALLOCATE_ZEROED(requirements->groups, instance->vertex_count, error))
        return false;
    const uint32_t *first = instance->group_first.items, *members = instance->members.items;
    for (uint32_t group = 0; group < instance->group_count; group++) {
        if (instance_requires(instance, group)) {
            mark_if_terminal(requirements, members + first[group], first[group + 1] - first[group]);
        } else {
            requirements->prizes[members[first[group]]] += instance->prizes[group];
            requirements->total_prize += instance->prizes[group];
        }
    }
    for (uint32_t group = 0; group < instance->group_count; group++)
        if (instance_requires(instance, group))
            mark_if_open(requirements, members + first[group], first[group + 1] - first[group]);
    return true;
}

void requirements_free(Requirements *requirements) {
    deallocate(requirements->is_terminal);
    deallocate(requirements->groups);
    deallocate(requirements->prizes);
    *requirements = (Requirements){0};
}

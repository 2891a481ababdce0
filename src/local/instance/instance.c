#include "src/local/instance/instance.h"

bool instance_add_group(Instance *instance, const uint32_t *members, size_t count, Error *error) {
    if (instance->group_first.count == 0 && !VECTOR_PUSH(&instance->group_first, error, 0))
        return false;
    for (size_t at = 0; at < count; at++)
        if (!VECTOR_PUSH(&instance->members, error, members[at])) return false;
    if (!VECTOR_PUSH(&instance->group_first, error, (uint32_t)instance->members.count))
        return false;
    instance->group_count++;
    return true;
}

bool instance_is_plain(const Instance *instance) {
    for (size_t edge = 0; edge < instance->edges.count; edge++)
        if (instance->edges.items[edge].weight == 0) return false;
    return !instance->prizes && !instance->vertex_costs;
}

Cost instance_penalty(const Instance *instance, const bool *is_inside) {
    Cost penalty = 0;
    for (uint32_t vertex = 0; instance->vertex_costs && vertex < instance->vertex_count; vertex++)
        if (is_inside[vertex]) penalty = cost_add(penalty, instance->vertex_costs[vertex]);
    for (uint32_t group = 0; instance->prizes && group < instance->group_count; group++) {
        bool is_touched = false;
        FOR_MEMBERS (member, instance, group)
            is_touched |= is_inside[*member];
        if (!is_touched) penalty = cost_add(penalty, instance->prizes[group]);
    }
    return penalty;
}

void instance_free(Instance *instance) {
    deallocate(instance->prizes);
    deallocate(instance->vertex_costs);
    deallocate(instance->edges.items);
    deallocate(instance->group_first.items);
    deallocate(instance->members.items);
    *instance = (Instance){0};
}

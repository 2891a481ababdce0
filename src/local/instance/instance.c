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

void instance_free(Instance *instance) {
    deallocate(instance->edges.items);
    deallocate(instance->group_first.items);
    deallocate(instance->members.items);
    *instance = (Instance){0};
}

#include "src/build/order/forest.h"

bool forest_postorder(const uint32_t *parent, uint32_t count, uint32_t *position, Error *error) {
    uint32_t *below = position, *free_end, roots_end = count;
    if (!ALLOCATE(free_end, count, error)) return false;
    for (uint32_t node = 0; node < count; node++)
        below[node] = 0;
    for (uint32_t node = 0; node < count; node++)
        if (parent[node] != NO_INDEX) below[parent[node]] += below[node] + 1;
    /* Each subtree takes the last free positions of its parent's. */
    for (uint32_t node = count; node-- > 0;) {
        uint32_t *end = parent[node] == NO_INDEX ? &roots_end : &free_end[parent[node]];
        uint32_t size = below[node] + 1;
        position[node] = free_end[node] = *end - 1;
        *end -= size;
    }
    deallocate(free_end);
    return true;
}

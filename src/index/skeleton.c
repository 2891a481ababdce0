#include "src/index/skeleton.h"

bool skeleton_view(Skeleton *skeleton, const Shard *shard, Error *error) {
    const NodeRuns *runs = NULL;
    uint64_t stages = 0;
    Guard *guard = shard->guard;
    *skeleton = (Skeleton){.guard = guard};
    if (!SHARD_VIEW(shard, "skeleton/runs", runs, NULL, error) ||
        !SHARD_VIEW(shard, "skeleton/nodes", skeleton->nodes, NULL, error) ||
        !SHARD_VIEW(shard, "skeleton/bag", skeleton->bag, NULL, error) ||
        !SHARD_VIEW(shard, "skeleton/node_of_bag", skeleton->node_of_bag, NULL, error) ||
        !SHARD_VIEW(shard, "skeleton/head", skeleton->head, NULL, error) ||
        !shard_view_packed(shard, "skeleton/weight", &skeleton->weight, error) ||
        !SHARD_VIEW(shard, "skeleton/position", skeleton->position, NULL, error) ||
        !SHARD_VIEW(shard, "skeleton/ghost_first", skeleton->ghost_first, &stages, error) ||
        !SHARD_VIEW(shard, "skeleton/separator_end", skeleton->separator_end, NULL, error) ||
        !SHARD_VIEW(shard, "skeleton/first_mirror", skeleton->first_mirror, NULL, error) ||
        !shard_view_packed(shard, "skeleton/mirror", &skeleton->mirror, error) ||
        !SHARD_VIEW(shard, "skeleton/core_mirrors", skeleton->core_mirrors,
                    &skeleton->core_mirror_count, error) ||
        !SHARD_VIEW(shard, "skeleton/ghost_owner", skeleton->ghost_owner, NULL, error) ||
        !GUARD(guard, runs, 1, error) || !GUARD(guard, skeleton->ghost_first, stages, error) ||
        !GUARD(guard, skeleton->separator_end, stages, error))
        return false;
    skeleton->runs = *runs;
    return true;
}

bool skeleton_check_blocks(const Skeleton *skeleton, uint32_t node, Error *error) {
    Guard *guard = skeleton->guard;
    const Node *record = skeleton_node(skeleton, node);
    if (!GUARD(guard, record, 1, error)) return false;
    size_t first = record->first_arc, count = node_arc_count(record) + node_boundary_count(record);
    return GUARD(guard, &skeleton->bag[node - skeleton->runs.first_separator], 1, error) &&
           GUARD(guard, &skeleton->head[first], count, error) &&
           GUARD(guard, &skeleton->position[first], count, error) &&
           guard_check(guard, packed_address(skeleton->weight, first),
                       count * skeleton->weight.width, error);
}

bool skeleton_check_mirrors(const Skeleton *skeleton, uint32_t node, Error *error) {
    const uint32_t *first = &skeleton->first_mirror[node];
    return GUARD(skeleton->guard, first, 2, error) &&
           guard_check(skeleton->guard, packed_address(skeleton->mirror, first[0]),
                       (size_t)(first[1] - first[0]) * skeleton->mirror.width, error);
}

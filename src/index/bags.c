#include "src/index/bags.h"

#include "src/index/draft.h"

bool bags_view(Bags *bags, const Shard *shard, Error *error) {
    uint64_t count = 0, stage_rows = 0;
    *bags = (Bags){.shard = shard->id, .guard = shard->guard};
    if (!SHARD_VIEW(shard, ARRAY_STAGE_FIRST, bags->stage_first, &stage_rows, error) ||
        !SHARD_VIEW(shard, ARRAY_BAG_OF_VERTEX, bags->of_vertex, NULL, error) ||
        !SHARD_VIEW(shard, "bags/vertex", bags->vertex, &count, error) ||
        !SHARD_VIEW(shard, "bags/flags", bags->flags, NULL, error) ||
        !SHARD_VIEW(shard, "bags/first_arc", bags->first_arc, NULL, error) ||
        !SHARD_VIEW(shard, "bags/head", bags->head, NULL, error) ||
        !SHARD_VIEW(shard, "bags/weight", bags->weight, NULL, error) ||
        !SHARD_VIEW(shard, "bags/route", bags->route, NULL, error) ||
        !SHARD_VIEW(shard, "bags/strand", bags->chain, NULL, error) ||
        !SHARD_VIEW(shard, "bags/strand_edges", bags->chain_edges, NULL, error) ||
        !SHARD_VIEW(shard, "bags/remote", bags->remote, &bags->remote_count, error) ||
        !SHARD_VIEW(shard, "bags/displaced", bags->displaced, &bags->displaced_count, error))
        return false;
    bags->count = (uint32_t)count;
    bags->stage_count = (uint32_t)stage_rows - 1;
    return GUARD(bags->guard, bags->stage_first, stage_rows, error);
}

bool bags_check_blocks(const Bags *bags, uint32_t bag, Error *error) {
    Guard *guard = bags->guard;
    if (!GUARD(guard, &bags->vertex[bag], 1, error) || !GUARD(guard, &bags->flags[bag], 1, error) ||
        !GUARD(guard, &bags->first_arc[bag], 2, error))
        return false;
    uint64_t first = bags->first_arc[bag], count = bags_arc_count(bags, bag);
    if (!GUARD(guard, &bags->head[first], count, error) ||
        !GUARD(guard, &bags->weight[first], count, error) ||
        !GUARD(guard, &bags->route[first], count, error))
        return false;
    for (uint64_t arc = first; bags->remote_count && arc < first + count; arc++)
        if (!bags_check_ref(bags, bags->head[arc], error) ||
            !bags_check_ref(bags, bags->route[arc].via, error))
            return false;
    return true;
}

#include "src/index/index.h"

bool index_create(Index *index, const Team *team, uint32_t shard_total, Error *error) {
    *index = (Index){.range = shards_of_rank(team, team->rank, shard_total)};
    if (!ALLOCATE_ZEROED(index->shards, index->range.count, error)) return false;
    for (uint32_t local = 0; local < index->range.count; local++)
        index->shards[local].id = index->range.first + local;
    return true;
}

void index_free(Index *index) {
    for (uint32_t local = 0; index->shards && local < index->range.count; local++)
        shard_free(&index->shards[local]);
    deallocate(index->shards);
    facts_free(&index->facts);
    *index = (Index){0};
}

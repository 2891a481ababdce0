/* One rank's part of an index, while it is built or once it is open. */
#ifndef STEIN_INDEX_INDEX_H
#define STEIN_INDEX_INDEX_H

#include "src/index/facts.h"
#include "src/index/shard.h"
#include "src/team/team.h"

typedef struct {
    ShardRange range; /* all shards, where a rank answers whole queries as a team of one */
    Shard *shards;    /* [range.count] */
    Facts facts;
} Index;

/* Local: this rank's shards, without arrays. After a failure, index_free is still allowed. */
bool index_create(Index *index, const Team *team, uint32_t shard_total, Error *error);
void index_free(Index *index);

#endif

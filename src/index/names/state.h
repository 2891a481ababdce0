/* What the files behind names.h share. */
#ifndef STEIN_NAMES_STATE_H
#define STEIN_NAMES_STATE_H

#include "src/base/text_list.h"
#include "src/index/index.h"
#include "src/index/names/lexicon.h"

typedef VECTOR(GlobalId) Ids;

typedef struct Names {
    const Index *index;
    Team *team;
    ShardRange range;
    Lexicon *lexicons; /* [range.count] */
    bool iris;
    TextList prefixes; /* prefix, IRI, prefix, IRI, ... on every rank */

    /* Scratch, kept so that look-ups stop allocating. */
    Ids found, spelled;
    TextList spellings, phrase, text_words;
    VECTOR(Text) batch;
    Indices matches;
    Buffer outgoing, gathered;
} Names;

/* NULL if another rank serves the shard. */
static inline const Lexicon *names_lexicon(const Names *names, uint32_t shard) {
    return range_has_shard(names->range, shard) ? &names->lexicons[shard - names->range.first]
                                                : NULL;
}

#endif

/* The names, texts and keyword index of one shard: a view of its arrays (layout.h). A name
 * costs one hash look-up, and a phrase O(log) steps for each occurrence of its rarest word. */
#ifndef STEIN_NAMES_LEXICON_H
#define STEIN_NAMES_LEXICON_H

#include "src/index/names/stored.h"

typedef struct {
    uint32_t shard;
    Guard *guard;
    StoredDictionary names, words;
    StoredList texts, predicates, prefixes;
    const uint64_t *first_text, *first_posting, *postings;
    const uint8_t *is_label;
    uint64_t first_text_count, first_posting_count, posting_count;
    const BagId *bag_of_vertex;    /* [names] */
    const VertexId *vertex_of_bag; /* [bag_count] */
    uint64_t bag_count;
} Lexicon;

bool lexicon_view(Lexicon *lexicon, const Shard *shard, Error *error);

static inline bool lexicon_bag(const Lexicon *lexicon, uint32_t vertex, BagId *bag, Error *error) {
    if (vertex >= lexicon->names.list.count) return FAIL_DAMAGED(lexicon->guard, error);
    if (!GUARD(lexicon->guard, lexicon->bag_of_vertex + vertex, 1, error)) return false;
    *bag = lexicon->bag_of_vertex[vertex];
    return true;
}

/* A vertex's texts, and those of them that are labels, as numbers in `texts`. */
bool lexicon_texts(const Lexicon *lexicon, uint32_t vertex, OffsetRange *texts, Error *error);
bool lexicon_labels(const Lexicon *lexicon, uint32_t vertex, OffsetRange *labels, Error *error);

/* Replaces `vertices` by all, in ascending order, in which the words stand side by side. */
bool lexicon_match(const Lexicon *lexicon, const TextList *phrase, Indices *vertices, Error *error);

#endif

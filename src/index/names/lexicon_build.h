/* Builds the names, texts and keyword index of one shard (layout.h), in time linear in its text
 * but for sorting the texts of each vertex. */
#ifndef STEIN_NAMES_LEXICON_BUILD_H
#define STEIN_NAMES_LEXICON_BUILD_H

#include "src/index/names/dictionary.h"
#include "src/index/shard.h"

typedef struct {
    uint32_t vertex;
    bool is_label;
    uint8_t label_rank; /* of several labels, one of the lowest rank is shown */
} TextOwner;

/* Empty when zeroed. */
typedef struct {
    Dictionary names;
    TextList texts;           /* in any order, with repeats */
    VECTOR(TextOwner) owners; /* [texts] */
} LexiconDraft;

bool lexicon_add_text(LexiconDraft *draft, TextOwner owner, Text text, Error *error);

/* About the most memory that the draft takes, from now until it is stored. */
uint64_t lexicon_peak_bytes(const LexiconDraft *draft, bool iris);

/* Adds all arrays of layout.h but the predicates and prefixes, and empties the draft. */
bool lexicon_store(LexiconDraft *draft, bool iris, Shard *shard, Error *error);

void lexicon_draft_free(LexiconDraft *draft);

#endif

/* From keywords to their matches. Each shard searches the vertices whose names it holds, and one
 * round for each keyword gives every rank all matches. */
#ifndef STEIN_NAMES_KEYWORDS_H
#define STEIN_NAMES_KEYWORDS_H

#include "src/index/names/names.h"

/* Collective. The lookup is empty, with room for `count` meanings. With `best`, a keyword keeps
 * only its closest matches (closeness.h). */
bool look_up_keywords(Names *names, const Text *keywords, size_t count, bool best, Lookup *lookup,
                      Error *error);

#endif

/* Finds vertices by name, in one round and one hash look-up for each spelling. */
#ifndef STEIN_NAMES_SPELLINGS_H
#define STEIN_NAMES_SPELLINGS_H

#include "src/index/names/names.h"

/* Both are collective, and give NO_ID for a text that names no vertex. */

/* By the exact name. */
bool find_names(Names *names, const Text *texts, size_t count, BagId *bags, Error *error);
/* Also as an IRI in angle brackets, as a prefixed name, and with accents composed or not. */
bool find_spelled_names(Names *names, const Text *words, size_t count, BagId *bags, Error *error);

#endif

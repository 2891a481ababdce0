/* From the words that users write for terminals to vertices. A word is the first of these that
 * exists: a name; a group of names between commas; a label; a group of names and labels.
 *
 * Exact names take one round, other spellings a second, and labels a third. A label costs what a
 * keyword does, and a comparison for each match. */
#ifndef STEIN_NAMES_TERMINALS_H
#define STEIN_NAMES_TERMINALS_H

#include "src/index/names/names.h"

/* Collective. The lookup is empty, with room for `count` meanings. */
bool look_up_terminals(Names *names, const Text *words, size_t count, Lookup *lookup, Error *error);

#endif

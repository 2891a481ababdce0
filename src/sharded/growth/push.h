/* Moves fronts: pushes the labels of a subset along their arcs, in the order of the keys.
 *
 * Any order would give a right answer, since the bounds rest only on the least key that is left.
 * So labels are taken in batches, whose loads from memory overlap. An arc costs a look-up in a hash
 * table, and touches no page that belongs to its head. */
#ifndef STEIN_GROWTH_PUSH_H
#define STEIN_GROWTH_PUSH_H

#include "src/sharded/growth/search.h"

/* About how many arcs of a front have this key, which is at most its least. */
uint64_t front_volume(const Search *search, Subset subset, uint64_t key);

/* Pushes the arcs of the least key over all shards, and then up to `allowance` arcs in all whose
 * keys are below the subset's goal. Stops early at a label of all groups that costs `enough`, and
 * after a few million arcs. Posts to other shards, and adds the arcs taken to `*pushed`. */
bool push_front(Search *search, Subset subset, uint64_t allowance, Cost enough, uint64_t *pushed,
                Error *error);

/* Takes in what other shards have posted. Posts nothing itself. */
bool push_letters(Search *search, const LabelLetter *letters, size_t count, Error *error);

#endif

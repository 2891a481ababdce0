/* Local search by key-path exchange and key-vertex elimination, after Uchoa and Werneck. A key
 * vertex of a tree is one that may be a leaf, or has three edges or more, and a key path runs from
 * one key vertex to the next. One pass tries all such moves, in O(m log n). */
#ifndef STEIN_BOUNDED_KEY_PATHS_H
#define STEIN_BOUNDED_KEY_PATHS_H

#include "src/local/bounded/heuristics.h"

/* One pass over the current tree. It takes out each key path, and each inner key vertex that is no
 * terminal with its key paths, and keeps the change if shortest paths rejoin the parts for less. */
bool exchange_key_paths(Heuristics *heuristics);

#endif

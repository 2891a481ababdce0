/* The vertices that an unknown terminal most likely means: those whose name or label is the fewest
 * edits away or holds its words, and among these the ones with the most edges. It scans all names
 * and labels, and all edges if several vertices come near. */
#ifndef STEIN_NAMES_NEAR_VERTICES_H
#define STEIN_NAMES_NEAR_VERTICES_H

#include "src/index/names/names.h"

/* Collective. Gives up to `*count` vertices, the likeliest first, and sets their number. */
bool find_near_vertices(Names *names, Text word, BagId *bags, size_t *count, Error *error);

#endif

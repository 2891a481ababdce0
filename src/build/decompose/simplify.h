/* Finds what a sweep can do without: arcs that no shortest path needs, and subtrees in which no
 * tree needs to branch. */
#ifndef STEIN_DECOMPOSE_SIMPLIFY_H
#define STEIN_DECOMPOSE_SIMPLIFY_H

#include "src/build/decompose/worksheet.h"

/* Local. Fills `needed`, one flag an arc, and sets BAG_SKIPPABLE. Comes before the core is built.
 */
bool simplify_bags(Worksheet *sheet, bool *needed, Error *error);

#endif

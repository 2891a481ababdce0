/* A stable radix sort of items by cost, in one pass for each byte in which the keys differ. */
#ifndef STEIN_BASE_KEYED_SORT_H
#define STEIN_BASE_KEYED_SORT_H

#include "src/base/heap.h"
#include "src/base/memory.h"

typedef VECTOR(HeapEntry) KeyedItems;

/* By rising key; equal keys keep their order. Linear time. May grow the vector's capacity. */
bool keyed_sort(KeyedItems *items, Error *error);

#endif

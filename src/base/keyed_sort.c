#include "src/base/keyed_sort.h"

#include <string.h>

enum { SHORT_LIST = 48, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

static void sort_by_insertion(HeapEntry *items, size_t count) {
    for (size_t next = 1; next < count; next++) {
        HeapEntry moving = items[next];
        size_t at = next;
        for (; at > 0 && items[at - 1].key > moving.key; at--)
            items[at] = items[at - 1];
        items[at] = moving;
    }
}

static void sort_by_digit(const HeapEntry *from, HeapEntry *to, size_t count, unsigned shift) {
    size_t first[DIGITS + 1] = {0};
    for (size_t at = 0; at < count; at++)
        first[(from[at].key >> shift) % DIGITS + 1]++;
    for (size_t digit = 0; digit < DIGITS; digit++)
        first[digit + 1] += first[digit];
    for (size_t at = 0; at < count; at++)
        to[first[(from[at].key >> shift) % DIGITS]++] = from[at];
}

bool keyed_sort(KeyedItems *items, Error *error) {
    size_t count = items->count;
    if (count <= SHORT_LIST) {
        sort_by_insertion(items->items, count);
        return true;
    }
    if (!VECTOR_RESERVE(items, 2 * count, error)) return false;
    HeapEntry *from = items->items, *to = from + count;
    Cost varying = 0;
    for (size_t at = 0; at < count; at++)
        varying |= from[at].key ^ from[0].key;
    for (unsigned shift = 0; shift < 64; shift += DIGIT_BITS) {
        if ((varying >> shift) % DIGITS == 0) continue;
        sort_by_digit(from, to, count, shift);
        HeapEntry *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != items->items) memcpy(items->items, from, count * sizeof *from);
    return true;
}

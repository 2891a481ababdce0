/* A set of numbers below 256, as bits: the leaves of a piece of a tree. Each operation takes four
 * words. Empty when zeroed. */
#ifndef STEIN_BASE_SMALL_SET_H
#define STEIN_BASE_SMALL_SET_H

#include "src/base/types.h"

enum { SMALL_SET_WORDS = 4, SMALL_SET_LIMIT = 64 * SMALL_SET_WORDS };

typedef struct {
    uint64_t words[SMALL_SET_WORDS];
} SmallSet;

static inline void small_set_add(SmallSet *set, uint32_t member) {
    set->words[member / 64] |= (uint64_t)1 << member % 64;
}

static inline SmallSet small_set_union(const SmallSet *a, const SmallSet *b) {
    SmallSet both;
    for (uint32_t word = 0; word < SMALL_SET_WORDS; word++)
        both.words[word] = a->words[word] | b->words[word];
    return both;
}

static inline bool small_sets_meet(const SmallSet *a, const SmallSet *b) {
    uint64_t common = 0;
    for (uint32_t word = 0; word < SMALL_SET_WORDS; word++)
        common |= a->words[word] & b->words[word];
    return common != 0;
}

static inline bool small_sets_equal(const SmallSet *a, const SmallSet *b) {
    uint64_t different = 0;
    for (uint32_t word = 0; word < SMALL_SET_WORDS; word++)
        different |= a->words[word] ^ b->words[word];
    return different == 0;
}

static inline uint32_t lowest_bit(uint64_t bits) {
    return (uint32_t)__builtin_ctzll(bits);
}

/* Lists the members from word `first_word` on, ascending, and returns how many there are. */
static inline uint32_t small_set_list(const SmallSet *set, uint32_t first_word, uint8_t *list) {
    uint32_t count = 0;
    for (uint32_t word = first_word; word < SMALL_SET_WORDS; word++)
        for (uint64_t bits = set->words[word]; bits; bits &= bits - 1)
            list[count++] = (uint8_t)(64 * word + lowest_bit(bits));
    return count;
}

#endif

/* A set of up to 256 small numbers: the leaves of a piece of a tree. Empty when zeroed. */
#ifndef STEIN_BASE_SMALL_SET_H
#define STEIN_BASE_SMALL_SET_H

#include "src/base/types.h"

enum { MEMBER_WORDS = 4, MEMBER_LIMIT = 64 * MEMBER_WORDS };

typedef struct {
    uint64_t words[MEMBER_WORDS];
} Members;

static inline void members_add(Members *set, uint32_t member) {
    set->words[member / 64] |= (uint64_t)1 << member % 64;
}

static inline Members members_union(const Members *a, const Members *b) {
    Members both;
    for (uint32_t word = 0; word < MEMBER_WORDS; word++)
        both.words[word] = a->words[word] | b->words[word];
    return both;
}

static inline bool members_meet(const Members *a, const Members *b) {
    uint64_t common = 0;
    for (uint32_t word = 0; word < MEMBER_WORDS; word++)
        common |= a->words[word] & b->words[word];
    return common != 0;
}

static inline bool members_equal(const Members *a, const Members *b) {
    uint64_t different = 0;
    for (uint32_t word = 0; word < MEMBER_WORDS; word++)
        different |= a->words[word] ^ b->words[word];
    return different == 0;
}

static inline uint32_t lowest_bit(uint64_t bits) {
    return (uint32_t)__builtin_ctzll(bits);
}

/* Lists the members from word `first_word` on, ascending, and returns how many there are. */
static inline uint32_t members_list(const Members *set, uint32_t first_word, uint8_t *list) {
    uint32_t count = 0;
    for (uint32_t word = first_word; word < MEMBER_WORDS; word++)
        for (uint64_t bits = set->words[word]; bits; bits &= bits - 1)
            list[count++] = (uint8_t)(64 * word + lowest_bit(bits));
    return count;
}

#endif

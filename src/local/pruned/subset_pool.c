#include "src/local/pruned/subset_pool.h"

#include <string.h>

bool subset_pool_start(SubsetPool *subsets, uint32_t terminal_count, Error *error) {
    *subsets = (SubsetPool){.words = terminal_count / 64 + 1};
    if (!VECTOR_RESERVE(&subsets->bits, subsets->words, error)) return false;
    for (uint32_t terminal = 0; terminal < terminal_count; terminal++) {
        uint64_t *draft = subset_pool_draft(subsets);
        memset(draft, 0, subsets->words * sizeof *draft);
        draft[terminal / 64] = (uint64_t)1 << terminal % 64;
        if (subset_pool_add(subsets, error) == NO_INDEX) return false;
    }
    return true;
}

void subset_pool_complement_draft(const SubsetPool *subsets, uint32_t terminal_count) {
    uint64_t *draft = subset_pool_draft(subsets);
    for (uint32_t word = 0; word + 1 < subsets->words; word++)
        draft[word] = ~draft[word];
    draft[subsets->words - 1] ^= ((uint64_t)1 << terminal_count % 64) - 1;
}

/* The draft's number and its key in the map. One word is its own key, and never NO_ID, since its
 * top bit is unused. Several are hashed, and a subset whose key is taken tries the next. */
static uint32_t look_up(const SubsetPool *subsets, uint64_t *key) {
    const uint64_t *draft = subset_pool_draft(subsets);
    *key = draft[0];
    if (subsets->words == 1) return id_map_get(&subsets->numbers, *key);
    for (uint32_t word = 1; word < subsets->words; word++)
        *key = scramble(*key) ^ draft[word];
    for (*key = scramble(*key) >> 1;; ++*key) {
        uint32_t subset = id_map_get(&subsets->numbers, *key);
        if (subset == NO_INDEX ||
            memcmp(subset_bits(subsets, subset), draft, subsets->words * sizeof *draft) == 0)
            return subset;
    }
}

uint32_t subset_pool_find(const SubsetPool *subsets) {
    uint64_t key;
    return look_up(subsets, &key);
}

uint32_t subset_pool_add(SubsetPool *subsets, Error *error) {
    uint64_t key;
    uint32_t subset = look_up(subsets, &key);
    if (subset != NO_INDEX) return subset;
    if (!VECTOR_RESERVE(&subsets->bits, ((size_t)subsets->count + 2) * subsets->words, error))
        return NO_INDEX;
    uint32_t *entry = id_map_entry(&subsets->numbers, key, error);
    if (!entry) return NO_INDEX;
    *entry = subsets->count;
    return subsets->count++;
}

size_t subset_pool_bytes(const SubsetPool *subsets) {
    return subsets->bits.capacity * sizeof(uint64_t) +
           subsets->numbers.capacity * (sizeof(uint64_t) + sizeof(uint32_t));
}

void subset_pool_free(SubsetPool *subsets) {
    VECTOR_FREE(&subsets->bits);
    id_map_free(&subsets->numbers);
}

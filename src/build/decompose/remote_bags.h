/* Numbers the bags of other shards that one shard's edges name.
 *
 * A shard of a social graph names most of the core, and a hash table of that would cost a cache
 * miss an edge. So the bags that the input edges name are first marked in a bitmap of all bags, and
 * are then numbered by their rank in it, in ascending order. Those that shortcuts name later go
 * into a hash table, as all do where the bitmap would be large for the shard's share of the edges.
 */
#ifndef STEIN_DECOMPOSE_REMOTE_BAGS_H
#define STEIN_DECOMPOSE_REMOTE_BAGS_H

#include "src/base/hash_index.h"

/* 32 bags of the bitmap. */
typedef struct {
    uint32_t bits, marked_before;
} BitmapWord;

/* Empty, and without a bitmap, when zeroed. */
typedef struct {
    VECTOR(BagId) ids;
    const uint64_t *first_bit; /* [shards + 1] borrowed: how many bags the shards before have */
    uint32_t shards;
    BitmapWord *bitmap; /* NULL if there is none */
    size_t marked;      /* so many of the first ids are in the bitmap */
    HashIndex others;   /* the rest, by their position after those */
} RemoteBags;

/* Before any other call. Takes a bitmap unless that is large for so many edges. */
bool remote_bags_expect(RemoteBags *remote, const uint64_t *first_bit, uint32_t shards,
                        uint64_t edges, Error *error);

/* The bag's position in `ids`, to which it is added if it is new. Not between marking and sealing.
 */
bool remote_bags_find(RemoteBags *remote, BagId id, uint32_t *position, Error *error);

static inline uint32_t remote_bags_bit(const RemoteBags *remote, BagId id) {
    return (uint32_t)remote->first_bit[id_shard(id)] + id_index(id);
}

/* With a bitmap: marks the bag if it `is_remote`, which no branch could predict. */
static inline void remote_bags_mark(RemoteBags *remote, BagId id, bool is_remote) {
    uint32_t bit = remote_bags_bit(remote, id);
    remote->bitmap[bit / 32].bits |= (uint32_t)is_remote << bit % 32;
}

bool remote_bags_seal(RemoteBags *remote, Error *error);

/* Without a call, also on processors that lack the instruction. */
static inline uint32_t count_bits(uint32_t bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

/* Once the marks are sealed: the position in `ids` of a bag that is marked. */
static inline uint32_t remote_bags_marked_position(const RemoteBags *remote, BagId id) {
    uint32_t bit = remote_bags_bit(remote, id);
    BitmapWord word = remote->bitmap[bit / 32];
    return word.marked_before + count_bits(word.bits & ((1U << bit % 32) - 1));
}

/* Frees all but the ids, after which no bag can be looked up. */
void remote_bags_drop_lookup(RemoteBags *remote);

#endif

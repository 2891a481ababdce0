#include "src/build/decompose/remote_bags.h"

#include "src/base/random.h"

/* A bag takes a quarter of a byte in the bitmap, so this allows 16 bytes an edge: what the hash
 * table may take, which is slower. A bag's bit is numbered in 32 bits. */
enum { MOST_BAGS_AN_EDGE = 64, MOST_BAGS = INT32_MAX, LOOKAHEAD = 16 };

bool remote_bags_expect(RemoteBags *remote, const uint64_t *first_bit, uint32_t shards,
                        uint64_t edges, Error *error) {
    uint64_t bags = first_bit[shards];
    remote->first_bit = first_bit;
    remote->shards = shards;
    return shards == 1 || bags > count_min(MOST_BAGS_AN_EDGE * edges, MOST_BAGS) ||
           ALLOCATE_ZEROED(remote->bitmap, bags / 32 + 1, error);
}

bool remote_bags_seal(RemoteBags *remote, Error *error) {
    if (!remote->bitmap) return true;
    uint64_t words = remote->first_bit[remote->shards] / 32 + 1;
    for (uint64_t word = 0; word < words; word++) {
        remote->bitmap[word].marked_before = (uint32_t)remote->marked;
        remote->marked += count_bits(remote->bitmap[word].bits);
    }
    /* Shortcuts name a few more, which should not make the array move. */
    size_t slack =
        affordable_slack(remote->marked / 8 * sizeof(BagId), remote->marked * sizeof(BagId));
    if (!VECTOR_RESERVE(&remote->ids, remote->marked + slack / sizeof(BagId), error)) return false;
    uint32_t shard = 0;
    for (uint64_t word = 0; word < words; word++)
        for (uint32_t bits = remote->bitmap[word].bits; bits; bits &= bits - 1) {
            uint64_t bit = 32 * word + (uint32_t)__builtin_ctz(bits);
            while (bit >= remote->first_bit[shard + 1])
                shard++;
            remote->ids.items[remote->ids.count++] =
                id_make(shard, (uint32_t)(bit - remote->first_bit[shard]));
        }
    return true;
}

static bool grow_table(RemoteBags *remote, Error *error) {
    size_t count = remote->ids.count - remote->marked;
    if (!hash_index_reset(&remote->others, count_max(2 * count, 32), error)) return false;
    for (uint32_t at = 0; at < count; at++) {
        const BagId *id = &remote->ids.items[remote->marked + at];
        if (at + LOOKAHEAD < count) hash_index_prefetch(&remote->others, scramble(id[LOOKAHEAD]));
        hash_index_add(&remote->others, scramble(*id), at);
    }
    return true;
}

bool remote_bags_find(RemoteBags *remote, BagId id, uint32_t *position, Error *error) {
    if (remote->bitmap) {
        uint32_t bit = remote_bags_bit(remote, id);
        *position = remote_bags_marked_position(remote, id);
        if (remote->bitmap[bit / 32].bits >> bit % 32 & 1) return true;
    }
    size_t hashed = remote->ids.count - remote->marked;
    if (hashed == hash_index_room(&remote->others) && !grow_table(remote, error)) return false;
    HashProbe probe = hash_index_probe(&remote->others, scramble(id));
    for (uint32_t at; hash_probe_next(&probe, &at);) {
        *position = (uint32_t)remote->marked + at;
        if (remote->ids.items[*position] == id) return true;
    }
    *position = (uint32_t)remote->ids.count;
    if (!VECTOR_PUSH(&remote->ids, error, id)) return false;
    hash_probe_insert(&probe, (uint32_t)hashed);
    return true;
}

void remote_bags_drop_lookup(RemoteBags *remote) {
    deallocate(remote->bitmap);
    remote->bitmap = NULL;
    hash_index_free(&remote->others);
}

#include "src/build/sets/raise_order.h"

#include "src/base/hash_index.h"

/* What a bag tells its parent about its subtree. The parent's state is the highest of them. */
typedef enum {
    SUBTREE_COMPLETE,   /* no piece with more leaves can ever come from it */
    SUBTREE_INCOMPLETE, /* it has passed all pieces of this order, and may have larger ones */
    SUBTREE_BEHIND,     /* it has not passed all pieces of this order */
} SubtreeState;

/* For another bag: the state of a child, or an entry if that has members. */
typedef struct {
    uint32_t bag, state;
    SetEntry entry;
} Message;

typedef struct {
    Mail *mail;
    Joiner *joiner;
    HashIndex index; /* of one bag's new entries */
    uint32_t order;
    RaiseAllowance left; /* of the shard and the stage at hand */
    RaiseTotals totals;  /* of this rank, in the stage at hand */
} Pass;

bool shard_sets_create(ShardSets *sets, const Distances *distances, Error *error) {
    *sets = (ShardSets){.distances = distances};
    uint32_t count = distances->bags.count;
    if (distances->measured_count == 0) return true;
    if (!ALLOCATE_ZEROED(sets->sets.first, (size_t)count + 1, error) ||
        !ALLOCATE_ZEROED(sets->earlier.first, (size_t)count + 1, error) ||
        !ALLOCATE_ZEROED(sets->arrived, count, error) || !ALLOCATE(sets->order, count, error) ||
        !ALLOCATE(sets->below, count, error))
        return false;
    memset(sets->order, 2, count);
    return true;
}

void shard_sets_free(ShardSets *sets) {
    for (uint32_t bag = 0; sets->waiting && bag < sets->distances->bags.count; bag++)
        deallocate(sets->arrived[bag].items);
    deallocate(sets->arrived);
    deallocate(sets->sets.entries.items);
    deallocate(sets->sets.first);
    deallocate(sets->earlier.entries.items);
    deallocate(sets->earlier.first);
    deallocate(sets->order);
    deallocate(sets->below);
    *sets = (ShardSets){0};
}

static bool receive(ShardSets *shard, const Message *message, Error *error) {
    if (shard->below[message->bag] < message->state)
        shard->below[message->bag] = (uint8_t)message->state;
    if (message->entry.size == 0) return true;
    SetEntries *arrived = &shard->arrived[message->bag];
    shard->waiting++;
    return (arrived->count < arrived->capacity ||
            VECTOR_RESERVE(arrived, 2 * arrived->count + 1, error)) &&
           VECTOR_PUSH(arrived, error, message->entry);
}

static bool send(Pass *pass, ShardSets *shard, BagRef to, Message message, Error *error) {
    const Bags *bags = &shard->distances->bags;
    BagId id = bags_id(bags, to);
    message.bag = id_index(id);
    return to < bags->count ? receive(shard, &message, error)
                            : mail_post(pass->mail, id_shard(id), &message, sizeof message, error);
}

static uint64_t hash_members(const SetEntry *entry) {
    uint64_t hash = 0;
    for (uint32_t at = 0; at < entry->size; at++)
        hash = hash * 257 + entry->members[at];
    return scramble(hash);
}

/* Appends the cheapest arrival for each list of members. */
static bool merge_arrivals(HashIndex *index, const SetEntries *arrived, SetEntries *entries,
                           Error *error) {
    if (!hash_index_reset(index, arrived->count, error) ||
        !VECTOR_RESERVE(entries, entries->count + arrived->count, error))
        return false;
    SetEntry *merged = entries->items + entries->count;
    uint32_t count = 0;
    for (const SetEntry *entry = arrived->items; entry < arrived->items + arrived->count; entry++) {
        HashProbe probe = hash_index_probe(index, hash_members(entry));
        SetEntry *same = NULL;
        for (uint32_t at; !same && hash_probe_next(&probe, &at);)
            if (!memcmp(merged[at].members, entry->members, sizeof entry->members))
                same = &merged[at];
        if (!same) {
            hash_probe_insert(&probe, count);
            merged[count++] = *entry;
        } else if (entry->cost < same->cost) {
            *same = *entry;
        }
    }
    entries->count += count;
    return true;
}

static bool carry_over(ShardSets *shard, uint32_t bag, Error *error) {
    const SetList *earlier = &shard->earlier;
    for (uint32_t at = earlier->first[bag]; at < earlier->first[bag + 1]; at++)
        if (!VECTOR_PUSH(&shard->sets.entries, error, earlier->entries.items[at])) return false;
    return true;
}

/* Gives the bag the new order if all below have passed their pieces, and there is room for them. */
static bool finish_set(Pass *pass, ShardSets *shard, uint32_t bag, SubtreeState *state,
                       Error *error) {
    SetEntries *entries = &shard->sets.entries, *arrived = &shard->arrived[bag];
    *state = shard->order[bag] < pass->order - 1 ? SUBTREE_BEHIND : shard->below[bag];
    if (!carry_over(shard, bag, error)) return false;
    size_t before = entries->count;
    if (arrived->count) {
        if (*state != SUBTREE_BEHIND && !merge_arrivals(&pass->index, arrived, entries, error))
            return false;
        shard->waiting -= arrived->count;
        VECTOR_FREE(arrived);
    }
    if (entries->count - before > pass->left.entries) {
        entries->count = before;
        *state = SUBTREE_BEHIND;
        pass->totals.refused++;
    }
    if (*state == SUBTREE_BEHIND) return true;
    shard->order[bag] = (uint8_t)(*state == SUBTREE_COMPLETE ? SETS_ANY_ORDER : pass->order);
    pass->totals.incomplete += *state == SUBTREE_INCOMPLETE;
    pass->left.entries -= entries->count - before;
    pass->totals.entries += entries->count - before;
    return true;
}

static bool join_and_pass(Pass *pass, ShardSets *shard, uint32_t bag, SubtreeState *state,
                          Error *error) {
    const SetEntries *entries = &shard->sets.entries;
    uint64_t held = entries->count + shard->earlier.entries.count + shard->waiting;
    JoinTask task = {pass->order, pass->left.work, left_after(pass->left.held, held)};
    EntryRun set = {entries->items + shard->sets.first[bag],
                    entries->count - shard->sets.first[bag]};
    Joined joined = {0};
    if (task.work_limit &&
        !join_bag(pass->joiner, shard->distances, bag, set, &task, &joined, error))
        return false;
    pass->left.work = left_after(pass->left.work, joined.work);
    pass->totals.work += joined.work;
    if (!joined.finished) {
        *state = SUBTREE_BEHIND;
        pass->totals.refused++;
        return true;
    }
    if (joined.may_have_larger) *state = SUBTREE_INCOMPLETE;
    for (size_t at = 0; at < joined.count; at++) {
        const NewEntry *passed = &joined.entries[at];
        if (passed->bag >= shard->distances->bags.count && pass->left.held) pass->left.held--;
        if (!send(pass, shard, passed->bag, (Message){.entry = passed->entry}, error)) return false;
    }
    return true;
}

static bool raise_bag(Pass *pass, ShardSets *shard, uint32_t bag, Error *error) {
    const Distances *distances = shard->distances;
    const Bags *bags = &distances->bags;
    uint32_t width = bags_arc_count(bags, bag);
    SubtreeState state = SUBTREE_BEHIND;
    if (distances->measured[bag]) {
        if (!finish_set(pass, shard, bag, &state, error)) return false;
        if (state != SUBTREE_BEHIND && width >= pass->order &&
            !join_and_pass(pass, shard, bag, &state, error))
            return false;
    }
    if (shard->order) shard->sets.first[bag + 1] = (uint32_t)shard->sets.entries.count;
    if (width == 0 || state == SUBTREE_COMPLETE) return true;
    BagRef parent = bags->head[bags->first_arc[bag]];
    return !distances_have(distances, parent) ||
           send(pass, shard, parent, (Message){.state = state}, error);
}

/* Counts the shards that have bags in the stage: they share its allowance. */
static bool count_busy(const ShardSets *all, Mail *mail, uint32_t stage, uint64_t *busy,
                       Error *error) {
    *busy = 0;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        const uint32_t *first = all[local].distances->bags.stage_first + stage;
        *busy += all[local].order && first[1] > first[0];
    }
    return team_sum(mail->team, busy, 1, error);
}

static bool raise_stage(Pass *pass, ShardSets *all, uint32_t stage, RaiseAllowance left,
                        Error *error) {
    Mail *mail = pass->mail;
    uint64_t busy;
    if (!count_busy(all, mail, stage, &busy, error)) return false;
    /* Shards differ in their work, and a little too much of it harms nobody. */
    if (busy > 2) left.work = left.work / busy * 2;
    if (busy > 1) left.entries /= busy;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        const uint32_t *first = all[local].distances->bags.stage_first + stage;
        pass->left = left;
        for (uint32_t bag = first[0]; bag < first[1]; bag++)
            if (!raise_bag(pass, &all[local], bag, error)) return false;
    }
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const Message *messages = mail_records(mail, local, sizeof *messages, &count);
        for (size_t at = 0; at < count; at++)
            if (!receive(&all[local], &messages[at], error)) return false;
    }
    return true;
}

static bool add_totals(RaiseTotals *total, const RaiseTotals *own, Team *team, Error *error) {
    uint64_t sums[] = {own->work, own->entries, own->incomplete, own->refused};
    if (!team_sum(team, sums, sizeof sums / sizeof *sums, error)) return false;
    *total = (RaiseTotals){total->work + sums[0], total->entries + sums[1],
                           total->incomplete + sums[2], total->refused + sums[3]};
    return true;
}

static bool begin_pass(ShardSets *shard, Error *error) {
    if (!shard->order) return true;
    SetList unused = shard->earlier;
    shard->earlier = shard->sets;
    shard->sets = unused;
    memset(shard->below, SUBTREE_COMPLETE, shard->distances->bags.count);
    return VECTOR_RESERVE(&shard->sets.entries, shard->earlier.entries.count, error);
}

/* The last stage, the core, has no entries. */
static void end_pass(ShardSets *shard) {
    const Bags *bags = &shard->distances->bags;
    if (!shard->order) return;
    for (uint32_t bag = bags->stage_first[bags->stage_count - 1]; bag < bags->count; bag++)
        shard->sets.first[bag + 1] = (uint32_t)shard->sets.entries.count;
    VECTOR_FREE(&shard->earlier.entries);
}

bool sets_raise_order(ShardSets *all, Mail *mail, uint32_t order, const RaiseAllowance *allowance,
                      RaiseTotals *totals, Error *error) {
    *totals = (RaiseTotals){0};
    uint64_t stage_count = mail->shards.count ? all->distances->bags.stage_count : 0;
    Pass pass = {.mail = mail, .joiner = joiner_create(error), .order = order};
    bool ok = pass.joiner && team_max(mail->team, &stage_count, 1, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = begin_pass(&all[local], error);
    for (uint32_t stage = 0; ok && stage + 1 < stage_count; stage++) {
        RaiseAllowance left = {left_after(allowance->work, totals->work),
                               allowance->entries - totals->entries, allowance->held};
        pass.totals = (RaiseTotals){0};
        ok = raise_stage(&pass, all, stage, left, error) &&
             add_totals(totals, &pass.totals, mail->team, error);
    }
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        end_pass(&all[local]);
    joiner_destroy(pass.joiner);
    hash_index_free(&pass.index);
    return ok;
}

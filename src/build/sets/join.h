/* The join at one bag v: the pieces that its arcs and entries form when they meet at v, less those
 * that another way of joining the same leaves can replace (see sets.h). */
#ifndef STEIN_SETS_JOIN_H
#define STEIN_SETS_JOIN_H

#include "src/build/sets/distances.h"
#include "src/index/sets.h"

typedef struct {
    const SetEntry *items;
    size_t count;
} EntryRun;

/* A new piece, as an entry of its first leaf. */
typedef struct {
    BagRef bag;
    SetEntry entry;
} PassedEntry;

typedef struct {
    const PassedEntry *entries; /* valid until the next join */
    size_t count;
    uint64_t work;   /* steps taken, of about a nanosecond */
    bool finished;   /* false if the work or the room ran out */
    bool could_grow; /* the bag has neighbours enough for pieces with more leaves */
} Joined;

typedef struct {
    uint32_t leaves; /* of each piece; the set must be of this order, and at least 3 */
    uint64_t work_limit, entry_limit;
} JoinTask;

typedef struct Joiner Joiner;

Joiner *joiner_create(Error *error);
void joiner_destroy(Joiner *joiner);

/* For a measured bag, whose `set` ascends in size. */
bool join_bag(Joiner *joiner, const Distances *distances, uint32_t bag, EntryRun set,
              const JoinTask *task, Joined *joined, Error *error);

#endif

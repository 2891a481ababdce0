/* The join at one bag v (the paper's STVS): the pieces with a given number of leaves that disjoint
 * arcs and entries of v form, less those that another tree on the same leaves can replace (see
 * src/index/sets.h). With p arcs and entries and l leaves it tries at most p^l unions, and far
 * fewer once the pairs that exclude each other are known. */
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
} NewEntry;

typedef struct {
    const NewEntry *entries; /* valid until the next join */
    size_t count;
    uint64_t work;        /* steps taken, of about a nanosecond */
    bool finished;        /* false if the work or the room ran out */
    bool may_have_larger; /* the bag has enough neighbours for pieces with more leaves */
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

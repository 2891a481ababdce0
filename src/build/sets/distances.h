/* The distance in the whole graph between the ends of each arc, found from the roots down in
 * O(w^2) steps for a bag of width w. These show which pieces a Steiner set can do without.
 *
 * A bag is measured unless it, or a bag above it, is in the core or wider than SETS_MAX_WIDTH. No
 * climb can pass such a bag, so nothing is spent on what lies below it. */
#ifndef STEIN_SETS_DISTANCES_H
#define STEIN_SETS_DISTANCES_H

#include "src/base/id_map.h"
#include "src/index/bags.h"
#include "src/team/mail.h"

typedef struct {
    uint64_t first;
    uint32_t count;
    bool measured;
} RemoteRow;

/* One shard's distances, with a copy of those of the remote bags that it names. */
typedef struct {
    Bags bags;
    uint32_t measured_count;
    uint8_t *measured;      /* [bags.count] */
    Cost *distance;         /* [arcs] */
    uint8_t *spare;         /* [arcs] as in sets.h */
    RemoteRow *remote_rows; /* [bags.remote_count] */
    Indices remote_head;    /* NO_INDEX for a bag that this shard does not name */
    VECTOR(Cost) remote_distance;
    IdMap ref_of_remote;
} Distances;

/* A measured bag's arcs. Those of a vertex of up(v) include all later ones of up(v), in order. */
typedef struct {
    const BagRef *head;
    const Cost *distance;
    uint32_t count;
} DistanceRow;

/* Collective. `all` has one item for each of the mail's shards, zeroed but for `bags`. */
bool distances_measure(Distances *all, Mail *mail, Error *error);
void distances_free(Distances *distances);

static inline bool distances_have(const Distances *distances, BagRef bag) {
    uint32_t count = distances->bags.count;
    return bag < count ? distances->measured[bag] : distances->remote_rows[bag - count].measured;
}

static inline DistanceRow distances_row(const Distances *distances, BagRef bag) {
    const Bags *bags = &distances->bags;
    if (bag < bags->count)
        return (DistanceRow){bags->head + bags->first_arc[bag],
                             distances->distance + bags->first_arc[bag], bags_arc_count(bags, bag)};
    const RemoteRow *row = &distances->remote_rows[bag - bags->count];
    return (DistanceRow){distances->remote_head.items + row->first,
                         distances->remote_distance.items + row->first, row->count};
}

#endif

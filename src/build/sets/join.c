#include "src/build/sets/join.h"

#include "src/base/small_set.h"

/* An arc or an entry of the bag. Its members are numbered among the neighbours in use. */
typedef struct {
    SmallSet members;
    SmallSet excluded; /* no part that it is joined with may have one of these */
    Cost cost;
    uint32_t size;
} JoinPart;

struct Joiner {
    /* The vertices of up(v) that some part has as a leaf. v itself takes the number `count`. */
    uint32_t count;
    BagRef neighbour[SMALL_SET_LIMIT];
    uint8_t position[SMALL_SET_LIMIT];  /* among the arcs of v */
    uint8_t number_at[SMALL_SET_LIMIT]; /* the inverse */
    uint32_t arc_count;
    uint8_t by_arc[SMALL_SET_LIMIT]; /* the numbers, those with an arc that is not spare first */
    /* Both have count + 1 columns. For a < b, `place` is where b is among the arcs of a. */
    Cost distance[SMALL_SET_LIMIT * SMALL_SET_LIMIT];
    uint8_t place[SMALL_SET_LIMIT * SMALL_SET_LIMIT];

    VECTOR(JoinPart) parts; /* ascending in size */
    Indices choices; /* a row for each depth of the search: the parts that can still be added */
    VECTOR(NewEntry) passed;
    BagId via;
    JoinTask task;
    uint64_t work;
};

Joiner *joiner_create(Error *error) {
    return allocate_zeroed(1, sizeof(Joiner), error);
}

void joiner_destroy(Joiner *joiner) {
    if (!joiner) return;
    deallocate(joiner->parts.items);
    deallocate(joiner->choices.items);
    deallocate(joiner->passed.items);
    deallocate(joiner);
}

static size_t cell(const Joiner *joiner, uint32_t a, uint32_t b) {
    return (size_t)a * (joiner->count + 1) + b;
}

static const Cost *distances_from(const Joiner *joiner, uint32_t a) {
    return joiner->distance + cell(joiner, a, 0);
}

static void find_neighbours(Joiner *joiner, const Distances *distances, uint32_t bag,
                            EntryRun set) {
    DistanceRow row = distances_row(distances, bag);
    const uint8_t *spare = distances->spare + distances->bags.first_arc[bag];
    SmallSet used = {0};
    for (uint32_t at = 0; at < row.count; at++)
        if (!spare[at]) small_set_add(&used, at);
    for (size_t at = 0; at < set.count; at++)
        for (uint32_t member = 0; member < set.items[at].size; member++)
            small_set_add(&used, set.items[at].members[member]);
    joiner->count = small_set_list(&used, 0, joiner->position);
    for (uint32_t a = 0; a < joiner->count; a++) {
        joiner->neighbour[a] = row.head[joiner->position[a]];
        joiner->number_at[joiner->position[a]] = (uint8_t)a;
    }
    joiner->arc_count = 0;
    for (uint32_t a = 0, others = joiner->count; a < joiner->count; a++)
        joiner->by_arc[spare[joiner->position[a]] ? --others : joiner->arc_count++] = (uint8_t)a;
    joiner->work += row.count + 4 * set.count;
}

static void set_distance(Joiner *joiner, uint32_t a, uint32_t b, Cost distance) {
    joiner->distance[cell(joiner, a, b)] = joiner->distance[cell(joiner, b, a)] = distance;
}

static void gather_distances(Joiner *joiner, const Distances *distances, uint32_t bag) {
    const Cost *from_centre = distances_row(distances, bag).distance;
    for (uint32_t a = 0; a < joiner->count; a++) {
        set_distance(joiner, a, a, 0);
        set_distance(joiner, a, joiner->count, from_centre[joiner->position[a]]);
        DistanceRow row = distances_row(distances, joiner->neighbour[a]);
        for (uint32_t at = 0, b = a + 1; b < joiner->count && at < row.count; at++) {
            if (row.head[at] != joiner->neighbour[b]) continue;
            joiner->place[cell(joiner, a, b)] = (uint8_t)at;
            set_distance(joiner, a, b++, row.distance[at]);
        }
        joiner->work += row.count + joiner->count;
    }
}

/* The least spanning tree of two or more vertices, by Prim's method. */
static Cost spanning_cost(Joiner *joiner, const uint8_t *vertices, uint32_t count) {
    const Cost *from_first = distances_from(joiner, vertices[0]);
    if (count == 2) return from_first[vertices[1]];
    if (count == 3) {
        Cost a = from_first[vertices[1]], b = from_first[vertices[2]];
        Cost c = distances_from(joiner, vertices[1])[vertices[2]];
        return cost_add(cost_min(a, b), cost_min(cost_max(a, b), c));
    }
    uint8_t outside[SETS_MAX_ORDER];
    Cost reach[SETS_MAX_ORDER], total = 0;
    uint32_t left = count - 1, newest = vertices[left];
    for (uint32_t at = 0; at < left; at++) {
        outside[at] = vertices[at];
        reach[at] = COST_INFINITE;
    }
    while (left) {
        const Cost *from_newest = distances_from(joiner, newest);
        uint32_t nearest = 0;
        for (uint32_t at = 0; at < left; at++) {
            reach[at] = cost_min(reach[at], from_newest[outside[at]]);
            if (reach[at] < reach[nearest]) nearest = at;
        }
        total = cost_add(total, reach[nearest]);
        newest = outside[nearest];
        left--;
        outside[nearest] = outside[left];
        reach[nearest] = reach[left];
    }
    joiner->work += 2 * count * count;
    return total;
}

/* A lower bound on what is saved if the part need not reach one of its leaves. */
static Cost saving_without(Joiner *joiner, const JoinPart *part, uint8_t *leaves,
                           uint32_t dropped) {
    uint8_t kept = leaves[dropped];
    leaves[dropped] = leaves[part->size];
    Cost rest = spanning_cost(joiner, leaves, part->size);
    leaves[dropped] = kept;
    return part->cost - cost_min(part->cost, rest);
}

/* Lists a part, and the vertices b that it excludes. If b is in the tree too, the part could drop
 * its leaf a, or v, and attach a to b instead. So b is excluded if d(a, b) <= the saving. */
static bool add_part(Joiner *joiner, const uint8_t *positions, uint32_t size, Cost cost,
                     Error *error) {
    JoinPart part = {.cost = cost, .size = size};
    uint8_t leaves[SETS_MAX_ORDER];
    for (uint32_t at = 0; at < size; at++)
        small_set_add(&part.members, leaves[at] = joiner->number_at[positions[at]]);
    leaves[size] = (uint8_t)joiner->count;
    Cost without_centre = size > 1 ? saving_without(joiner, &part, leaves, size) : cost;
    /* A part that lacks just one leaf is only ever joined with an arc. */
    uint32_t partners = size + 1 == joiner->task.leaves ? joiner->arc_count : joiner->count;
    for (uint32_t at = 0; at < size; at++) {
        Cost saving =
            size > 1 ? cost_max(without_centre, saving_without(joiner, &part, leaves, at)) : cost;
        const Cost *from_leaf = distances_from(joiner, leaves[at]);
        uint64_t low_word = 0;
        for (uint32_t partner = 0; partner < partners; partner++) {
            uint32_t b = joiner->by_arc[partner];
            if (b < 64) {
                low_word |= (uint64_t)(from_leaf[b] <= saving) << b;
            } else if (from_leaf[b] <= saving) {
                small_set_add(&part.excluded, b);
            }
        }
        part.excluded.words[0] |= low_word;
    }
    joiner->work += size * partners + 20;
    return VECTOR_PUSH(&joiner->parts, error, part);
}

static bool list_parts(Joiner *joiner, const Distances *distances, uint32_t bag, EntryRun set,
                       Error *error) {
    uint64_t first = distances->bags.first_arc[bag];
    joiner->parts.count = 0;
    for (uint32_t at = 0; at < joiner->arc_count; at++) {
        const uint8_t *position = &joiner->position[joiner->by_arc[at]];
        if (!add_part(joiner, position, 1, distances->bags.weight[first + *position], error))
            return false;
    }
    for (size_t at = 0; at < set.count; at++) {
        const SetEntry *entry = &set.items[at];
        if (!add_part(joiner, entry->members, entry->size, entry->cost, error)) return false;
    }
    return true;
}

static bool star_is_as_cheap(Joiner *joiner, const uint8_t *leaves, Cost cost) {
    const Cost *a = distances_from(joiner, leaves[0]), *b = distances_from(joiner, leaves[1]),
               *c = distances_from(joiner, leaves[2]);
    joiner->work += joiner->count;
    for (uint32_t centre = 0; centre < joiner->count; centre++)
        if (a[centre] + b[centre] + c[centre] <= cost) return true;
    return false;
}

/* Trying other centres for more than three leaves costs far more than it saves. */
static bool is_replaceable(Joiner *joiner, const uint8_t *leaves, uint32_t count, Cost cost) {
    return spanning_cost(joiner, leaves, count) <= cost ||
           (count == 3 && star_is_as_cheap(joiner, leaves, cost));
}

static bool pass_piece(Joiner *joiner, const SmallSet *members, Cost cost, Error *error) {
    uint8_t leaves[SETS_MAX_ORDER] = {0};
    uint32_t count = small_set_list(members, 0, leaves);
    joiner->work += 20;
    if (cost >= COST_INFINITE || is_replaceable(joiner, leaves, count, cost)) return true;
    NewEntry passed = {joiner->neighbour[leaves[0]],
                       {.cost = cost, .via = joiner->via, .size = (uint8_t)(count - 1)}};
    for (uint32_t at = 1; at < count; at++)
        passed.entry.members[at - 1] = joiner->place[cell(joiner, leaves[0], leaves[at])];
    joiner->work += 60;
    return VECTOR_PUSH(&joiner->passed, error, passed);
}

static bool is_within_limits(const Joiner *joiner) {
    return joiner->work <= joiner->task.work_limit &&
           joiner->passed.count <= joiner->task.entry_limit;
}

/* Adds each of `choices` to `chosen` in turn, and then only parts before it, so that each union is
 * met once. The depth is at most SETS_MAX_ORDER. */
static bool extend(Joiner *joiner, const JoinPart *chosen, uint32_t *choices, size_t count,
                   Error *error) {
    const JoinPart *parts = joiner->parts.items;
    uint32_t *next = choices + joiner->parts.count;
    for (size_t at = 0; at < count && is_within_limits(joiner); at++) {
        const JoinPart *part = &parts[choices[at]];
        JoinPart both = {.members = small_set_union(&chosen->members, &part->members),
                         .cost = cost_add(chosen->cost, part->cost),
                         .size = chosen->size + part->size};
        uint32_t missing = joiner->task.leaves - both.size;
        if (missing == 0) {
            if (!pass_piece(joiner, &both.members, both.cost, error)) return false;
            continue;
        }
        size_t kept = 0, tried = 0;
        for (; tried < at && parts[choices[tried]].size <= missing; tried++) {
            const JoinPart *other = &parts[choices[tried]];
            next[kept] = choices[tried];
            kept += !small_sets_meet(&part->excluded, &other->members) &&
                    !small_sets_meet(&other->excluded, &part->members);
        }
        joiner->work += 3 * tried + 10;
        if (kept && !extend(joiner, &both, next, kept, error)) return false;
    }
    return true;
}

static bool join_parts(Joiner *joiner, Error *error) {
    size_t count = joiner->parts.count;
    if (!VECTOR_RESERVE(&joiner->choices, count * (joiner->task.leaves + 1), error)) return false;
    for (uint32_t at = 0; at < count; at++)
        joiner->choices.items[at] = at;
    return extend(joiner, &(JoinPart){0}, joiner->choices.items, count, error);
}

bool join_bag(Joiner *joiner, const Distances *distances, uint32_t bag, EntryRun set,
              const JoinTask *task, Joined *joined, Error *error) {
    joiner->task = *task;
    joiner->via = id_make(distances->bags.shard, bag);
    joiner->work = joiner->passed.count = 0;
    find_neighbours(joiner, distances, bag, set);
    if (joiner->count >= task->leaves) {
        gather_distances(joiner, distances, bag);
        if (!list_parts(joiner, distances, bag, set, error) || !join_parts(joiner, error))
            return false;
    }
    *joined = (Joined){joiner->passed.items, joiner->passed.count, joiner->work,
                       is_within_limits(joiner), joiner->count > task->leaves};
    return true;
}

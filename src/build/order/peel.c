/* Peels the graph in turns, each of which eliminates an independent set of vertices.
 *
 * A vertex may go if each of its neighbours is adjacent to all the others but at most one, for then
 * no degree rises. That holds for every vertex of degree at most 2, and for simplicial ones. Where
 * two candidates are neighbours, the lower degree wins, and then a hash. So a pass over the queue
 * takes a fixed share of any path or tree, whose height comes out logarithmic. */
#include "src/base/random.h"
#include "src/build/order/ordering.h"

#include <inttypes.h>

enum {
    ALWAYS_SAFE_DEGREE = 2,
    DEGREE_LIMIT = 32,
    LOOKAHEAD = 8,
    SAMPLE = 3, /* neighbours in the quick first test */
    /* A strip can be peeled from its ends only, to linear height. So passes that take less than
     * this part of the graph are counted, and only so many are allowed. */
    SLOW_SHARE = 16,
    SLOW_CHAIN_PASSES = 8,
    SLOW_CLIQUE_PASSES = 16,
    /* A vertex that carries more than this part of a shard's share stays, so that separators can
     * divide a large tree among the shards. */
    HEAVY_SHARE = 16,
};

enum { QUEUED = 1, CANDIDATE = 2, OUTRANKED = 4, UNSAFE = 8 };

/* From a candidate to a neighbour, with some or all of its other neighbours. */
typedef struct {
    uint32_t to;
    uint32_t count; /* of `others` */
    GlobalId from;
    uint64_t mass; /* the neighbour's share, when the candidate is eliminated */
    GlobalId others[];
} NeighbourList;

typedef struct {
    uint32_t to, degree;
    GlobalId from;
} Claim;

typedef struct {
    ShardGraph *graph;
    HomeVertices *home;
    uint8_t *marks;      /* [vertices] */
    Indices queue, next; /* this pass and the one after */
    size_t taken;        /* from `queue` */
    Indices candidates;
} Peeler;

typedef struct {
    Ordering *ordering;
    Mail *mail;
    Peeler *peelers; /* [shards.count] */
    uint32_t degree_limit;
    uint64_t mass_limit, remaining;
} Peel;

/* One shard's side of a round, before or after the delivery. */
typedef bool (*Post)(Peel *peel, Peeler *peeler, uint32_t candidate, Error *error);
typedef bool (*Read)(Peel *peel, Peeler *peeler, const Buffer *inbox, Error *error);

static bool may_go(const Peel *peel, const ShardGraph *graph, uint32_t vertex) {
    return graph->rows[vertex].degree <= peel->degree_limit && graph->mass[vertex] != 0 &&
           graph->mass[vertex] <= peel->mass_limit;
}

static bool enqueue(const Peel *peel, Peeler *peeler, uint32_t vertex, Error *error) {
    if (!may_go(peel, peeler->graph, vertex) || peeler->marks[vertex] & QUEUED) return true;
    peeler->marks[vertex] |= QUEUED;
    return VECTOR_PUSH(&peeler->next, error, vertex);
}

static bool take_candidates(const Peel *peel, Peeler *peeler, Error *error) {
    for (size_t bytes = 0; bytes < ROUND_BYTES && peeler->taken < peeler->queue.count;) {
        uint32_t vertex = peeler->queue.items[peeler->taken++];
        peeler->marks[vertex] = may_go(peel, peeler->graph, vertex) ? CANDIDATE : 0;
        if (!peeler->marks[vertex]) continue;
        if (!VECTOR_PUSH(&peeler->candidates, error, vertex)) return false;
        size_t degree = peeler->graph->rows[vertex].degree;
        bytes += degree * (sizeof(NeighbourList) + degree * sizeof(GlobalId));
    }
    return true;
}

/* Tells each of the first `told` of `count` neighbours about the others. */
static bool post_lists(Mail *mail, const ShardGraph *graph, uint32_t vertex,
                       const GlobalId *neighbours, uint32_t count, uint32_t told, Error *error) {
    uint32_t mass = graph->mass[vertex];
    for (uint32_t at = 0; at < told; at++) {
        size_t bytes = sizeof(NeighbourList) + (count - 1) * sizeof(GlobalId);
        NeighbourList *list = mail_reserve(mail, id_shard(neighbours[at]), bytes, error);
        if (!list) return false;
        *list = (NeighbourList){id_index(neighbours[at]), count - 1, id_make(graph->shard, vertex),
                                mass / count + (at < mass % count)};
        for (uint32_t other = 0; other + 1 < count; other++)
            list->others[other] = neighbours[other + (other >= at)];
    }
    return true;
}

/* The list at `*offset`, which moves on; NULL at the end. */
static const NeighbourList *next_list(const Buffer *inbox, size_t *offset) {
    if (*offset == inbox->count) return NULL;
    const NeighbourList *list = (const NeighbourList *)(inbox->items + *offset);
    *offset += sizeof *list + list->count * sizeof(GlobalId);
    return list;
}

/* Reads an inbox of lists, and loads their rows and then their slots well ahead of their turn. */
typedef struct {
    const ShardGraph *graph;
    const Buffer *inbox;
    size_t rows_at, slots_at, at;
} ListReader;

static void load_row(ListReader *reader) {
    const NeighbourList *list = next_list(reader->inbox, &reader->rows_at);
    if (!list) return;
    __builtin_prefetch(&reader->graph->rows[list->to]);
    __builtin_prefetch(&reader->graph->mass[list->to]);
}

static void load_slots(ListReader *reader) {
    const NeighbourList *list = next_list(reader->inbox, &reader->slots_at);
    if (!list) return;
    shard_graph_prefetch(reader->graph, list->to, list->from);
    for (uint32_t at = 0; at < list->count && at < 2; at++)
        shard_graph_prefetch(reader->graph, list->to, list->others[at]);
}

static ListReader list_reader(const ShardGraph *graph, const Buffer *inbox) {
    ListReader reader = {.graph = graph, .inbox = inbox};
    for (uint32_t ahead = 0; ahead < 2 * LOOKAHEAD; ahead++) {
        load_row(&reader);
        if (ahead >= LOOKAHEAD) load_slots(&reader);
    }
    return reader;
}

static const NeighbourList *read_list(ListReader *reader) {
    load_row(reader);
    load_slots(reader);
    return next_list(reader->inbox, &reader->at);
}

/* Most vertices of a wide graph fail this, at the cost of one short message. It goes to the
 * neighbour that was read last, which is the least likely to be a hub: one would be adjacent to
 * many, and its shard would have to answer for them all. */
static bool post_quick_test(Peel *peel, Peeler *peeler, uint32_t candidate, Error *error) {
    GlobalId neighbours[DEGREE_LIMIT];
    uint32_t degree = shard_graph_list(peeler->graph, candidate, neighbours), latest = 0;
    if (degree <= ALWAYS_SAFE_DEGREE) return true;
    for (uint32_t at = 1; at < degree; at++)
        latest = id_index(neighbours[at]) > id_index(neighbours[latest]) ? at : latest;
    GlobalId asked = neighbours[latest];
    neighbours[latest] = neighbours[0];
    neighbours[0] = asked;
    return post_lists(peel->mail, peeler->graph, candidate, neighbours,
                      degree <= SAMPLE ? degree : SAMPLE + 1, 1, error);
}

static bool post_to_all_neighbours(Peel *peel, Peeler *peeler, uint32_t candidate, Error *error) {
    GlobalId neighbours[DEGREE_LIMIT];
    uint32_t degree = shard_graph_list(peeler->graph, candidate, neighbours);
    return post_lists(peel->mail, peeler->graph, candidate, neighbours, degree, degree, error);
}

static bool post_objections(Peel *peel, Peeler *peeler, const Buffer *inbox, Error *error) {
    ListReader reader = list_reader(peeler->graph, inbox);
    for (const NeighbourList *list; (list = read_list(&reader));) {
        uint32_t non_neighbours = 0, candidate = id_index(list->from);
        for (uint32_t at = 0; at < list->count && non_neighbours < 2; at++)
            non_neighbours += !shard_graph_has(peeler->graph, list->to, list->others[at]);
        if (non_neighbours == 2 &&
            !mail_post(peel->mail, id_shard(list->from), &candidate, sizeof candidate, error))
            return false;
    }
    return true;
}

static bool read_objections(Peel *peel, Peeler *peeler, const Buffer *inbox, Error *error) {
    (void)peel, (void)error;
    const uint32_t *unsafe = (const uint32_t *)inbox->items;
    for (size_t at = 0; at < inbox->count / sizeof *unsafe; at++)
        peeler->marks[unsafe[at]] |= UNSAFE;
    return true;
}

static void contest(const Peel *peel, Peeler *peeler, const Claim *claim) {
    if (!(peeler->marks[claim->to] & CANDIDATE)) return;
    uint32_t degree = peeler->graph->rows[claim->to].degree;
    uint64_t salt = scramble(peel->ordering->turns);
    GlobalId own = id_make(peeler->graph->shard, claim->to);
    if (claim->degree != degree ? claim->degree < degree
                                : scramble(claim->from ^ salt) < scramble(own ^ salt))
        peeler->marks[claim->to] |= OUTRANKED;
}

static bool post_claims(Peel *peel, Peeler *peeler, uint32_t candidate, Error *error) {
    GlobalId neighbours[DEGREE_LIMIT];
    uint32_t shard = peeler->graph->shard;
    uint32_t degree = shard_graph_list(peeler->graph, candidate, neighbours);
    for (uint32_t at = 0; at < degree; at++) {
        Claim claim = {id_index(neighbours[at]), degree, id_make(shard, candidate)};
        if (id_shard(neighbours[at]) == shard) {
            contest(peel, peeler, &claim);
        } else if (!mail_post(peel->mail, id_shard(neighbours[at]), &claim, sizeof claim, error)) {
            return false;
        }
    }
    return true;
}

static bool read_claims(Peel *peel, Peeler *peeler, const Buffer *inbox, Error *error) {
    (void)error;
    const Claim *claims = (const Claim *)inbox->items;
    for (size_t at = 0; at < inbox->count / sizeof *claims; at++)
        contest(peel, peeler, &claims[at]);
    return true;
}

static bool post_elimination(Peel *peel, Peeler *peeler, uint32_t candidate, Error *error) {
    if (!post_to_all_neighbours(peel, peeler, candidate, error)) return false;
    peeler->graph->mass[candidate] = 0;
    return VECTOR_PUSH(&peeler->home->peeled, error, candidate);
}

static bool read_eliminations(Peel *peel, Peeler *peeler, const Buffer *inbox, Error *error) {
    ShardGraph *graph = peeler->graph;
    ListReader reader = list_reader(peeler->graph, inbox);
    for (const NeighbourList *list; (list = read_list(&reader));) {
        shard_graph_remove(graph, list->to, list->from);
        for (uint32_t at = 0; at < list->count; at++)
            shard_graph_add(graph, list->to, list->others[at]);
        graph->mass[list->to] = add_saturating(graph->mass[list->to], (uint32_t)list->mass);
        if (!enqueue(peel, peeler, list->to, error)) return false;
    }
    return VECTOR_PUSH(&peeler->home->turn_end, error, (uint32_t)peeler->home->peeled.count);
}

/* The candidates post, unless `post` is NULL; then every shard reads. */
static bool run_round(Peel *peel, Post post, Read read, Error *error) {
    uint32_t count = peel->ordering->shards.count;
    for (Peeler *peeler = peel->peelers; post && peeler < peel->peelers + count; peeler++)
        for (size_t at = 0; at < peeler->candidates.count; at++)
            if (!post(peel, peeler, peeler->candidates.items[at], error)) return false;
    if (!mail_deliver_records(peel->mail, sizeof(GlobalId), error)) return false;
    for (uint32_t local = 0; local < count; local++)
        if (!read(peel, &peel->peelers[local], &peel->mail->inboxes[local], error)) return false;
    return true;
}

/* An outranked candidate tries again in the next pass; an unsafe one when a neighbour has gone. */
static bool drop_losers(Peel *peel, Error *error) {
    for (uint32_t local = 0; local < peel->ordering->shards.count; local++) {
        Peeler *peeler = &peel->peelers[local];
        size_t kept = 0;
        for (size_t at = 0; at < peeler->candidates.count; at++) {
            uint32_t vertex = peeler->candidates.items[at], marks = peeler->marks[vertex];
            if (marks == CANDIDATE) {
                peeler->candidates.items[kept++] = vertex;
                continue;
            }
            peeler->marks[vertex] = 0;
            if (marks & OUTRANKED && !enqueue(peel, peeler, vertex, error)) return false;
        }
        peeler->candidates.count = kept;
    }
    return true;
}

static bool test_candidates(Peel *peel, Post ask, Error *error) {
    return peel->degree_limit <= ALWAYS_SAFE_DEGREE ||
           (run_round(peel, ask, post_objections, error) &&
            run_round(peel, NULL, read_objections, error) && drop_losers(peel, error));
}

static bool run_turn(Peel *peel, bool *more, Error *error) {
    uint32_t count = peel->ordering->shards.count;
    for (uint32_t local = 0; local < count; local++)
        if (!take_candidates(peel, &peel->peelers[local], error)) return false;
    if (!test_candidates(peel, post_quick_test, error) ||
        !run_round(peel, post_claims, read_claims, error) || !drop_losers(peel, error) ||
        !test_candidates(peel, post_to_all_neighbours, error) ||
        !run_round(peel, post_elimination, read_eliminations, error))
        return false;
    enum { GONE, WAITING };
    uint64_t sums[2] = {0};
    for (Peeler *peeler = peel->peelers; peeler < peel->peelers + count; peeler++) {
        sums[GONE] += peeler->candidates.count;
        sums[WAITING] += peeler->queue.count - peeler->taken;
        peeler->candidates.count = 0;
    }
    if (!team_sum(peel->ordering->team, sums, 2, error)) return false;
    peel->ordering->turns++;
    peel->remaining -= sums[GONE];
    *more = sums[WAITING] > 0;
    return true;
}

static bool run_pass(Peel *peel, Error *error) {
    for (uint32_t local = 0; local < peel->ordering->shards.count; local++) {
        Peeler *peeler = &peel->peelers[local];
        Indices spent = peeler->queue;
        peeler->queue = peeler->next;
        peeler->next = spent;
        peeler->next.count = peeler->taken = 0;
    }
    for (bool more = true; more;)
        if (!run_turn(peel, &more, error)) return false;
    return true;
}

static bool peel_up_to(Peel *peel, uint32_t degree_limit, uint32_t slow_passes, Error *error) {
    peel->degree_limit = degree_limit;
    for (uint32_t local = 0; local < peel->ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < peel->peelers[local].graph->count; vertex++)
            if (!enqueue(peel, &peel->peelers[local], vertex, error)) return false;
    while (peel->remaining > 0 && slow_passes > 0) {
        uint64_t before = peel->remaining;
        if (!run_pass(peel, error)) return false;
        if (peel->remaining == before) break;
        slow_passes -= (before - peel->remaining) * SLOW_SHARE < before;
    }
    return true;
}

bool ordering_peel(Ordering *ordering, Error *error) {
    ShardRange shards = ordering->shards;
    Peel peel = {.ordering = ordering, .mail = &ordering->mail, .remaining = ordering->vertices};
    peel.mass_limit =
        shards.total == 1 ? UINT64_MAX : ordering->vertices / shards.total / HEAVY_SHARE + 2;
    bool ok = ALLOCATE_ZEROED(peel.peelers, shards.count, error);
    for (uint32_t local = 0; ok && local < shards.count; local++) {
        Peeler *peeler = &peel.peelers[local];
        *peeler = (Peeler){.graph = &ordering->graphs[local], .home = &ordering->homes[local]};
        ok = ALLOCATE_ZEROED(peeler->marks, peeler->graph->count, error);
    }
    if (ordering_only_peels(ordering)) {
        ok = ok && peel_up_to(&peel, ordering->max_width, SLOW_CHAIN_PASSES, error);
    } else {
        ok = ok && peel_up_to(&peel, ALWAYS_SAFE_DEGREE, SLOW_CHAIN_PASSES, error) &&
             peel_up_to(&peel, DEGREE_LIMIT, SLOW_CLIQUE_PASSES, error);
    }
    for (uint32_t local = 0; peel.peelers && local < shards.count; local++) {
        if (ok) shard_graph_freeze(&ordering->graphs[local]);
        deallocate(peel.peelers[local].marks);
        VECTOR_FREE(&peel.peelers[local].queue);
        VECTOR_FREE(&peel.peelers[local].next);
        VECTOR_FREE(&peel.peelers[local].candidates);
    }
    deallocate(peel.peelers);
    mail_release(peel.mail);
    if (ok)
        report(ordering->reporter, REPORT_PROGRESS, "peeled %" PRIu64 " of %" PRIu64 " vertices",
               ordering->vertices - peel.remaining, ordering->vertices);
    return ok;
}

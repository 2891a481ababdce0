#include "src/build/ingest/find_hubs.h"

#include "src/base/random.h"
#include "src/index/draft.h"
#include "src/index/inspect/hubs.h"
#include "src/team/mail.h"

enum {
    SAMPLED_EDGES = 1 << 14,
    FEWEST_SAMPLES = 4,
    MOST_CANDIDATES = 32,
    FILTER_SIZE = 1 << 12,
    HUB_SHARE = 1000,
    HUB_TIMES_MEAN = 10,
    HUB_EDGES = 20,
};

typedef struct {
    uint64_t vertex, predicate;
} EdgeEnd;

typedef struct {
    Hub items[MOST_CANDIDATES + 1];
    size_t count;
} Candidates;

/* By a hash of the ends, so that the order of the edges does not matter. */
static bool sample_shard(const Shard *shard, uint64_t threshold, Mail *mail, Error *error) {
    const DraftEdge *edges;
    uint64_t count;
    if (!SHARD_VIEW(shard, DRAFT_EDGES, edges, &count, error)) return false;
    for (uint64_t at = 0; at < count; at++) {
        uint64_t from = id_make(shard->id, edges[at].from), to = edges[at].to.id;
        if (scramble(scramble(from) + to) > threshold) continue;
        const EdgeEnd both[] = {{from, edges[at].tag / 2}, {to, edges[at].tag / 2}};
        if (!mail_post(mail, shard->id, &both[0], sizeof *both, error) ||
            !mail_post(mail, id_shard(to), &both[1], sizeof *both, error))
            return false;
    }
    return true;
}

static int compare_ends(const void *left, const void *right) {
    const EdgeEnd *a = left, *b = right;
    if (a->vertex != b->vertex) return a->vertex < b->vertex ? -1 : 1;
    return (a->predicate > b->predicate) - (a->predicate < b->predicate);
}

static bool comes_before(Hub a, Hub b) {
    return a.edges != b.edges ? a.edges > b.edges : a.vertex.id < b.vertex.id;
}

/* Keeps the candidates in descending order of edges, and drops the last if there are too many. */
static void offer(Candidates *candidates, Hub hub, size_t most) {
    size_t at = candidates->count;
    for (; at > 0 && comes_before(hub, candidates->items[at - 1]); at--)
        candidates->items[at] = candidates->items[at - 1];
    candidates->items[at] = hub;
    candidates->count += candidates->count < most;
}

static void choose_candidates(EdgeEnd *ends, size_t count, Candidates *candidates) {
    if (count > 1) qsort(ends, count, sizeof *ends, compare_ends);
    for (size_t at = 0; at < count;) {
        Hub hub = {.vertex = {ends[at].vertex}};
        for (uint64_t run = 0; at < count && ends[at].vertex == hub.vertex.id; at++, hub.edges++) {
            run = run && ends[at].predicate == ends[at - 1].predicate ? run + 1 : 1;
            if (run <= hub.predicate_edges) continue;
            hub.predicate = ends[at].predicate;
            hub.predicate_edges = run;
        }
        if (hub.edges >= FEWEST_SAMPLES) offer(candidates, hub, MOST_CANDIDATES);
    }
}

/* Adds to each candidate's two counts: all its edges, and those of its predicate. */
static bool count_in_shard(const Shard *shard, const Candidates *candidates, uint64_t *counts,
                           Error *error) {
    const DraftEdge *edges;
    uint64_t count;
    uint32_t filter[FILTER_SIZE] = {0}; /* a bit for each candidate, by the low bits of its id */
    if (!SHARD_VIEW(shard, DRAFT_EDGES, edges, &count, error)) return false;
    for (size_t at = 0; at < candidates->count; at++)
        filter[candidates->items[at].vertex.id % FILTER_SIZE] |= 1U << at;
    for (const DraftEdge *edge = edges; edge < edges + count; edge++) {
        uint64_t from = id_make(shard->id, edge->from), to = edge->to.id;
        for (uint32_t bits = filter[from % FILTER_SIZE] | filter[to % FILTER_SIZE]; bits;
             bits &= bits - 1) {
            size_t at = (size_t)__builtin_ctz(bits);
            const Hub *hub = &candidates->items[at];
            if (hub->vertex.id != from && hub->vertex.id != to) continue;
            counts[2 * at]++;
            counts[2 * at + 1] += edge->tag / 2 == hub->predicate;
        }
    }
    return true;
}

/* Each shard counts the samples of its own vertices, and all then hear of the best. */
static bool sample_candidates(const Index *index, Team *team, uint64_t edges,
                              Candidates *candidates, Error *error) {
    uint64_t threshold = edges > SAMPLED_EDGES ? UINT64_MAX / edges * SAMPLED_EDGES : UINT64_MAX;
    Mail mail;
    Buffer all = {0};
    Candidates best = {0};
    bool ok = mail_open(&mail, team, index->range.total, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = sample_shard(&index->shards[local], threshold, &mail, error);
    ok = ok && mail_deliver(&mail, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++) {
        size_t count;
        EdgeEnd *ends = mail_records(&mail, local, sizeof *ends, &count);
        choose_candidates(ends, count, &best);
    }
    ok = ok && team_gather(team, best.items, best.count * sizeof(Hub), &all, error);
    for (size_t at = 0; ok && at < all.count / sizeof(Hub); at++)
        offer(candidates, ((const Hub *)all.items)[at], MOST_CANDIDATES);
    mail_close(&mail);
    VECTOR_FREE(&all);
    return ok;
}

bool find_hubs(Index *index, Team *team, Error *error) {
    uint64_t edges = facts_number(&index->facts, FACT_EDGES);
    uint64_t vertices = count_max(facts_number(&index->facts, FACT_VERTICES), 1);
    uint64_t least =
        count_max(count_max(edges / HUB_SHARE, 2 * edges * HUB_TIMES_MEAN / vertices), HUB_EDGES);
    uint64_t counts[2 * MOST_CANDIDATES] = {0};
    Candidates candidates = {0}, largest = {0};
    bool ok = sample_candidates(index, team, edges, &candidates, error);
    for (uint32_t local = 0; ok && candidates.count && local < index->range.count; local++)
        ok = count_in_shard(&index->shards[local], &candidates, counts, error);
    if (!ok || !team_sum(team, counts, 2 * candidates.count, error)) return false;
    for (size_t at = 0; at < candidates.count; at++) {
        Hub hub = candidates.items[at];
        hub.edges = counts[2 * at];
        hub.predicate_edges = counts[2 * at + 1];
        if (hub.edges >= least) offer(&largest, hub, MOST_HUBS);
    }
    Hubs hubs = {.count = largest.count};
    for (size_t at = 0; at < hubs.count; at++)
        hubs.items[at] = largest.items[at];
    return hubs_store(&hubs, &index->facts, error);
}

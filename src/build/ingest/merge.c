/* Two levels of counting sort: in place into buckets of holders, so that no second copy of the
 * edges is needed, and then each bucket through a scratch array that mostly fits in cache. */
#include "src/build/ingest/merge.h"

#include "src/base/hash_index.h"
#include "src/base/random.h"

#include <string.h>

enum { MOST_BUCKETS = 2048, EDGES_A_BUCKET = 1 << 14, SCANNED_DEGREE = 8, PREFETCH_EDGES = 6 };

typedef struct {
    const TextList *labels;
    RawEdges sorted;
    VECTOR(size_t) first; /* by holder within the bucket */
    HashIndex table;      /* a holder's kept edges, hashed by other end */
} MergeScratch;

static int compare_weights(const RawEdge *a, const RawEdge *b) {
    uint64_t digits[] = {a->digits, b->digits};
    int greater = a->exponent < b->exponent, gap = abs(a->exponent - b->exponent);
    for (; gap > 0 && digits[greater] != 0; gap--)
        if (__builtin_mul_overflow(digits[greater], 10, &digits[greater])) return greater ? -1 : 1;
    return (digits[0] > digits[1]) - (digits[0] < digits[1]);
}

static Text label_of(const RawEdge *edge, const TextList *labels) {
    return edge->tag / 2 ? text_list_get(labels, edge->tag / 2 - 1) : (Text){0};
}

static void keep_better(RawEdge *kept, const RawEdge *rival, const TextList *labels) {
    int order = compare_weights(rival, kept);
    if (order == 0) order = text_compare(label_of(rival, labels), label_of(kept, labels));
    if (order < 0 || (order == 0 && rival->ascending)) *kept = *rival;
}

/* Both copy one holder's edges to `kept`, without repeats, and return their number. */
static size_t merge_by_scan(const RawEdge *edges, size_t count, RawEdge *kept,
                            const MergeScratch *scratch) {
    size_t kept_count = 0;
    for (size_t at = 0; at < count; at++) {
        size_t place = 0;
        while (place < kept_count && raw_edge_to(&kept[place]).id != raw_edge_to(&edges[at]).id)
            place++;
        if (place == kept_count) {
            kept[kept_count++] = edges[at];
        } else {
            keep_better(&kept[place], &edges[at], scratch->labels);
        }
    }
    return kept_count;
}

static size_t merge_by_table(const RawEdge *edges, size_t count, RawEdge *kept,
                             const MergeScratch *scratch) {
    uint32_t kept_count = 0;
    for (size_t at = 0; at < count; at++) {
        GlobalId to = raw_edge_to(&edges[at]).id;
        HashProbe probe = hash_index_probe(&scratch->table, scramble(to));
        uint32_t twin;
        bool found = false;
        while (!found && hash_probe_next(&probe, &twin))
            found = raw_edge_to(&kept[twin]).id == to;
        if (found) {
            keep_better(&kept[twin], &edges[at], scratch->labels);
        } else {
            hash_probe_insert(&probe, kept_count);
            kept[kept_count++] = edges[at];
        }
    }
    return kept_count;
}

/* Leaves in first[h] the end of the edges of the bucket's holder h. */
static bool sort_bucket(const RawEdge *edges, size_t count, size_t holders, MergeScratch *scratch,
                        Error *error) {
    if (!VECTOR_RESERVE(&scratch->sorted, count, error) ||
        !VECTOR_RESERVE(&scratch->first, holders + 1, error))
        return false;
    size_t *first = memset(scratch->first.items, 0, (holders + 1) * sizeof *first);
    for (size_t at = 0; at < count; at++)
        first[(edges[at].from & (holders - 1)) + 1]++;
    for (size_t holder = 0; holder < holders; holder++)
        first[holder + 1] += first[holder];
    for (size_t at = 0; at < count; at++)
        scratch->sorted.items[first[edges[at].from & (holders - 1)]++] = edges[at];
    return true;
}

/* Appends the sorted bucket to `edges`, where it overwrites only what has been sorted already. */
static bool merge_bucket(MergeScratch *scratch, size_t holders, RawEdges *edges, Error *error) {
    for (size_t holder = 0, start = 0; holder < holders; start = scratch->first.items[holder++]) {
        const RawEdge *own = scratch->sorted.items + start;
        RawEdge *kept = edges->items + edges->count;
        size_t degree = scratch->first.items[holder] - start;
        if (degree <= SCANNED_DEGREE) {
            edges->count += merge_by_scan(own, degree, kept, scratch);
            continue;
        }
        if (!hash_index_reset(&scratch->table, degree, error)) return false;
        edges->count += merge_by_table(own, degree, kept, scratch);
    }
    return true;
}

/* The American flag sort, by `from >> shift`. Fills ends[buckets]. */
static void sort_into_buckets(RawEdges *edges, unsigned shift, size_t buckets, size_t *ends) {
    RawEdge *items = edges->items;
    size_t next[MOST_BUCKETS];
    for (size_t at = 0; at < edges->count; at++)
        ends[items[at].from >> shift]++;
    for (size_t bucket = 0, total = 0; bucket < buckets; bucket++) {
        next[bucket] = total;
        total = ends[bucket] += total;
    }
    for (size_t bucket = 0; bucket < buckets; bucket++)
        for (; next[bucket] < ends[bucket]; next[bucket]++) {
            RawEdge moving = items[next[bucket]];
            while (moving.from >> shift != bucket) {
                size_t place = next[moving.from >> shift]++;
                __builtin_prefetch(&items[count_min(place + PREFETCH_EDGES, edges->count)], 1);
                RawEdge displaced = items[place];
                items[place] = moving;
                moving = displaced;
            }
            items[next[bucket]] = moving;
        }
}

bool merge_parallel_edges(RawEdges *edges, uint32_t vertex_count, const TextList *labels,
                          Error *error) {
    if (edges->count == 0) return true;
    size_t wanted = count_min(edges->count / EDGES_A_BUCKET + 1, MOST_BUCKETS);
    unsigned shift = 0;
    while ((vertex_count - 1) >> shift >= wanted)
        shift++;
    size_t buckets = ((vertex_count - 1) >> shift) + 1, holders = (size_t)1 << shift;
    size_t ends[MOST_BUCKETS] = {0};
    sort_into_buckets(edges, shift, buckets, ends);
    MergeScratch scratch = {.labels = labels};
    bool ok = true;
    edges->count = 0;
    for (size_t bucket = 0, start = 0; ok && bucket < buckets; start = ends[bucket++])
        ok = sort_bucket(edges->items + start, ends[bucket] - start, holders, &scratch, error) &&
             merge_bucket(&scratch, holders, edges, error);
    deallocate(scratch.sorted.items);
    deallocate(scratch.first.items);
    hash_index_free(&scratch.table);
    return ok;
}

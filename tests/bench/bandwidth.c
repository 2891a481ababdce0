/* Usage: bandwidth INDEX GROUPS
 * Measures one core's memory bandwidth, and the rate at which a sweep between that many random
 * vertices streams its rows, table and arcs. */
#include "mpi/store/store.h"
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/sharded/sweep/sweep.h"

#include <math.h>
#include <stdio.h>

enum { STREAM_BYTES = 1 << 29, ROUNDS = 5 };

/* Lowers one array by another, as the sweep does: two streams in and one out. */
static bool measure_memory(double *bytes_per_second, Error *error) {
    uint8_t *kept = NULL, *other = NULL;
    bool ok = ALLOCATE(kept, STREAM_BYTES, error) && ALLOCATE(other, STREAM_BYTES, error);
    if (ok) memset(kept, 2, STREAM_BYTES);
    if (ok) memset(other, 1, STREAM_BYTES);
    for (int round = 0; ok && round < ROUNDS; round++) {
        double start = clock_seconds();
        for (size_t at = 0; at < STREAM_BYTES; at++)
            kept[at] = kept[at] < other[at] ? kept[at] : other[at];
        __asm__ volatile("" : : "r"(kept) : "memory");
        *bytes_per_second = fmax(*bytes_per_second, 3.0 * STREAM_BYTES / (clock_seconds() - start));
    }
    free(kept);
    free(other);
    return ok;
}

/* The first round only brings in the pages. */
static bool measure_sweep(Sweep *sweep, const Bags *bags, uint32_t count, double *bytes_per_second,
                          Error *error) {
    size_t first[MAX_SWEEP_GROUPS + 1] = {0};
    BagId members[MAX_SWEEP_GROUPS];
    Random random = {1};
    for (uint32_t group = 0; group < count; group++) {
        first[group + 1] = group + 1;
        members[group] = bags_id(bags, random_below(&random, bags->count));
    }
    Query query = {.groups = {count, first, members}, .memory_limit = UINT64_MAX};
    Tree tree = {0};
    bool ok = sweep_solve(sweep, &query, &tree, error);
    double start = clock_seconds();
    for (int round = 0; ok && round < ROUNDS; round++)
        ok = sweep_solve(sweep, &query, &tree, error);
    *bytes_per_second =
        ROUNDS * (double)sweep_tally(sweep).bytes_streamed / (clock_seconds() - start);
    free(tree.edges.items);
    return ok;
}

int main(int count, char **words) {
    unsigned long groups = count == 3 ? strtoul(words[2], NULL, 10) : 0;
    if (groups < 4 || groups > MAX_SWEEP_GROUPS) {
        fprintf(stderr, "usage: bandwidth INDEX GROUPS, with 4 to %d groups\n", MAX_SWEEP_GROUPS);
        return 2;
    }
    Error error = {0};
    Team team = team_alone();
    double memory = 0, swept = 0;
    Store *store = store_open(words[1], &team, STORE_WHOLE, &error);
    QueryContext *context = store ? context_create(store_index(store), &team, &error) : NULL;
    Sweep *sweep = context ? sweep_create(context, &error) : NULL;
    bool ok = sweep && store_check_all(store, &error) && measure_memory(&memory, &error) &&
              measure_sweep(sweep, context->bags, (uint32_t)groups, &swept, &error);
    if (ok) {
        printf("memory %.1f GB/s, sweep %.1f GB/s: %.0f%%\n", memory / 1e9, swept / 1e9,
               100 * swept / memory);
    } else {
        fprintf(stderr, "bandwidth: %s\n", error.message);
    }
    sweep_destroy(sweep);
    context_destroy(context);
    if (store) store_close(store);
    return !ok;
}

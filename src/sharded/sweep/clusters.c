#include "src/sharded/sweep/clusters.h"

#include "src/sharded/sweep/batches.h"
#include "src/sharded/sweep/forecast.h"
#include "src/sharded/sweep/lower_bounds.h"

/* About what it takes to list and test a subset. */
static const double SECONDS_PER_TEST = 1e-6;
/* If more of the subsets of one size pass, the terminals are about equally far apart. */
static const double MOST_PASSING = 0.85;

bool may_find_clusters(const Workspace *work) {
    uint32_t terminals = work->bounds.count;
    if (!work->bounds.singles || work->has_core) return false;
    if (work->always_refines) return terminals >= 6;
    if (terminals < FEWEST_TO_CLUSTER) return false;
    SubsetCounts counts = subsets_count(terminals);
    return work->size.closed_nodes > 0 ||
           (terminals > FEWEST_TO_CLUSTER &&
            seconds_of_open(work, counts) > SECONDS_PER_TEST * counts.subsets);
}

/* Adds to the filter the unions of that size of two disjoint subsets in it, which work->all_subsets
 * lists. */
static void add_unions(Workspace *work, uint32_t size) {
    const Subsets *listed = &work->all_subsets;
    uint64_t *filter = work->filter.items;
    for (uint32_t one = 0; one < listed->size_first[size / 2 + 1]; one++) {
        TerminalSet set = listed->members[one];
        if (!subset_filter_has(filter, set)) continue;
        const uint32_t *others = &listed->size_first[size - terminal_set_size(set)];
        for (uint32_t other = others[0]; other < others[1]; other++)
            if (!(set & listed->members[other]) &&
                subset_filter_has(filter, listed->members[other]))
                subset_filter_add(filter, set | listed->members[other]);
    }
}

/* Leaves in work->least a lower bound on the branch on each subset of the largest size. */
static bool bound_largest(Workspace *work, const Query *query, uint32_t size, Error *error) {
    if (!lower_bounds_start(work, query, work->filter.items, error)) return false;
    size_t count = work->least.count = work->all_subsets.count - work->all_subsets.size_first[size];
    bool ok = VECTOR_RESERVE(&work->least, count, error);
    for (size_t at = 0; ok && at < count; at++)
        work->least.items[at] = COST_INFINITE;
    while (ok && count && (ok = next_batch(work, query, error)) && batch_size(&work->batch) < size)
        ok = lower_bounds_spread(work, error);
    if (!ok) return false;
    for (uint32_t local = 0; count && local < work->part_count; local++)
        work->kernels.table->least_entries(&work->parts[local], &work->batch, work->least.items);
    lower_bounds_end(work);
    return team_min(work->context->team, work->least.items, count, error);
}

/* Removes from the filter those of the largest subsets that fail, and returns how many pass. The
 * bound of a pair is its distance, and the first batch may not have held them all. */
static uint32_t test_largest(Workspace *work, uint32_t size) {
    Bounds *bounds = &work->bounds;
    const TerminalSet *sets = work->all_subsets.members + work->all_subsets.size_first[size];
    const TerminalSet all = (1U << bounds->count) - 1;
    uint32_t passed = 0;
    for (size_t at = 0; size == 2 && at < work->least.count; at++) {
        int one = __builtin_ctz(sets[at]), other = __builtin_ctz(sets[at] & (sets[at] - 1));
        bounds->found[one][other] = bounds->found[other][one] = work->least.items[at];
    }
    for (size_t at = 0; at < work->least.count; at++) {
        Cost least = work->least.items[at];
        if (least < COST_INFINITE && least <= bounds_attach(bounds, sets[at], all ^ sets[at])) {
            passed++;
        } else {
            subset_filter_remove(work->filter.items, sets[at]);
        }
    }
    return passed;
}

/* Both sides of an edge must pass, and only for halves have both been tested. */
static void add_complements(Workspace *work) {
    const Subsets *listed = &work->all_subsets;
    uint64_t *filter = work->filter.items;
    for (uint32_t subset = 0; subset < listed->count; subset++) {
        TerminalSet set = listed->members[subset], rest = ((1U << listed->terminals) - 1) ^ set;
        if (2 * terminal_set_size(set) < listed->terminals) {
            if (subset_filter_has(filter, set)) subset_filter_add(filter, rest);
        } else if (!subset_filter_has(filter, rest)) {
            subset_filter_remove(filter, set);
        }
    }
}

bool find_clusters(Workspace *work, const Query *query, const uint64_t **filter, Error *error) {
    const uint32_t terminals = work->bounds.count;
    const Subsets *listed = &work->all_subsets;
    if (!may_find_clusters(work)) return true;
    if (!workspace_reset_filter(work, error) ||
        !subsets_prepare(&work->all_subsets, terminals, SUBSETS_ALL, work->filter.items, error))
        return false;
    double of_size = terminals;
    for (uint32_t size = 2; size <= terminals / 2; size++) {
        add_unions(work, size);
        if (!bound_largest(work, query, size, error)) return false;
        of_size *= (double)(terminals - size + 1) / size;
        if (test_largest(work, size) > MOST_PASSING * of_size && !work->always_refines) return true;
        SubsetCounts counts = {listed->size_first[size], (double)listed->splits.count};
        if (work->size.closed_nodes > 0 && !spend(work, query, seconds_of_open(work, counts)))
            return true;
    }
    add_complements(work);
    *filter = work->filter.items;
    return true;
}

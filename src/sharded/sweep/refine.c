#include "src/sharded/sweep/refine.h"

#include "src/sharded/sweep/batches.h"
#include "src/sharded/sweep/clusters.h"
#include "src/sharded/sweep/forecast.h"
#include "src/sharded/sweep/lower_bounds.h"
#include "src/sharded/sweep/spread.h"

#include <math.h>

enum {
    FIRST_SHARE = 64,  /* the first closed subtrees have at most this part of the skeleton */
    SHRINK_FACTOR = 8, /* and those of each further round this part of those before */
    SMALLEST_FIRST = 32,
    /* Below a larger core, the rounds would cost more there than they save in the bags. */
    BAG_ARCS_PER_CORE_ARC = 16,
};

/* The limits in a core may cut off a tree that only ties with `best`. So there, a tree that the
 * next sweep must find again counts as `known`. */
static bool improve_upper_bound(Workspace *work, const Query *query, Error *error) {
    Cost *upper = work->has_core ? &work->bounds.known : &work->bounds.best;
    if (!spread_subsets(work, query, error)) return false;
    for (uint32_t local = 0; local < work->part_count; local++)
        *upper = cost_min(*upper, work->stars[local].cost);
    reload_first_batch(work);
    return team_min(work->context->team, upper, 1, error);
}

static bool clear_marks(Part *part, Error *error) {
    if (!VECTOR_RESERVE(&part->kept, part->slot_count, error)) return false;
    memset(part->kept.items, 0, part->slot_count * sizeof *part->kept.items);
    return true;
}

/* Among the merges of a closed subtree, one has two edges that leave it. The smaller of those leads
 * to fewer than k/2 terminals, so it is enough to test the subsets of more than k/2. A subtree is
 * needed only to beat the tree in the rows, whereas that tree's own slots must stay. */
static void mark_merges(const Workspace *work, Part *part) {
    Batch complement = work->batch;
    complement.first = subsets_complement(complement.subsets, complement.first);
    work->kernels.table->load(part, &complement, part->spare_rows.data);
    MergeTest test = {.complement = part->spare_rows.data,
                      .closed_below = bounds_cost_to_beat(&work->bounds),
                      .slot_below = bounds_upper(&work->bounds) + 1};
    row_kernels(work)->mark_merges(part, work->batch.shape, &test);
}

static bool mark_and_spread(Workspace *work, Error *error) {
    uint32_t size = batch_size(&work->batch), terminals = work->bounds.count;
    for (uint32_t local = 0; 2 * size > terminals && local < work->part_count; local++)
        mark_merges(work, &work->parts[local]);
    /* No merge has k - 1 terminals in one part. */
    return size == terminals - 1 || lower_bounds_spread(work, error);
}

/* Fills work->filter from the tables of all ranks. */
static bool find_bipartitions(Workspace *work, Error *error) {
    const Bounds *bounds = &work->bounds;
    if (!workspace_reset_filter(work, error)) return false;
    uint64_t *filter = work->filter.items;
    size_t words = work->filter.count;
    for (uint32_t terminal = 0; terminal < bounds->count; terminal++)
        subset_filter_add(filter, ((1U << bounds->count) - 1) ^ 1U << terminal);
    for (Part *part = work->parts; part < work->parts + work->part_count; part++)
        work->kernels.table->find_bipartitions(part, &work->batch, bounds_upper(bounds) + 1,
                                               filter);
    Team *team = work->context->team;
    if (team->size == 1) return true;
    Buffer all = {0};
    bool ok = team_gather(team, filter, words * sizeof *filter, &all, error);
    for (size_t at = 0; ok && at < team->size * words; at++)
        filter[at % words] |= ((const uint64_t *)all.items)[at];
    deallocate(all.items);
    return ok;
}

static void drop_unmarked(Part *part, Shape shape) {
    size_t count = 0;
    for (size_t index = 0; index < part->closed.count; index++) {
        ClosedSubtree subtree = part->closed.items[index];
        if (!subtree.may_merge) continue;
        part->closed.items[count++] = subtree;
        for (uint32_t at = subtree.first; at < subtree.end; at++)
            part->kept.items[part->boundary.items[at]] = true;
    }
    part->closed.count = count;
    part_compact(part, shape);
}

static bool list_subsets(Workspace *work, const uint64_t *filter, Error *error) {
    return subsets_prepare(&work->subsets, work->bounds.count, SUBSETS_TO_CENTRE, filter, error);
}

/* Leaves a new filter in work->filter. `filter` is that of work->subsets. The upper bound is far
 * closer to the optimum than the lower ones are, so it is enough to improve it every second time.
 */
static bool run_round(Workspace *work, const Query *query, const uint64_t *filter, Error *error) {
    bool ok = (work->rounds % 2 || improve_upper_bound(work, query, error)) &&
              lower_bounds_start(work, query, filter, error);
    for (uint32_t local = 0; ok && local < work->part_count; local++)
        ok = clear_marks(&work->parts[local], error);
    while (ok && !is_last_batch(&work->batch))
        ok = next_batch(work, query, error) && mark_and_spread(work, error);
    if (!ok || !find_bipartitions(work, error)) return false;
    lower_bounds_end(work);
    for (uint32_t local = 0; local < work->part_count; local++)
        drop_unmarked(&work->parts[local], work->batch.shape);
    work->rounds++;
    return list_subsets(work, work->filter.items, error) && measure_size(work, error);
}

/* With few subsets, a round leaves about half of the work. With many it drops most of those too. */
static bool is_worth_a_round(const Workspace *work, SubsetCounts counts) {
    enum { MANY_SUBSETS = 100 };
    double margin = counts.subsets < MANY_SUBSETS ? 2 : 1.25;
    return work->size.closed_nodes > 0 &&
           (work->always_refines ||
            seconds_to_sweep(work, counts) > margin * seconds_to_refine(work, counts));
}

/* Opens the closed subtrees down to `largest` nodes, and wholly if no round is to follow. */
static bool open_closed(Workspace *work, uint32_t largest, SubsetCounts counts, Error *error) {
    for (;; largest = 0) {
        if (largest != work->largest_closed) {
            work->largest_closed = largest;
            if (!spread_into_closed(work, error) || !measure_size(work, error)) return false;
        }
        if (work->size.closed_nodes == 0 || is_worth_a_round(work, counts)) return true;
    }
}

uint32_t refine_largest_closed(const Workspace *work, uint32_t terminals) {
    double largest = fmin(work->skeleton_nodes / FIRST_SHARE, UINT32_MAX);
    if (terminals < 4) return 0;
    if (work->always_refines) return work->always_refines;
    if (largest < SMALLEST_FIRST || work->skeleton_arcs < BAG_ARCS_PER_CORE_ARC * work->core_arcs)
        return 0;
    return (uint32_t)largest;
}

bool refine_start(Workspace *work, Error *error) {
    uint32_t terminals = work->bounds.count;
    work->largest_closed = refine_largest_closed(work, terminals);
    work->size.closed_nodes = 0;
    if (!spread_into_subtrees(work, error)) return false;
    if (work->largest_closed == 0 && terminals < FEWEST_TO_CLUSTER) return true;
    return measure_size(work, error) &&
           open_closed(work, work->largest_closed, subsets_count(terminals), error);
}

/* Collective: whether every rank has the memory for a table of all subsets. */
static bool has_room_for_round(const Workspace *work, const Query *query, SubsetCounts counts,
                               bool *has_room, Error *error) {
    double row = 2 * counts.subsets * work->batch.shape.lane_bytes + 2 * MAX_ROW_BYTES;
    double bytes = 4 * counts.splits * sizeof(Split);
    for (const Part *part = work->parts; part < work->parts + work->part_count; part++)
        bytes += (double)(part->slot_count + part->closed.count + BLOCK_BYTES) * row;
    uint64_t vote = 2 * bytes <= (double)query->memory_limit;
    bool ok = team_min(work->context->team, &vote, 1, error);
    *has_room = vote;
    return ok;
}

/* Lower bounds need every distance, and the first pass stopped at its limits in the core. */
static bool complete_distances(Workspace *work, Error *error) {
    if (!work->has_core || !work->has_all_terminals) return true;
    if (!seed_batch(work, 0, work->bounds.count, work->batch.shape.lane_bytes, error) ||
        !spread_rows(work, error))
        return false;
    work->has_all_terminals = true;
    return true;
}

static SubsetCounts listed_counts(const Workspace *work) {
    return (SubsetCounts){work->subsets.count, (double)work->subsets.splits.count};
}

static bool run_rounds(Workspace *work, const Query *query, const uint64_t *filter, Error *error) {
    while (work->size.closed_nodes > 0) {
        bool goes_on = false;
        if (!has_room_for_round(work, query, listed_counts(work), &goes_on, error)) return false;
        if (goes_on) {
            if (!spend(work, query, seconds_to_refine(work, listed_counts(work)))) return true;
            if (!run_round(work, query, filter, error)) return false;
            filter = work->filter.items;
            goes_on = is_worth_a_round(work, listed_counts(work));
        }
        uint32_t largest = goes_on ? work->largest_closed / SHRINK_FACTOR : 0;
        if (!open_closed(work, largest, listed_counts(work), error)) return false;
    }
    spend(work, query, seconds_to_sweep(work, listed_counts(work)));
    return true;
}

bool refine_finish(Workspace *work, const Query *query, Error *error) {
    const bool has_closed = work->size.closed_nodes > 0;
    const uint64_t *filter = NULL;
    if ((has_closed && !complete_distances(work, error)) ||
        !find_clusters(work, query, &filter, error))
        return false;
    /* To list the splits of all subsets may itself take too long. */
    if (has_closed && !filter && !work->gave_way)
        can_afford(work, query, seconds_to_refine(work, subsets_count(work->bounds.count)));
    return work->gave_way || (list_subsets(work, filter, error) &&
                              (!has_closed || run_rounds(work, query, filter, error)));
}

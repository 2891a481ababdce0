#include "src/sharded/sweep/refine.h"

#include "src/query/method.h"
#include "src/sharded/sweep/batches.h"
#include "src/sharded/sweep/forecast.h"
#include "src/sharded/sweep/spread.h"

enum {
    FIRST_SHARE = 64,  /* the first closed subtrees have at most this part of the skeleton */
    SHRINK_FACTOR = 8, /* and those of each further round this part of those before */
    SMALLEST_FIRST = 32,
    /* Below a larger core, the rounds would cost more there than they save in the bags. */
    BAG_ARCS_PER_CORE_ARC = 16,
};

/* The limits in a core may cut off a tree that only ties with `best`. So there, a tree that the
 * next sweep must find again counts as `known`. */
static bool lower_upper_bound(Workspace *work, const Query *query, Error *error) {
    Cost *upper = work->has_core ? &work->bounds.known : &work->bounds.best;
    if (!spread_subsets(work, query, error)) return false;
    for (uint32_t local = 0; local < work->part_count; local++)
        *upper = cost_min(*upper, work->stars[local].cost);
    reload_first_batch(work);
    return team_min(work->context->team, upper, 1, error);
}

static bool start_marks(Part *part, Shape shape, Error *error) {
    if (!part_add_closed_slots(part, shape, error)) return false;
    size_t bytes = padded_slots(part, shape.lane_bytes) * MAX_ROW_BYTES;
    if (!aligned_reserve(&part->spare_rows, bytes, 0, error) ||
        !VECTOR_RESERVE(&part->kept, part->slot_count, error))
        return false;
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

static bool spread_lower_bounds(Workspace *work, Error *error) {
    const Shape shape = work->batch.shape;
    uint32_t size = batch_size(&work->batch), terminals = work->bounds.count;
    for (Part *part = work->parts; part < work->parts + work->part_count; part++) {
        if (2 * size > terminals) mark_merges(work, part);
        if (size == 1 || size == terminals - 1) continue;
        memcpy(part->spare_rows.data, part->rows.data, (size_t)part->slot_count * shape.row_bytes);
        row_kernels(work)->merge_in_closed(part, shape, part->spare_rows.data);
    }
    if (size == terminals - 1) return true; /* no merge has these as a part */
    if (!spread_rows(work, error)) return false;
    store_batch(work);
    return true;
}

/* Fills work->filter from the tables of all ranks. */
static bool find_bipartitions(Workspace *work, Error *error) {
    const Bounds *bounds = &work->bounds;
    size_t words = subset_filter_words(bounds->count);
    if (!VECTOR_RESERVE(&work->filter, words, error)) return false;
    uint64_t *filter = memset(work->filter.items, 0, words * sizeof *filter);
    for (uint32_t terminal = 0; terminal < bounds->count; terminal++) {
        subset_filter_add(filter, 1U << terminal);
        subset_filter_add(filter, ((1U << bounds->count) - 1) ^ 1U << terminal);
    }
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
    part_drop_closed_slots(part);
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

/* `filter` is NULL in the first round. */
static bool run_round(Workspace *work, const Query *query, const uint64_t *filter, Error *error) {
    uint32_t terminals = query->groups.count;
    bool ok = lower_upper_bound(work, query, error) &&
              subsets_prepare(&work->all_subsets, terminals, SUBSETS_ALL, filter, error);
    for (Part *part = work->parts; ok && part < work->parts + work->part_count; part++)
        ok = start_marks(part, work->batch.shape, error);
    ok = ok && start_table(work, query, &work->all_subsets, error);
    while (ok && !is_last_batch(&work->batch))
        ok = next_batch(work, query, error) && spread_lower_bounds(work, error);
    if (!ok || !find_bipartitions(work, error)) return false;
    reload_first_batch(work);
    for (Part *part = work->parts; part < work->parts + work->part_count; part++)
        drop_unmarked(part, work->batch.shape);
    return subsets_prepare(&work->subsets, terminals, SUBSETS_TO_CENTRE, work->filter.items,
                           error) &&
           measure_size(work, error);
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

static uint32_t first_largest_closed(const Workspace *work) {
    double largest = fmin(work->skeleton_nodes / FIRST_SHARE, UINT32_MAX);
    if (work->bounds.count < 4) return 0;
    if (work->always_refines) return work->always_refines;
    if (largest < SMALLEST_FIRST || work->skeleton_arcs < BAG_ARCS_PER_CORE_ARC * work->core_arcs)
        return 0;
    return (uint32_t)largest;
}

bool refine_start(Workspace *work, Error *error) {
    uint32_t largest = work->largest_closed = first_largest_closed(work);
    work->size.closed_nodes = 0;
    if (!spread_into_subtrees(work, error)) return false;
    return largest == 0 || (measure_size(work, error) &&
                            open_closed(work, largest, subsets_count(work->bounds.count), error));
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

static bool spend(Workspace *work, const Query *query, double seconds) {
    work->seconds_spent += seconds;
    work->gave_way =
        query->effort && work->seconds_spent > (double)query->effort * SECONDS_PER_STEP;
    return !work->gave_way;
}

bool refine_finish(Workspace *work, const Query *query, Error *error) {
    SubsetCounts counts = subsets_count(query->groups.count);
    if (work->size.closed_nodes == 0) return true;
    if (!complete_distances(work, error)) return false;
    for (const uint64_t *filter = NULL; work->size.closed_nodes > 0; filter = work->filter.items) {
        bool has_room = false;
        if (!has_room_for_round(work, query, counts, &has_room, error)) return false;
        if (has_room) {
            if (!spend(work, query, seconds_to_refine(work, counts))) return true;
            if (!run_round(work, query, filter, error)) return false;
            counts = (SubsetCounts){work->subsets.count, (double)work->subsets.splits.count};
            work->rounds++;
        }
        bool goes_on = has_room && is_worth_a_round(work, counts);
        if (!open_closed(work, goes_on ? work->largest_closed / SHRINK_FACTOR : 0, counts, error))
            return false;
    }
    spend(work, query, seconds_to_sweep(work, counts));
    return true;
}

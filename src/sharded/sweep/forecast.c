#include "src/sharded/sweep/forecast.h"

#include "src/query/method.h"

bool measure_size(Workspace *work, Error *error) {
    uint64_t sums[3] = {0, 0, 0};
    for (const Part *part = work->parts; part < work->parts + work->part_count; part++) {
        sums[0] += part->slot_count + part->closed.count;
        sums[1] += part_arc_count(part) + part->boundary.count;
        for (size_t at = 0; at < part->closed.count; at++)
            sums[2] += part->closed.items[at].size;
    }
    if (!team_sum(work->context->team, sums, 3, error)) return false;
    work->size = (SweepSize){(double)sums[0], (double)sums[1], (double)sums[2]};
    return true;
}

/* The constants are nanoseconds for one vector, measured with AVX-512. */
static double seconds_of_passes(const Workspace *work, SubsetCounts counts, double slots,
                                double arcs) {
    enum { CACHE_BYTES = 16 << 20 };
    uint32_t lane_bytes = work->batch.shape.lane_bytes;
    double share = (double)lane_bytes / MAX_ROW_BYTES;
    double pass = 20 * slots + 2 * (arcs + work->core_arcs);
    bool is_cached = slots * counts.subsets * lane_bytes < CACHE_BYTES;
    return 1e-9 * ((counts.subsets * share + 0.25 * work->bounds.count) * pass +
                   counts.splits * ((is_cached ? 0.8 : 1.8) * slots * share + 2));
}

double seconds_of_open(const Workspace *work, SubsetCounts counts) {
    return seconds_of_passes(work, counts, work->size.slots, work->size.arcs);
}

double seconds_to_sweep(const Workspace *work, SubsetCounts counts) {
    enum { ARCS_PER_NODE = 8, NANOSECONDS_TO_OPEN = 40 };
    SweepSize size = work->size;
    return 1e-9 * NANOSECONDS_TO_OPEN * size.closed_nodes +
           seconds_of_passes(work, counts, size.slots + size.closed_nodes,
                             size.arcs + ARCS_PER_NODE * size.closed_nodes);
}

/* Without limits, a pass pushes the rows of the core several times over. */
double seconds_to_refine(const Workspace *work, SubsetCounts counts) {
    enum { SWEEPS_PER_ROUND = 3, FURTHER_PUSHES = 12 };
    return SWEEPS_PER_ROUND * seconds_of_passes(work, counts, work->size.slots,
                                                work->size.arcs + FURTHER_PUSHES * work->core_arcs);
}

/* The first round has the most subsets, and so costs most. */
double seconds_to_finish(const Workspace *work, bool seeks_clusters) {
    SubsetCounts counts = subsets_count(work->bounds.count);
    if (work->size.closed_nodes == 0) return seconds_to_sweep(work, counts);
    if (!seeks_clusters) return 2 * seconds_to_refine(work, counts);
    return 5 * seconds_to_refine(work, (SubsetCounts){counts.subsets / 7, counts.splits / 50});
}

bool can_afford(Workspace *work, const Query *query, double seconds) {
    work->gave_way =
        query->effort && work->seconds_spent + seconds > (double)query->effort * SECONDS_PER_STEP;
    return !work->gave_way;
}

bool spend(Workspace *work, const Query *query, double seconds) {
    work->seconds_spent += seconds;
    return can_afford(work, query, 0);
}

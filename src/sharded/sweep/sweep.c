#include "src/sharded/sweep/sweep.h"

#include "src/sharded/sweep/batches.h"
#include "src/sharded/sweep/clusters.h"
#include "src/sharded/sweep/forecast.h"
#include "src/sharded/sweep/refine.h"
#include "src/sharded/sweep/relax_core.h"
#include "src/sharded/sweep/sides.h"
#include "src/sharded/sweep/spread.h"
#include "src/sharded/sweep/trace.h"

struct Sweep {
    Workspace work;
    Cost heaviest_arc;
    double nodes; /* of the skeleton and the core */
};

Sweep *sweep_create(const QueryContext *context, Error *error) {
    const Index *index = context->index;
    const Facts *facts = &index->facts;
    Sweep *sweep = allocate_aligned(_Alignof(Sweep), sizeof *sweep, error);
    if (!sweep) return NULL;
    *sweep = (Sweep){.heaviest_arc = facts_number(facts, FACT_HEAVIEST_ARC),
                     .nodes = (double)(facts_number(facts, FACT_SKELETON_NODES) +
                                       facts_number(facts, FACT_CORE_VERTICES))};
    Workspace *work = &sweep->work;
    work->context = context;
    work->stage_count = (uint32_t)facts_number(facts, FACT_STAGES);
    work->has_core = facts_number(facts, FACT_CORE_VERTICES) > 0;
    work->has_partners = index->range.total > 1 || context->team->size > 1;
    work->lightest_core_arc = facts_number(facts, FACT_CORE_LIGHTEST);
    work->skeleton_nodes = (double)facts_number(facts, FACT_SKELETON_NODES);
    work->skeleton_arcs = (double)facts_number(facts, FACT_SKELETON_ARCS);
    work->core_arcs = 2 * (double)facts_number(facts, FACT_CORE_EDGES);
    bool ok = ALLOCATE_ZEROED(work->parts, index->range.count, error) &&
              ALLOCATE(work->stars, index->range.count, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++, work->part_count++)
        ok = part_open(&work->parts[local], &index->shards[local], &context->bags[local], error);
    if (ok) return sweep;
    sweep_destroy(sweep);
    return NULL;
}

void sweep_destroy(Sweep *sweep) {
    if (!sweep) return;
    Workspace *work = &sweep->work;
    sweep_shed(sweep);
    deallocate(work->parts);
    deallocate(work->stars);
    deallocate(work->labels.items);
    deallocate(work->answered.items);
    deallocate(sweep);
}

void sweep_shed(Sweep *sweep) {
    for (uint32_t local = 0; local < sweep->work.part_count; local++)
        part_shed(&sweep->work.parts[local]);
    subsets_release(&sweep->work.subsets);
    subsets_release(&sweep->work.all_subsets);
    VECTOR_FREE(&sweep->work.filter);
    VECTOR_FREE(&sweep->work.least);
    deallocate(sweep->work.joined.block);
    sweep->work.joined = (Aligned){0};
}

/* A guess. A sum that does not fit a lane counts as infinite, and if the answer does, the sweep
 * starts again with wider lanes. */
static uint32_t likely_lane_bytes(const Sweep *sweep, uint32_t groups) {
    uint32_t bytes = 1;
    while (bytes < sizeof(Cost) && sweep->heaviest_arc >= lane_infinity(bytes) / (groups / 2 + 2))
        bytes *= 2;
    return bytes;
}

static uint32_t first_lane_bytes(const Sweep *sweep, const Query *query) {
    if (!query->known_cost) return likely_lane_bytes(sweep, query->groups.count);
    uint32_t bytes = 1;
    while (bytes < sizeof(Cost) && query->known_cost >= lane_infinity(bytes))
        bytes *= 2;
    return bytes;
}

/* Makes room for eight terminals. On a large graph, page faults are a small part of a query. */
bool sweep_warm(Sweep *sweep, Error *error) {
    enum {
        GROUPS = 8,
        PATH_NODES = 2048,
        ARCS_PER_NODE = 16,
        PATH_ARCS = ARCS_PER_NODE * PATH_NODES,
        MOST_NODES = 1 << 18
    };
    Workspace *work = &sweep->work;
    if (sweep->nodes > MOST_NODES) return true;
    double shards = work->context->index->range.total;
    size_t row = (size_t)subsets_count(GROUPS).subsets * likely_lane_bytes(sweep, GROUPS);
    size_t slots = (size_t)((sweep->nodes + PATH_NODES) / shards);
    for (Part *part = work->parts; part < work->parts + work->part_count; part++) {
        const NodeRuns *runs = &part->skeleton.runs;
        size_t nodes = count_min(slots - count_min(slots, part->core.count),
                                 runs->count - runs->first_separator);
        size_t arcs =
            count_min((size_t)((work->skeleton_arcs + PATH_ARCS) / shards), nodes * ARCS_PER_NODE);
        if (!part_warm(part, nodes, arcs, (runs->first_separator + nodes) * row, error))
            return false;
    }
    return true;
}

double sweep_bytes(const Sweep *sweep, uint32_t groups) {
    enum { REFINED_SHARE = 8 };
    SubsetCounts counts = subsets_count(groups);
    double row = counts.subsets * likely_lane_bytes(sweep, groups) + MAX_ROW_BYTES;
    double nodes =
        refine_largest_closed(&sweep->work, groups) ? sweep->nodes / REFINED_SHARE : sweep->nodes;
    return (nodes + 32.0 * groups) * row + counts.splits * sizeof(Split);
}

static void sum_lanes_in_bags(Workspace *work, bool on_paths) {
    for (uint32_t local = 0; local < work->part_count; local++) {
        const Part *part = &work->parts[local];
        workspace_sum_lanes(work, local, NULL,
                            on_paths ? part->skeleton.runs.first_separator : part->path_end,
                            on_paths ? part->path_end : part->slot_count);
    }
}

/* Spreads the first terminals along their paths, and learns the bounds if that is all of them. */
static bool spread_terminals(Workspace *work, const Query *query, uint32_t lane_bytes,
                             Error *error) {
    Bounds *bounds = &work->bounds;
    const Groups *groups = &query->groups;
    bounds_start(bounds, query);
    if (!workspace_mark_paths(work, groups, lane_bytes, error) ||
        !seed_batch(work, 0, groups->count, lane_bytes, error))
        return false;
    if (work->batch.count < groups->count) return spread_rows(work, error);
    work->has_all_terminals = true;
    work->sums.lanes = groups->count;
    memset(work->sums.pairs, INFINITE_BYTE, groups->count * sizeof *work->sums.pairs);
    if (!spread_up(work, error)) return false;
    /* Without a core, the paths of two terminals meet on the way up. */
    if (work->has_core || groups->count == 2) sum_lanes_in_bags(work, true);
    if (work->has_core && !relax_core(work, error)) return false;
    if (groups->count == 2) return true;
    if (!spread_down(work, error)) return false;
    sum_lanes_in_bags(work, true);
    if (!workspace_share(work, NULL, 0, error)) return false;
    for (uint32_t one = 1; !work->has_core && one < groups->count; one++)
        for (uint32_t other = 0; other < one; other++)
            bounds_prove(bounds, one, other, lane_value(lane_bytes, COST_INFINITE));
    bounds_finish(bounds);
    return true;
}

/* Without a core, the rows hold every distance that fits a lane. If they give no tree that fits
 * one, then the lanes are too narrow or the terminals are in different components. */
static bool has_overflowed(const Workspace *work) {
    const Bounds *bounds = &work->bounds;
    if (work->has_core || !work->has_all_terminals) return false;
    return bounds_upper(bounds) >=
           cost_min(lane_infinity(work->batch.shape.lane_bytes), COST_INFINITE);
}

static bool open_subtrees(Workspace *work, const Query *query, uint32_t lane_bytes, Error *error) {
    return spread_terminals(work, query, lane_bytes, error) &&
           (query->groups.count == 2 || has_overflowed(work) || refine_start(work, error));
}

/* Leaves each shard's best centre in work->stars. */
static bool find_centres(Workspace *work, const Query *query, Error *error) {
    uint32_t terminals = query->groups.count;
    if (terminals > 2 && has_overflowed(work)) return true;
    if (terminals > 3)
        return refine_finish(work, query, error) &&
               (work->gave_way || spread_subsets(work, query, error));
    if (terminals == 3) sum_lanes_in_bags(work, false);
    return subsets_prepare(&work->subsets, terminals, SUBSETS_TO_CENTRE, NULL, error);
}

typedef struct {
    Cost cost;
    GlobalId slot;
    BagId root;
} Centre;

/* The cheapest centre, in the first shard that has one. */
static bool choose_centre(Workspace *work, Centre *centre, Error *error) {
    Team *team = work->context->team;
    *centre = (Centre){COST_INFINITE, 0, 0};
    for (uint32_t local = 0; local < work->part_count; local++) {
        const Part *part = &work->parts[local];
        Star star = work->stars[local];
        if (star.cost >= centre->cost) continue;
        *centre = (Centre){star.cost, id_make(part->bags->shard, star.slot),
                           part_id(part, star.slot, error)};
        if (centre->root == NO_ID) return false;
    }
    if (team->size == 1) return true;
    Buffer all = {0};
    bool ok = team_gather(team, centre, sizeof *centre, &all, error);
    const Centre *centres = (const Centre *)all.items;
    for (uint32_t rank = 0; ok && rank < team->size; rank++)
        if (rank == 0 || centres[rank].cost < centre->cost) *centre = centres[rank];
    deallocate(all.items);
    return ok;
}

bool sweep_begin(Sweep *sweep, const Query *query, double *seconds, Error *error) {
    Workspace *work = &sweep->work;
    work->tables_sent = work->bytes_streamed = work->rounds = 0;
    work->seconds_spent = 0;
    work->gave_way = false;
    if (!kernels_choose(query->simd, &work->kernels))
        return FAIL(error, ERROR_INPUT, "this processor lacks the instructions that --simd names");
    if (!open_subtrees(work, query, first_lane_bytes(sweep, query), error) ||
        (seconds && !measure_size(work, error)))
        return false;
    if (seconds) *seconds = seconds_to_finish(work, may_find_clusters(work));
    return true;
}

bool sweep_finish(Sweep *sweep, const Query *query, Tree *tree, Error *error) {
    Workspace *work = &sweep->work;
    Centre centre;
    for (;;) {
        if (!find_centres(work, query, error)) return false;
        if (work->gave_way) {
            tree->cost = COST_INFINITE;
            tree->lower_bound = tree->edges.count = 0;
            return true;
        }
        if (!choose_centre(work, &centre, error)) return false;
        uint32_t wider = 2 * work->batch.shape.lane_bytes;
        if (centre.cost < COST_INFINITE || wider > sizeof(Cost)) break;
        if (!open_subtrees(work, query, wider, error)) return false;
    }
    tree->cost = tree->lower_bound = centre.cost;
    tree->root = centre.root;
    tree->edges.count = 0;
    return centre.cost >= COST_INFINITE ||
           trace_tree(work, id_shard(centre.slot), id_index(centre.slot), tree, error);
}

SweepTally sweep_tally(const Sweep *sweep) {
    return (SweepTally){sweep->work.tables_sent, sweep->work.bytes_streamed, sweep->work.rounds};
}

void sweep_always_refine(Sweep *sweep, uint32_t largest_closed) {
    sweep->work.always_refines = largest_closed;
}

bool sweep_sides(Sweep *sweep, const Groups *groups, Indices *sides, Error *error) {
    return find_sides(&sweep->work, groups, sides, error);
}

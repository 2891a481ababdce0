/* A tree has a vertex at which its k terminals fall into three subsets of at most k / 2, so no
 * larger subsets are needed. */
#include "src/local/pruned/search.h"

#include "src/base/keyed_sort.h"
#include "src/local/bounded/construct.h"
#include "src/local/pruned/separator.h"

/* The labels of all subsets of one size, by vertex and then by excess. */
typedef struct {
    uint32_t *first; /* [vertices + 2]; NULL if there are no labels */
    uint64_t *words; /* the first of each subset, which shows most overlaps */
    Cost *excess;
    uint32_t *labels;
} Level;

/* A merged label that waits for its subset's search. */
typedef struct {
    uint32_t left, right;
    uint32_t next; /* of the same subset */
} Merge;

typedef struct {
    Run *run;
    const Subproblem *problem;
    const Dual *dual;
    Scratch scratch;
    SubsetPool subsets;
    Labels labels;
    SubsetSearch dijkstra;
    Separator separator;
    Level *levels; /* [k / 2 + 1] by size */
    VECTOR(Merge) merges;
    Indices latest; /* [subsets] the latest merge; after the subset's search, one of its labels */
    KeyedItems recent; /* the labels of the level being made, with their excess */
    size_t fixed_bytes;
    bool fits;
} Search;

typedef bool (*PairAction)(Search *search, uint32_t left, uint32_t right, Cost excess);

static bool may_go_on(Search *search) {
    enum { LISTED_BYTES = 20 };
    size_t bytes = search->fixed_bytes + subset_pool_bytes(&search->subsets) +
                   search->labels.capacity * (sizeof(Label) + LISTED_BYTES) +
                   search->merges.capacity * sizeof(Merge) +
                   2 * search->recent.count * sizeof(HeapEntry) +
                   search->latest.capacity * sizeof(uint32_t);
    /* Half the limit, since an array that grows may be copied. */
    search->fits = search->fits && bytes <= search->run->limits.memory / 2 &&
                   search->labels.count + search->merges.count < INT32_MAX;
    return search->fits && !run_is_over(search->run);
}

/* Acts on the pairs of labels at a vertex whose excess is below `room`, with their union drafted.
 */
static inline bool pair_up(Search *search, const Level *small, const Level *large, uint32_t vertex,
                           Cost room, PairAction act) {
    if (!small->first || !large->first) return true;
    uint32_t begin = large->first[vertex], end = large->first[vertex + 1];
    for (uint32_t a = small->first[vertex]; a < small->first[vertex + 1]; a++) {
        if (small == large) begin = a + 1;
        while (end > begin && small->excess[a] + large->excess[end - 1] >= room)
            end--;
        if (end <= begin || !may_go_on(search)) break;
        search->run->steps += 4 + (end - begin) / 4;
        uint64_t word = small->words[a];
        for (uint32_t b = begin; b < end; b++) {
            if (word & large->words[b]) continue;
            const Label *labels = search->labels.items;
            search->run->steps += HEAP_STEPS;
            if (subset_pool_draft_union(&search->subsets, labels[small->labels[a]].subset,
                                        labels[large->labels[b]].subset) &&
                !act(search, small->labels[a], large->labels[b],
                     small->excess[a] + large->excess[b]))
                return false;
        }
    }
    return true;
}

static Cost gap_of(const Search *search) {
    return dual_gap(search->run, search->problem, search->dual);
}

static bool merge(Search *search, uint32_t left, uint32_t right, Cost excess) {
    Error *error = search->run->error;
    const Label *labels = search->labels.items;
    uint32_t vertex = labels[left].vertex;
    if (!subset_has(&search->subsets, search->subsets.count, search->dual->root) &&
        excess + search->dual->from_root[vertex] >= gap_of(search))
        return true;
    uint32_t subset = subset_pool_add(&search->subsets, error);
    if (subset == NO_INDEX ||
        (subset == search->latest.count && !VECTOR_PUSH(&search->latest, error, NO_INDEX)))
        return false;
    uint32_t latest = search->latest.items[subset];
    Merge *rival = latest == NO_INDEX ? NULL : &search->merges.items[latest];
    if (rival && labels[rival->left].vertex == vertex) {
        if (labels[left].cost + labels[right].cost <
            labels[rival->left].cost + labels[rival->right].cost)
            *rival = (Merge){left, right, rival->next};
        return true;
    }
    search->latest.items[subset] = (uint32_t)search->merges.count;
    return VECTOR_PUSH(&search->merges, error, (Merge){left, right, latest});
}

static bool merge_level(Search *search, uint32_t size) {
    const Level *levels = search->levels;
    search->merges.count = 0;
    for (uint32_t vertex = 0; vertex < search->problem->graph.vertex_count; vertex++)
        for (uint32_t small = 1; 2 * small <= size; small++)
            if (!pair_up(search, &levels[small], &levels[size - small], vertex, gap_of(search),
                         merge))
                return false;
    search->run->steps += (uint64_t)search->problem->graph.vertex_count * size / 2;
    return true;
}

static bool grow_subset(Search *search, uint32_t subset) {
    SubsetSearch *dijkstra = &search->dijkstra;
    subset_search_begin(dijkstra, &search->subsets, subset);
    if (subset < subproblem_terminal_count(search->problem))
        subset_search_seed(dijkstra, (Label){0, subproblem_terminal(search->problem, subset),
                                             subset, NO_INDEX, NO_INDEX});
    for (uint32_t at = search->latest.items[subset]; at != NO_INDEX;) {
        Merge merged = search->merges.items[at];
        Label left = search->labels.items[merged.left], right = search->labels.items[merged.right];
        subset_search_seed(dijkstra, (Label){left.cost + right.cost, left.vertex, subset,
                                             merged.left, merged.right});
        at = merged.next;
    }
    search->latest.items[subset] = NO_INDEX;
    uint32_t first = (uint32_t)search->labels.count;
    /* The largest subsets merge no further, so a spare label of theirs costs next to nothing. */
    bool is_last = dijkstra->rest_bound.size == subproblem_terminal_count(search->problem) / 2;
    bool ok = subset_search_spread(dijkstra) && (is_last || separator_prune(&search->separator)) &&
              subset_search_keep(dijkstra, subset);
    for (uint32_t at = first; ok && at < search->labels.count; at++) {
        Label label = search->labels.items[at];
        Cost excess = rest_bound_excess(&dijkstra->rest_bound, label.vertex, label.cost);
        ok = VECTOR_PUSH(&search->recent, search->run->error, (HeapEntry){excess, at});
    }
    return ok;
}

static bool list_level(Search *search, Level *level) {
    size_t count = search->recent.count, vertex_count = search->problem->graph.vertex_count;
    const Label *labels = search->labels.items;
    if (count == 0) return true;
    TAKE(&search->scratch, level->first, vertex_count + 2, SCRATCH_ZERO);
    TAKE(&search->scratch, level->words, count, SCRATCH_RAW);
    TAKE(&search->scratch, level->excess, count, SCRATCH_RAW);
    TAKE(&search->scratch, level->labels, count, SCRATCH_RAW);
    if (search->scratch.failed || !keyed_sort(&search->recent, search->run->error)) return false;
    for (size_t at = search->labels.count - count; at < search->labels.count; at++)
        level->first[labels[at].vertex + 2]++;
    for (size_t vertex = 0; vertex < vertex_count; vertex++)
        level->first[vertex + 2] += level->first[vertex + 1];
    for (size_t at = 0; at < count; at++) {
        HeapEntry entry = search->recent.items[at];
        uint32_t place = level->first[labels[entry.item].vertex + 1]++;
        level->words[place] = *subset_bits(&search->subsets, labels[entry.item].subset);
        level->excess[place] = entry.key;
        level->labels[place] = entry.item;
    }
    search->run->steps += vertex_count + HEAP_STEPS * count;
    search->recent.count = 0;
    return true;
}

static uint32_t edge_between(const Subproblem *problem, uint32_t from, uint32_t to) {
    const Neighbour *next = neighbours_begin(&problem->adjacency, from);
    while (next->to != to)
        next++;
    return next->edge;
}

static bool offer_tree(Search *search, const uint32_t parts[3]) {
    Error *error = search->run->error;
    Indices stack = {0}, edges = {0};
    bool ok = true;
    for (int at = 0; ok && at < 3; at++)
        ok = VECTOR_PUSH(&stack, error, parts[at]);
    while (ok && stack.count > 0) {
        Label label = search->labels.items[stack.items[--stack.count]];
        if (label.left == NO_INDEX) continue;
        uint32_t below = search->labels.items[label.left].vertex;
        ok = VECTOR_PUSH(&stack, error, label.left) &&
             (label.right != NO_INDEX
                  ? VECTOR_PUSH(&stack, error, label.right)
                  : VECTOR_PUSH(&edges, error, edge_between(search->problem, label.vertex, below)));
    }
    ok = ok && subproblem_offer(search->run, search->problem, &edges);
    VECTOR_FREE(&stack);
    VECTOR_FREE(&edges);
    return ok;
}

static bool complete(Search *search, uint32_t left, uint32_t right, Cost excess) {
    (void)excess;
    subset_pool_complement_draft(&search->subsets, subproblem_terminal_count(search->problem));
    uint32_t subset = subset_pool_find(&search->subsets);
    uint32_t third = subset == NO_INDEX ? NO_INDEX : search->latest.items[subset];
    const Label *labels = search->labels.items;
    if (third == NO_INDEX || labels[third].vertex != labels[left].vertex ||
        labels[left].cost + labels[right].cost + labels[third].cost >=
            subproblem_budget(search->run, search->problem))
        return true;
    return offer_tree(search, (uint32_t[]){left, right, third});
}

/* Tries the trees of three labels whose largest subset has this size. */
static bool complete_level(Search *search, uint32_t size) {
    const Level *levels = search->levels, *largest = &levels[size];
    uint32_t others = subproblem_terminal_count(search->problem) - size;
    if (others > 2 * size || !largest->first) return true;
    for (uint32_t vertex = 0; vertex < search->problem->graph.vertex_count; vertex++) {
        uint32_t first = largest->first[vertex], end = largest->first[vertex + 1];
        for (uint32_t at = first; at < end; at++)
            search->latest.items[search->labels.items[largest->labels[at]].subset] =
                largest->labels[at];
        for (uint32_t middle = (others + 1) / 2; first < end && middle <= size && middle < others;
             middle++) {
            Cost room = gap_of(search) - cost_min(largest->excess[first], gap_of(search));
            if (!pair_up(search, &levels[others - middle], &levels[middle], vertex, room, complete))
                return false;
        }
    }
    return true;
}

static bool run_levels(Search *search) {
    uint32_t count = subproblem_terminal_count(search->problem), grown = 0;
    for (uint32_t terminal = 0; terminal < count; terminal++)
        if (!VECTOR_PUSH(&search->latest, search->run->error, NO_INDEX)) return false;
    for (uint32_t size = 1; 2 * size <= count && may_go_on(search); size++) {
        if (!merge_level(search, size)) return false;
        for (; grown < search->subsets.count && may_go_on(search); grown++)
            if (!grow_subset(search, grown)) return false;
        if (!may_go_on(search)) break;
        if (!list_level(search, &search->levels[size]) || !complete_level(search, size))
            return false;
    }
    return true;
}

/* Two duals' shares while one is chosen, and the levels' lists. */
static uint64_t fixed_bytes(const Subproblem *problem) {
    uint64_t shares = (uint64_t)problem->graph.vertex_count * subproblem_terminal_count(problem);
    return count_min(shares, UINT64_MAX / 64) * (2 * sizeof(Cost) + sizeof(uint32_t));
}

bool pruned_search_with(Run *run, Subproblem *problem, Dual *dual, bool *fits) {
    uint32_t count = subproblem_terminal_count(problem);
    Search search = {.run = run,
                     .problem = problem,
                     .dual = dual,
                     .scratch = {.error = run->error},
                     .fixed_bytes = fixed_bytes(problem),
                     .fits = true};
    TAKE(&search.scratch, search.levels, count / 2 + 1, SCRATCH_ZERO);
    separator_take(&search.separator, &search.scratch, problem, &search.dijkstra);
    bool ok =
        dual_measure(run, problem, dual) &&
        subset_search_take(&search.dijkstra, &search.scratch, run, problem, dual, &search.labels) &&
        subset_pool_start(&search.subsets, count, run->error) && run_levels(&search);
    if (ok && search.fits && !run_is_over(run)) problem->lower_bound = COST_INFINITE;
    *fits = search.fits;
    subset_search_free(&search.dijkstra);
    subset_pool_free(&search.subsets);
    scratch_free(&search.scratch);
    VECTOR_FREE(&search.labels);
    VECTOR_FREE(&search.merges);
    VECTOR_FREE(&search.latest);
    VECTOR_FREE(&search.recent);
    return ok;
}

/* The dual's own tree, which is the cheapest if there are only two terminals. */
static bool offer_guided_tree(Run *run, const Subproblem *problem, const Dual *dual) {
    Heuristics heuristics;
    bool ok = heuristics_open(run, problem, &heuristics) && construct_by_dual(&heuristics, dual) &&
              heuristics_offer(&heuristics);
    heuristics_close(&heuristics);
    return ok;
}

/* The labels grow exponentially with the gap, so a share of the effort goes to finding a good root.
 */
static bool choose_dual(Run *run, const Subproblem *problem, Dual *best) {
    enum { MOST_TRIES = 16 };
    uint32_t count = subproblem_terminal_count(problem), start = dual_pick_root(run, problem);
    uint64_t end = run->steps + run_steps_left(run) / (count > FEW_TERMINALS ? 16 : 256);
    bool ok = dual_ascend(run, problem, (DualOptions){start, true, .stride = DUAL_FINE}, best);
    for (uint32_t tries = 1;
         ok && tries < MOST_TRIES && tries < count && run->steps < end && !run->clock.has_passed;
         tries++) {
        Dual other;
        ok = dual_ascend(run, problem,
                         (DualOptions){(start + tries) % count, true, .stride = DUAL_FINE}, &other);
        bool is_better = ok && other.bound > best->bound;
        dual_free(is_better ? best : &other);
        if (is_better) *best = other;
    }
    return ok;
}

bool pruned_search(Run *run, Subproblem *problem, bool *fits) {
    uint64_t steps_to_start = fixed_bytes(problem) / 32;
    *fits = fixed_bytes(problem) <= run->limits.memory / 2;
    if (!*fits || steps_to_start > run_steps_left(run)) return true;
    run->steps += steps_to_start;
    Dual dual;
    bool ok = choose_dual(run, problem, &dual) && offer_guided_tree(run, problem, &dual);
    subproblem_raise_bound(problem, dual.bound);
    ok = ok && (!subproblem_is_open(run, problem) || pruned_search_with(run, problem, &dual, fits));
    dual_free(&dual);
    return ok;
}

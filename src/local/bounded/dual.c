/* Raising the price of the set of vertices that reach a terminal for free, and adding to the set as
 * its arcs are used up, is Dijkstra's algorithm on reduced costs. So a terminal's turn is one
 * search, and the arcs are charged once, at its end. The smallest cut goes first, and a turn lasts
 * until the cut has grown by a fixed ratio, so a terminal has logarithmically many turns.
 *
 * A source is a terminal, or a vertex with a prize that may be a leaf. One whose set takes in
 * another source waits, since that one's smaller cuts serve both. If the prizes in a set run out,
 * its source is exhausted, and those that wait for it go on. */
#include "src/local/bounded/dual.h"

#include "src/base/heap.h"
#include "src/base/union_find.h"

typedef struct {
    uint32_t place; /* in the adjacency of `head` */
    uint32_t head;
} CutArc;

typedef struct {
    Run *run;
    const Subproblem *problem;
    Dual *dual;
    DualOptions options;
    Heap queue;  /* sources, by the size of their cut */
    Heap border; /* vertices, by the price at which they join the set */
    /* [vertices] disjoint sets. The root of a source is the one that it waits for. */
    uint32_t *leader;
    uint32_t *next_waiting; /* [vertices] a ring through each of those sets; only with prizes */
    bool *is_source;        /* [vertices] and not exhausted */
    uint32_t *number;       /* [vertices] of a terminal; only for the shares */
    Cost *joined_at;        /* [vertices] COST_INFINITE outside the set */
    uint32_t *members;      /* [vertices] the set */
    bool *is_scanned;       /* [vertices] members whose edges are counted in `cut_size` */
    CutArc *arcs;           /* [edges] that have been in the cut during this turn */
    uint32_t member_count, scanned, arc_count;
    uint32_t payer; /* the first member that may have some of its prize left */
    uint32_t source;
    Cost price;
    int64_t cut_size;
} DualAscent;

/* Adds the vertex to the set. False if the source must now wait for another. */
static bool join(DualAscent *ascent, uint32_t vertex) {
    ascent->joined_at[vertex] = ascent->price;
    ascent->members[ascent->member_count++] = vertex;
    if (!ascent->is_source[vertex]) return true;
    uint32_t leader = union_find_root(ascent->leader, vertex), *ring = ascent->next_waiting;
    if (leader == ascent->source) return true;
    ascent->leader[ascent->source] = leader;
    if (ring) {
        uint32_t next = ring[leader];
        ring[leader] = ring[ascent->source];
        ring[ascent->source] = next;
    }
    return false;
}

/* Raises the price to `goal`, or as far as the prizes in the set allow. */
static bool pay(DualAscent *ascent, Cost goal) {
    for (Cost *unspent = ascent->dual->unspent; unspent; ascent->payer++) {
        if (ascent->payer == ascent->member_count) return false;
        uint32_t payer = ascent->members[ascent->payer];
        if (ascent->problem->is_terminal[payer]) break;
        Cost amount = cost_min(unspent[payer], goal - ascent->price);
        unspent[payer] -= amount;
        if ((ascent->price += amount) == goal) break;
    }
    ascent->price = goal;
    return true;
}

/* The source is exhausted. The sets of those that wait for it hold its own. */
static void wake_waiting(DualAscent *ascent) {
    uint32_t vertex = ascent->source;
    do {
        uint32_t next = ascent->next_waiting[vertex];
        ascent->leader[vertex] = ascent->next_waiting[vertex] = vertex;
        ascent->is_source[vertex] =
            ascent->problem->is_terminal[vertex] || ascent->dual->unspent[vertex] > 0;
        if (ascent->is_source[vertex]) heap_lower(&ascent->queue, vertex, (Cost)ascent->cut_size);
        ascent->run->steps++;
        vertex = next;
    } while (vertex != ascent->source);
}

/* Adds all that reaches the set for free, and lists the arcs that enter it. False as for join. */
static bool close_set(DualAscent *ascent) {
    const Adjacency *adjacency = &ascent->problem->adjacency;
    const Cost *entering = ascent->dual->entering, *joined_at = ascent->joined_at;
    while (ascent->scanned < ascent->member_count) {
        uint32_t head = ascent->members[ascent->scanned++], end = adjacency->first[head + 1];
        int64_t inner = 0, degree = adjacency_degree(adjacency, head);
        ascent->run->steps += 2 + (uint64_t)degree;
        ascent->is_scanned[head] = true;
        for (uint32_t place = adjacency->first[head]; place < end; place++) {
            uint32_t tail = adjacency->neighbours[place].to;
            inner += ascent->is_scanned[tail];
            if (joined_at[tail] != COST_INFINITE) continue;
            if (entering[place] > 0)
                ascent->arcs[ascent->arc_count++] = (CutArc){place, head};
            else if (!join(ascent, tail))
                return false;
        }
        ascent->cut_size += degree - 2 * inner;
    }
    return true;
}

static void offer_arcs(DualAscent *ascent, uint32_t first) {
    const Neighbour *neighbours = ascent->problem->adjacency.neighbours;
    for (uint32_t at = first; at < ascent->arc_count; at++) {
        uint32_t place = ascent->arcs[at].place, tail = neighbours[place].to;
        if (ascent->joined_at[tail] == COST_INFINITE)
            heap_lower(&ascent->border, tail, ascent->price + ascent->dual->entering[place]);
    }
    ascent->run->steps += 2 * (ascent->arc_count - first);
}

static int64_t stretch(const DualAscent *ascent, int64_t size) {
    return size + size * ascent->options.stride / 64;
}

/* Returns whether the source needs another turn. */
static bool raise_price(DualAscent *ascent) {
    const Heap *queue = &ascent->queue;
    int64_t rival = queue->count > 0 ? (int64_t)queue->entries[0].key : INT32_MAX;
    if (!join(ascent, ascent->source) || !close_set(ascent)) return false;
    if (ascent->cut_size > stretch(ascent, rival)) return true;
    int64_t limit = stretch(ascent, rival > ascent->cut_size ? rival : ascent->cut_size);
    for (uint32_t offered = 0; ascent->cut_size <= limit && !run_is_over(ascent->run);) {
        offer_arcs(ascent, offered);
        offered = ascent->arc_count;
        bool is_whole = ascent->border.count == 0; /* a component, and there is no terminal */
        HeapEntry next = is_whole ? (HeapEntry){UINT64_MAX, 0} : heap_pop(&ascent->border);
        ascent->run->steps += HEAP_STEPS;
        if (!is_whole && ascent->joined_at[next.item] != COST_INFINITE) continue;
        if (!pay(ascent, next.key)) {
            wake_waiting(ascent);
            return false;
        }
        if (!join(ascent, next.item) || !close_set(ascent)) return false;
    }
    return true;
}

static void charge(DualAscent *ascent) {
    const Subproblem *problem = ascent->problem;
    Dual *dual = ascent->dual;
    Cost *joined_at = ascent->joined_at;
    for (uint32_t at = 0; ascent->price > 0 && at < ascent->arc_count; at++) {
        CutArc arc = ascent->arcs[at];
        Cost left_at = joined_at[problem->adjacency.neighbours[arc.place].to];
        dual->entering[arc.place] -= cost_min(left_at, ascent->price) - joined_at[arc.head];
    }
    for (uint32_t at = 0; at < ascent->member_count; at++) {
        size_t vertex = ascent->members[at];
        Cost share = ascent->price - joined_at[vertex];
        if (dual->shares)
            dual->shares[vertex * subproblem_terminal_count(problem) +
                         ascent->number[ascent->source]] += share;
        if (dual->enclosing) dual->enclosing[vertex] += share;
        joined_at[vertex] = COST_INFINITE;
        ascent->is_scanned[vertex] = false;
    }
    dual->total = cost_add(dual->total, ascent->price);
    ascent->run->steps += HEAP_STEPS + ascent->arc_count + ascent->member_count;
}

static bool show_moat(const DualAscent *ascent) {
    Moat moat = {ascent->members, ascent->member_count, ascent->joined_at, ascent->price};
    return !ascent->options.visit_moat || moat.price == 0 ||
           ascent->options.visit_moat(ascent->options.context, &moat);
}

static bool ascend(DualAscent *ascent) {
    const Subproblem *problem = ascent->problem;
    const Dual *dual = ascent->dual;
    Cost enough = dual->enclosing ? COST_INFINITE
                                  : (subproblem_budget(ascent->run, problem) - 1) * dual->scale + 1;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++)
        if (problem->may_be_leaf[vertex] && vertex != ascent->dual->root_vertex)
            heap_lower(&ascent->queue, vertex, adjacency_degree(&problem->adjacency, vertex));
    while (ascent->queue.count > 0 && dual->total < enough && !run_is_over(ascent->run)) {
        ascent->source = heap_pop(&ascent->queue).item;
        ascent->member_count = ascent->scanned = ascent->arc_count = ascent->payer = 0;
        ascent->price = 0;
        ascent->cut_size = 0;
        if (raise_price(ascent)) heap_lower(&ascent->queue, ascent->source, (Cost)ascent->cut_size);
        if (!show_moat(ascent)) return false;
        charge(ascent);
        heap_clear(&ascent->border);
    }
    return true;
}

static void prepare(DualAscent *ascent) {
    const Subproblem *problem = ascent->problem;
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++) {
        ascent->is_source[vertex] = problem->may_be_leaf[vertex];
        ascent->leader[vertex] = vertex;
        ascent->joined_at[vertex] = COST_INFINITE;
        if (ascent->next_waiting) ascent->next_waiting[vertex] = vertex;
    }
    for (uint32_t number = 0; ascent->number && number < subproblem_terminal_count(problem);
         number++)
        ascent->number[subproblem_terminal(problem, number)] = number;
}

static void find_best_root(const Subproblem *problem, Dual *dual) {
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++)
        if (problem->may_be_leaf[vertex] &&
            (dual->root_vertex == NO_INDEX ||
             dual->enclosing[vertex] > dual->enclosing[dual->root_vertex]))
            dual->root_vertex = vertex;
    dual->total -= dual->enclosing[dual->root_vertex];
}

/* A vertex lists its edges in their order, so one pass over them finds both places of each. */
static void fill_leaving(const Subproblem *problem, Dual *dual, uint32_t *cursor) {
    for (uint32_t vertex = 0; vertex < problem->graph.vertex_count; vertex++)
        cursor[vertex] = problem->adjacency.first[vertex];
    for (uint32_t edge = 0; edge < subproblem_edge_count(problem); edge++) {
        InstanceEdge ends = subproblem_edge(problem, edge);
        uint32_t at_from = cursor[ends.from]++, at_to = cursor[ends.to]++;
        dual->leaving[at_from] = dual->entering[at_to];
        dual->leaving[at_to] = dual->entering[at_from];
    }
}

uint32_t dual_pick_root(Run *run, const Subproblem *problem) {
    uint32_t best = 0, least = UINT32_MAX;
    for (int draw = 0; draw < 3 && subproblem_terminal_count(problem) > 0; draw++) {
        uint32_t number = random_below(&run->random, subproblem_terminal_count(problem));
        uint32_t degree =
            adjacency_degree(&problem->adjacency, subproblem_terminal(problem, number));
        if (degree >= least) continue;
        best = number;
        least = degree;
    }
    return best;
}

bool dual_open(Run *run, const Subproblem *problem, DualOptions options, Dual *dual) {
    uint32_t count = problem->graph.vertex_count, terminals = subproblem_terminal_count(problem);
    size_t arc_count = 2 * (size_t)subproblem_edge_count(problem);
    *dual =
        (Dual){.scratch = {.error = run->error},
               .root = options.root,
               .scale = cost_max(options.scale, 1),
               .root_vertex = terminals ? subproblem_terminal(problem, options.root) : NO_INDEX};
    TAKE(&dual->scratch, dual->entering, arc_count, SCRATCH_RAW);
    TAKE(&dual->scratch, dual->leaving, arc_count, SCRATCH_RAW);
    if (options.keeps_shares)
        TAKE(&dual->scratch, dual->shares, (size_t)count * terminals, SCRATCH_ZERO);
    if (!subproblem_is_plain(problem) || options.scale > 0)
        TAKE(&dual->scratch, dual->unspent, count, SCRATCH_RAW);
    if (terminals == 0) TAKE(&dual->scratch, dual->enclosing, count, SCRATCH_ZERO);
    return !dual->scratch.failed;
}

bool dual_resume(Run *run, const Subproblem *problem, DualOptions options, Dual *dual) {
    uint32_t count = problem->graph.vertex_count;
    size_t arc_count = 2 * (size_t)subproblem_edge_count(problem);
    Scratch scratch = {.error = run->error};
    DualAscent ascent = {.run = run, .problem = problem, .dual = dual, .options = options};
    TAKE(&scratch, ascent.leader, count, SCRATCH_RAW);
    if (dual->unspent) TAKE(&scratch, ascent.next_waiting, count, SCRATCH_RAW);
    if (dual->shares) TAKE(&scratch, ascent.number, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.is_source, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.joined_at, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.members, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.is_scanned, count, SCRATCH_ZERO);
    TAKE(&scratch, ascent.arcs, arc_count / 2, SCRATCH_RAW);
    bool ok = !scratch.failed && heap_reserve(&ascent.queue, count, run->error) &&
              heap_reserve(&ascent.border, count, run->error);
    if (ok) prepare(&ascent);
    ok = ok && ascend(&ascent);
    if (ok) {
        if (dual->enclosing) find_best_root(problem, dual);
        dual->bound = (dual->total + dual->scale - 1) / dual->scale;
        fill_leaving(problem, dual, ascent.members);
        run->steps += count + arc_count;
    }
    heap_free(&ascent.queue);
    heap_free(&ascent.border);
    scratch_free(&scratch);
    return ok;
}

/* A vertex that need not be a leaf spends all its prize at once, on the cut around itself. */
static void start_from_weights(const Subproblem *problem, Dual *dual) {
    const Adjacency *adjacency = &problem->adjacency;
    for (uint32_t vertex = 0; vertex < adjacency->vertex_count; vertex++) {
        bool is_source = problem->may_be_leaf[vertex];
        for (uint32_t place = adjacency->first[vertex]; place < adjacency->first[vertex + 1];
             place++) {
            Cost weight = adjacency->neighbours[place].weight;
            dual->entering[place] = is_source ? weight : subproblem_step(problem, weight, vertex);
        }
        if (!dual->unspent) continue;
        dual->unspent[vertex] = is_source ? problem->values[vertex].prize : 0;
        dual->total += problem->values[vertex].prize - dual->unspent[vertex];
    }
}

bool dual_ascend(Run *run, const Subproblem *problem, DualOptions options, Dual *dual) {
    if (!dual_open(run, problem, options, dual)) return false;
    start_from_weights(problem, dual);
    return dual_resume(run, problem, options, dual);
}

/* Dijkstra's algorithm from the vertices in the heap. Most arcs that matter are free, and these
 * are followed through `stack`, past the heap. */
static void measure(Run *run, const Adjacency *adjacency, const Cost *costs, Cost gap, Heap *heap,
                    uint32_t *stack, Cost *distance) {
    for (uint32_t vertex = 0; vertex < adjacency->vertex_count; vertex++)
        distance[vertex] = heap_key(heap, vertex);
    while (heap->count > 0) {
        HeapEntry top = heap_pop(heap);
        run->steps += HEAP_STEPS;
        if (top.key > distance[top.item]) continue;
        stack[0] = top.item;
        for (uint32_t height = 1; height > 0;) {
            uint32_t vertex = stack[--height];
            FOR_NEIGHBOURS (next, adjacency, vertex) {
                Cost reach = top.key + costs[next - adjacency->neighbours];
                if (reach >= gap || reach >= distance[next->to]) continue;
                distance[next->to] = reach;
                if (reach == top.key)
                    stack[height++] = next->to;
                else
                    heap_lower(heap, next->to, reach);
            }
            run->steps += 2 + adjacency_degree(adjacency, vertex);
        }
    }
}

bool dual_measure(Run *run, const Subproblem *problem, Dual *dual) {
    uint32_t count = problem->graph.vertex_count, *stack;
    Cost gap = dual_gap(run, problem, dual);
    Heap heap = {0};
    TAKE(&dual->scratch, dual->from_root, count, SCRATCH_RAW);
    TAKE(&dual->scratch, dual->to_terminal, count, SCRATCH_RAW);
    TAKE(&dual->scratch, stack, count, SCRATCH_RAW);
    if (dual->scratch.failed || !heap_reserve(&heap, count, run->error)) return false;
    const Cost *enclosing = dual->enclosing;
    heap_lower(&heap, dual->root_vertex, 0);
    for (uint32_t vertex = 0; enclosing && vertex < count; vertex++)
        if (problem->may_be_leaf[vertex] && enclosing[dual->root_vertex] - enclosing[vertex] < gap)
            heap_lower(&heap, vertex, enclosing[dual->root_vertex] - enclosing[vertex]);
    measure(run, &problem->adjacency, dual->leaving, gap, &heap, stack, dual->from_root);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (problem->may_be_leaf[vertex] && (enclosing || vertex != dual->root_vertex))
            heap_lower(&heap, vertex, 0);
    measure(run, &problem->adjacency, dual->entering, gap, &heap, stack, dual->to_terminal);
    heap_free(&heap);
    return true;
}

void dual_free(Dual *dual) {
    scratch_free(&dual->scratch);
}

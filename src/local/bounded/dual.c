/* Raising the price of the set of vertices that reach a terminal for free, and adding to the set as
 * its arcs are used up, is Dijkstra's algorithm on reduced costs. So a terminal's turn is one
 * search, and the arcs are charged once, at its end. The smallest cut goes first, and a turn lasts
 * until the cut has grown by a fixed ratio, so a terminal has logarithmically many turns. */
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
    uint32_t stride;
    Heap waiting; /* terminals, by the size of their cut */
    Heap border;  /* vertices, by the price at which they join the set */
    /* [vertices] disjoint sets; a terminal's root is a waiting one that reaches it for free. */
    uint32_t *reached_from;
    Cost *joined_at;   /* [vertices] COST_INFINITE outside the set */
    uint32_t *members; /* [vertices] the set */
    bool *is_scanned;  /* [vertices] members whose edges are counted in `cut_size` */
    CutArc *arcs;      /* [edges] that have been in the cut during this turn */
    uint32_t member_count, scanned, arc_count;
    uint32_t terminal;
    Cost price;
    int64_t cut_size;
} DualAscent;

/* Adds the vertex to the set. False if it is a terminal that another waiting one reaches for free:
 * that one's cuts serve both, so this terminal needs no more turns. */
static bool join(DualAscent *ascent, uint32_t vertex) {
    ascent->joined_at[vertex] = ascent->price;
    ascent->members[ascent->member_count++] = vertex;
    if (!ascent->problem->is_terminal[vertex]) return true;
    uint32_t reached_from = union_find_root(ascent->reached_from, vertex);
    ascent->reached_from[ascent->terminal] = reached_from;
    return reached_from == ascent->terminal;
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
    return size + size * ascent->stride / 64;
}

/* Returns whether the terminal needs another turn. */
static bool raise_price(DualAscent *ascent) {
    const Heap *waiting = &ascent->waiting;
    int64_t rival = waiting->count > 0 ? (int64_t)waiting->entries[0].key : INT32_MAX;
    if (!join(ascent, ascent->terminal) || !close_set(ascent)) return false;
    if (ascent->cut_size > stretch(ascent, rival)) return true;
    int64_t limit = stretch(ascent, rival > ascent->cut_size ? rival : ascent->cut_size);
    for (uint32_t offered = 0; ascent->cut_size <= limit && !run_is_over(ascent->run);) {
        offer_arcs(ascent, offered);
        offered = ascent->arc_count;
        HeapEntry next = heap_pop(&ascent->border);
        ascent->run->steps += HEAP_STEPS;
        if (ascent->joined_at[next.item] != COST_INFINITE) continue;
        ascent->price = next.key;
        if (!join(ascent, next.item) || !close_set(ascent)) return false;
    }
    return true;
}

static void charge(DualAscent *ascent, uint32_t number) {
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
        if (dual->shares)
            dual->shares[vertex * subproblem_terminal_count(problem) + number] +=
                ascent->price - joined_at[vertex];
        joined_at[vertex] = COST_INFINITE;
        ascent->is_scanned[vertex] = false;
    }
    dual->bound = cost_add(dual->bound, ascent->price);
    ascent->run->steps += HEAP_STEPS + ascent->arc_count + ascent->member_count;
}

static void ascend(DualAscent *ascent) {
    const Subproblem *problem = ascent->problem;
    Cost budget = subproblem_budget(ascent->run, problem);
    for (uint32_t number = 0; number < subproblem_terminal_count(problem); number++)
        if (number != ascent->dual->root)
            heap_lower(&ascent->waiting, number,
                       adjacency_degree(&problem->adjacency, subproblem_terminal(problem, number)));
    while (ascent->waiting.count > 0 && ascent->dual->bound < budget && !run_is_over(ascent->run)) {
        uint32_t number = heap_pop(&ascent->waiting).item;
        ascent->terminal = subproblem_terminal(problem, number);
        ascent->member_count = ascent->scanned = ascent->arc_count = 0;
        ascent->price = 0;
        ascent->cut_size = 0;
        if (raise_price(ascent)) heap_lower(&ascent->waiting, number, (Cost)ascent->cut_size);
        charge(ascent, number);
        heap_clear(&ascent->border);
    }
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
    for (int draw = 0; draw < 3; draw++) {
        uint32_t number = random_below(&run->random, subproblem_terminal_count(problem));
        uint32_t degree =
            adjacency_degree(&problem->adjacency, subproblem_terminal(problem, number));
        if (degree >= least) continue;
        best = number;
        least = degree;
    }
    return best;
}

bool dual_ascend(Run *run, const Subproblem *problem, DualOptions options, Dual *dual) {
    uint32_t count = problem->graph.vertex_count, terminals = subproblem_terminal_count(problem);
    size_t arc_count = 2 * (size_t)subproblem_edge_count(problem);
    *dual = (Dual){.scratch = {.error = run->error}, .root = options.root};
    TAKE(&dual->scratch, dual->entering, arc_count, SCRATCH_RAW);
    TAKE(&dual->scratch, dual->leaving, arc_count, SCRATCH_RAW);
    if (options.keeps_shares)
        TAKE(&dual->scratch, dual->shares, (size_t)count * terminals, SCRATCH_ZERO);
    Scratch scratch = {.error = run->error, .failed = dual->scratch.failed};
    DualAscent ascent = {.run = run, .problem = problem, .dual = dual, .stride = options.stride};
    TAKE(&scratch, ascent.reached_from, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.joined_at, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.members, count, SCRATCH_RAW);
    TAKE(&scratch, ascent.is_scanned, count, SCRATCH_ZERO);
    TAKE(&scratch, ascent.arcs, arc_count / 2, SCRATCH_RAW);
    bool ok = !scratch.failed && heap_reserve(&ascent.waiting, terminals, run->error) &&
              heap_reserve(&ascent.border, count, run->error);
    if (ok) {
        union_find_reset(ascent.reached_from, count);
        for (uint32_t vertex = 0; vertex < count; vertex++)
            ascent.joined_at[vertex] = COST_INFINITE;
        for (size_t place = 0; place < arc_count; place++)
            dual->entering[place] = problem->adjacency.neighbours[place].weight;
        ascend(&ascent);
        fill_leaving(problem, dual, ascent.members);
        run->steps += count + arc_count;
    }
    heap_free(&ascent.waiting);
    heap_free(&ascent.border);
    scratch_free(&scratch);
    return ok;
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
    heap_lower(&heap, subproblem_terminal(problem, dual->root), 0);
    measure(run, &problem->adjacency, dual->leaving, gap, &heap, stack, dual->from_root);
    for (uint32_t number = 0; number < subproblem_terminal_count(problem); number++)
        if (number != dual->root) heap_lower(&heap, subproblem_terminal(problem, number), 0);
    measure(run, &problem->adjacency, dual->entering, gap, &heap, stack, dual->to_terminal);
    heap_free(&heap);
    return true;
}

void dual_free(Dual *dual) {
    scratch_free(&dual->scratch);
}

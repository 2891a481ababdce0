/* Take an edge out of a tree, and some stretch of any other path between its ends runs from one
 * part to the other with no vertex of the tree inside. That stretch can replace the edge, and its
 * inner prizes are then gained. The search is Dijkstra's algorithm by the dearest stretch. */
#include "src/base/heap.h"
#include "src/local/reduce/reductions.h"

typedef struct {
    Cost dearest;    /* of the stretches of its path; COST_INFINITE if it has none */
    Cost last;       /* of the dearest stretch that could go on through the vertex; at least 0 */
    uint32_t direct; /* the edge from the source, while that is the path */
} PathEnd;

typedef struct {
    const Subproblem *problem;
    Edit *edit;
    Heap heap;
    PathEnd *ends;     /* [vertices] */
    bool *is_settled;  /* [vertices] */
    uint32_t *reached; /* [vertices] */
    uint32_t reached_count;
} DetourSearch;

/* A detour that is as dear as a direct edge goes first, and replaces it. */
static void reach(DetourSearch *search, uint32_t vertex, Cost dearest, Cost arrival,
                  uint32_t direct) {
    PathEnd *end = &search->ends[vertex];
    VertexValue value = subproblem_value(search->problem, vertex);
    Cost last = search->problem->is_terminal[vertex]
                    ? 0
                    : cost_add(arrival - cost_min(arrival, value.prize), value.cost);
    if (dearest > end->dearest ||
        (dearest == end->dearest && end->direct == NO_INDEX && last >= end->last))
        return;
    if (end->dearest == COST_INFINITE) search->reached[search->reached_count++] = vertex;
    if (end->direct != NO_INDEX) edit_delete(search->edit, end->direct);
    *end = (PathEnd){dearest, last, direct};
    heap_lower(&search->heap, vertex, 2 * dearest + (direct != NO_INDEX));
}

/* Paths use only edges that are still there, so each deletion is valid after those before it. */
static void search_from(DetourSearch *search, uint32_t source) {
    enum { LOOKS = 64, LOOKS_AN_EDGE = 12 };
    const Adjacency *adjacency = &search->problem->adjacency;
    Edit *edit = search->edit;
    uint64_t looks = LOOKS + LOOKS_AN_EDGE * (uint64_t)adjacency_degree(adjacency, source);
    Cost heaviest = 0;
    search->is_settled[source] = true;
    FOR_NEIGHBOURS (next, adjacency, source) {
        if (edit_is_deleted(edit, next->edge)) continue;
        heaviest = cost_max(heaviest, next->weight);
        reach(search, next->to, next->weight, next->weight, next->edge);
    }
    while (search->heap.count > 0) {
        uint32_t vertex = heap_pop(&search->heap).item,
                 degree = adjacency_degree(adjacency, vertex);
        PathEnd here = search->ends[vertex];
        search->is_settled[vertex] = true;
        edit->run->steps += HEAP_STEPS;
        if (degree > looks || here.last > heaviest) continue;
        looks -= degree;
        edit->run->steps += degree;
        FOR_NEIGHBOURS (next, adjacency, vertex) {
            Cost arrival = here.last + next->weight;
            if (arrival <= heaviest && !search->is_settled[next->to] &&
                !edit_is_deleted(edit, next->edge))
                reach(search, next->to, cost_max(here.dearest, arrival), arrival, NO_INDEX);
        }
    }
    search->is_settled[source] = false;
    while (search->reached_count > 0) {
        uint32_t vertex = search->reached[--search->reached_count];
        search->ends[vertex] = (PathEnd){COST_INFINITE, 0, NO_INDEX};
        search->is_settled[vertex] = false;
    }
}

bool test_prize_detours(const Subproblem *problem, Edit *edit) {
    uint32_t count = problem->graph.vertex_count;
    Scratch scratch = {.error = edit->run->error};
    DetourSearch search = {.problem = problem, .edit = edit};
    TAKE(&scratch, search.ends, count, SCRATCH_RAW);
    TAKE(&scratch, search.is_settled, count, SCRATCH_ZERO);
    TAKE(&scratch, search.reached, count, SCRATCH_RAW);
    bool ok = !scratch.failed && heap_reserve(&search.heap, count, scratch.error);
    for (uint32_t vertex = 0; ok && vertex < count; vertex++)
        search.ends[vertex] = (PathEnd){COST_INFINITE, 0, NO_INDEX};
    for (uint32_t vertex = 0; ok && vertex < count && !run_is_over(edit->run); vertex++)
        search_from(&search, vertex);
    heap_free(&search.heap);
    scratch_free(&scratch);
    return ok;
}

#include "src/build/order/interior.h"

#include "src/build/order/forest.h"
#include "src/build/order/metis_calls.h"
#include "src/build/order/minimum_degree.h"
#include "src/build/order/minimum_fill.h"

/* Minimum degree serves alone up to the first size, and is worth a try up to the second. */
enum { TINY_COMPONENT = 16, SMALL_COMPONENT = 4096 };

static bool grows_fast(Component component) {
    return level_is_wide(component.widest_level, component.count);
}

bool component_is_narrow(const CsrGraph *csr, Component component, bool *narrow, Error *error) {
    *narrow = component.count <= TINY_COMPONENT || !grows_fast(component);
    if (*narrow) return true;
    CsrGraph graph;
    uint32_t *order = NULL;
    bool ok = csr_extract(csr, component, &graph, error) && ALLOCATE(order, graph.count, error) &&
              order_by_minimum_degree(&graph, order, narrow, error);
    csr_free(&graph);
    deallocate(order);
    return ok;
}

/* An elimination order and its tree of bags. A turn is a position in the order. */
typedef struct {
    uint32_t *order;   /* [turns] */
    uint32_t *turn;    /* [vertices] */
    uint32_t *parent;  /* [turns] */
    uint32_t *scratch; /* [turns] */
    uint32_t height;
    double work; /* the sum of the cubed widths, as wide bags cost a climb most */
} CandidateOrder;

static bool candidate_create(CandidateOrder *candidate, uint32_t count, Error *error) {
    return ALLOCATE(candidate->order, count, error) && ALLOCATE(candidate->turn, count, error) &&
           ALLOCATE(candidate->parent, count, error) && ALLOCATE(candidate->scratch, count, error);
}

static void candidate_free(CandidateOrder *candidate) {
    deallocate(candidate->order);
    deallocate(candidate->turn);
    deallocate(candidate->parent);
    deallocate(candidate->scratch);
}

/* Liu's algorithm for the elimination tree. */
static void find_parents(const CsrGraph *graph, CandidateOrder *candidate) {
    uint32_t *ancestor = candidate->scratch;
    for (uint32_t turn = 0; turn < graph->count; turn++)
        candidate->turn[candidate->order[turn]] = turn;
    for (uint32_t turn = 0; turn < graph->count; turn++) {
        uint32_t vertex = candidate->order[turn];
        candidate->parent[turn] = ancestor[turn] = NO_INDEX;
        for (uint32_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            for (uint32_t at = candidate->turn[graph->head[arc]], next; at < turn; at = next) {
                next = ancestor[at];
                ancestor[at] = turn;
                if (next == NO_INDEX) candidate->parent[at] = turn;
            }
    }
}

/* Rearranges the order, which leaves every bag as it is, so that each subtree is one run. */
static bool make_postorder(const CsrGraph *graph, CandidateOrder *candidate, Error *error) {
    find_parents(graph, candidate);
    if (!forest_postorder(candidate->parent, graph->count, candidate->scratch, error)) return false;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        candidate->order[candidate->scratch[candidate->turn[vertex]]] = vertex;
    find_parents(graph, candidate);
    return true;
}

static bool refine_small_subtrees(const CsrGraph *graph, CandidateOrder *candidate, Error *error) {
    uint32_t *size = candidate->turn;
    const uint32_t *parent = candidate->parent;
    for (uint32_t turn = 0; turn < graph->count; turn++) {
        size[turn] = 1;
        candidate->scratch[turn] = NO_INDEX;
    }
    for (uint32_t turn = 0; turn < graph->count; turn++)
        if (parent[turn] != NO_INDEX) size[parent[turn]] += size[turn];
    for (uint32_t turn = 0; turn < graph->count; turn++)
        if (size[turn] <= FILL_SUBTREE_LIMIT &&
            (parent[turn] == NO_INDEX || size[parent[turn]] > FILL_SUBTREE_LIMIT))
            reorder_by_minimum_fill(graph, candidate->order + turn + 1 - size[turn], size[turn],
                                    candidate->scratch);
    return make_postorder(graph, candidate, error);
}

/* A vertex is in the bags on the paths from its earlier neighbours up to its own. */
static bool measure(const CsrGraph *graph, CandidateOrder *candidate, Error *error) {
    uint32_t *width, *last_seen = candidate->scratch, *depth = candidate->scratch;
    if (!ALLOCATE_ZEROED(width, graph->count, error)) return false;
    for (uint32_t turn = 0; turn < graph->count; turn++) {
        uint32_t vertex = candidate->order[turn];
        last_seen[turn] = turn;
        for (uint32_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            for (uint32_t at = candidate->turn[graph->head[arc]];
                 at < turn && last_seen[at] != turn; at = candidate->parent[at]) {
                last_seen[at] = turn;
                width[at]++;
            }
    }
    for (uint32_t turn = graph->count; turn-- > 0;) {
        uint32_t parent = candidate->parent[turn];
        depth[turn] = parent == NO_INDEX ? 1 : depth[parent] + 1;
        if (depth[turn] > candidate->height) candidate->height = depth[turn];
        candidate->work += (double)width[turn] * width[turn] * width[turn];
    }
    deallocate(width);
    return true;
}

/* Minimum degree finds the width of a k-tree, but eliminates a strip from its ends, which makes
 * its tree of bags one long path. */
static bool choose(const CsrGraph *graph, Component component, CandidateOrder *greedy,
                   CandidateOrder *dissected, CandidateOrder **best, Error *error) {
    bool modest = false;
    if ((graph->count <= SMALL_COMPONENT || grows_fast(component)) &&
        !(candidate_create(greedy, graph->count, error) &&
          order_by_minimum_degree(graph, greedy->order, &modest, error)))
        return false;
    if (modest && !make_postorder(graph, greedy, error)) return false;
    *best = greedy;
    if (modest && graph->count <= TINY_COMPONENT) return true;
    if (!candidate_create(dissected, graph->count, error) ||
        !metis_dissect(graph, dissected->order, error) ||
        !make_postorder(graph, dissected, error) || !refine_small_subtrees(graph, dissected, error))
        return false;
    if (modest && !(measure(graph, greedy, error) && measure(graph, dissected, error)))
        return false;
    if (!modest || greedy->height > 2 * dissected->height ||
        greedy->work * greedy->height > dissected->work * dissected->height)
        *best = dissected;
    return true;
}

bool component_order(const CsrGraph *csr, Component component, uint32_t *position, Error *error) {
    CsrGraph graph;
    CandidateOrder greedy = {0}, dissected = {0}, *best = NULL;
    bool ok = csr_extract(csr, component, &graph, error) &&
              choose(&graph, component, &greedy, &dissected, &best, error);
    for (uint32_t turn = 0; ok && turn < graph.count; turn++)
        position[component.first + best->order[turn]] = component.first + turn;
    candidate_free(&greedy);
    candidate_free(&dissected);
    csr_free(&graph);
    return ok;
}

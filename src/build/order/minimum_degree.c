#include "src/build/order/minimum_degree.h"

#include "src/base/greedy_elimination.h"
#include "src/build/order/dense_minor.h"

/* A core costs a query several passes over its edges, and bags two passes over their arcs. So
 * elimination pays while the arcs stay within a small multiple of the edges. */
enum { WIDTH_LIMIT = 128, FILL_FACTOR = 4, SLACK_EDGES = 4096 };

static bool eliminate_while_modest(const CsrGraph *csr, uint32_t *order, bool *modest,
                                   Error *error) {
    GreedyElimination graph;
    bool ok = greedy_open(&graph, csr->count,
                          (GreedyRule){.max_width = WIDTH_LIMIT, .seed = GREEDY_SHALLOW}, error);
    for (uint32_t tail = 0; ok && tail < csr->count; tail++)
        for (uint32_t arc = csr->first[tail]; ok && arc < csr->first[tail + 1]; arc++)
            ok = tail > csr->head[arc] || greedy_connect(&graph, tail, csr->head[arc], error);
    uint64_t edges = csr_arcs(csr) / 2, fewest_left = edges;
    uint32_t done = 0;
    for (; ok && done < csr->count; done++) {
        fewest_left = count_min(fewest_left, graph.edges_left);
        if (graph.edges_left > fewest_left + fewest_left / 8 + SLACK_EDGES ||
            graph.pairs.count > FILL_FACTOR * edges + SLACK_EDGES)
            break;
        ok = greedy_step(&graph, &order[done], error);
        if (order[done] == NO_INDEX) break;
    }
    *modest = done == csr->count;
    greedy_close(&graph);
    return ok;
}

/* The elimination takes several times the graph's memory, which is wasted if it must fail. */
bool order_by_minimum_degree(const CsrGraph *csr, uint32_t *order, bool *modest, Error *error) {
    bool is_too_wide = false;
    *modest = false;
    return find_dense_minor(csr, WIDTH_LIMIT, &is_too_wide, error) &&
           (is_too_wide || eliminate_while_modest(csr, order, modest, error));
}

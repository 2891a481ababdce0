#include "src/base/random.h"
#include "src/build/order/dense_minor.h"
#include "tests/support/random_instance.h"
#include "tests/support/suite.h"

/* Each vertex from `links` on has so many earlier neighbours, listed in `earlier`. */
static CsrGraph graph_of(const uint32_t *earlier, uint32_t count, uint32_t links) {
    CsrGraph csr;
    Error error;
    REQUIRE_OK(csr_create(&csr, count, (size_t)count * links, true, &error), &error);
    uint32_t arcs = 0;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        for (uint32_t at = 0; at < links && at < vertex; at++) {
            csr.strength[arcs] = 1;
            csr.head[arcs++] = vertex < links ? at : earlier[(size_t)vertex * links + at];
        }
        csr.first[vertex + 1] = arcs;
    }
    REQUIRE_OK(csr_symmetrise(&csr, &error), &error);
    return csr;
}

static bool is_proven_wider(const CsrGraph *csr, uint32_t width) {
    bool found = false;
    Error error;
    CU_ASSERT(find_dense_minor(csr, width, &found, &error));
    return found;
}

static void a_k_tree_is_wider_than_k_less_one_and_no_wider(void) {
    Random random = {1};
    for (uint32_t width = 1; width <= 128; width *= 2)
        for (uint32_t count = width + 1; count < 6000; count = 3 * count + 1) {
            uint32_t *cliques = random_k_tree(&random, width, count);
            CsrGraph csr = graph_of(cliques, count, width);
            deallocate(cliques);
            CU_ASSERT(is_proven_wider(&csr, width - 1) && !is_proven_wider(&csr, width));
            csr_free(&csr);
        }
}

/* Far from the first vertices, the clusters must grow to meet each other. */
static void a_sparse_random_graph_is_wide(void) {
    enum { COUNT = 50000, LINKS = 4 };
    static uint32_t earlier[COUNT * LINKS];
    Random random = {2};
    for (uint32_t at = LINKS * LINKS; at < COUNT * LINKS; at++)
        earlier[at] = (uint32_t)random_below(&random, at / LINKS);
    CsrGraph csr = graph_of(earlier, COUNT, LINKS);
    CU_ASSERT(is_proven_wider(&csr, 128));
    csr_free(&csr);
}

int main(void) {
    static const Test tests[] = {TEST(a_k_tree_is_wider_than_k_less_one_and_no_wider),
                                 TEST(a_sparse_random_graph_is_wide)};
    return RUN_SUITE(tests);
}

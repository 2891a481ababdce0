#include "src/build/order/dense_minor.h"

#include "src/base/bits.h"

enum { CLUSTERS = 1024 };

typedef struct {
    uint64_t touches[CLUSTERS][CLUSTERS / 64]; /* a bit for each pair of clusters */
    uint32_t degree[CLUSTERS];                 /* how many others a cluster touches */
} Minor;

static bool touch(const Minor *minor, uint32_t a, uint32_t b) {
    return has_bit(minor->touches[a], b);
}

static void join(Minor *minor, uint32_t a, uint32_t b) {
    if (a == b || touch(minor, a, b)) return;
    set_bit(minor->touches[a], b);
    set_bit(minor->touches[b], a);
    minor->degree[a]++;
    minor->degree[b]++;
}

/* Of the clusters next to a vertex, the one that touches the fewest others; NO_INDEX if none. */
static uint32_t neediest_cluster(const CsrGraph *csr, const Minor *minor, const uint32_t *cluster,
                                 uint32_t vertex) {
    uint32_t best = NO_INDEX;
    for (uint32_t arc = csr->first[vertex]; arc < csr->first[vertex + 1]; arc++) {
        uint32_t other = cluster[csr->head[arc]];
        if (other != NO_INDEX && (best == NO_INDEX || minor->degree[other] < minor->degree[best]))
            best = other;
    }
    return best;
}

/* The first vertices each found a cluster, and each later one joins that of a neighbour. */
static void contract(const CsrGraph *csr, uint32_t *cluster, Minor *minor) {
    for (uint32_t vertex = 0; vertex < csr->count; vertex++) {
        uint32_t own = vertex < CLUSTERS ? vertex : neediest_cluster(csr, minor, cluster, vertex);
        if (own == NO_INDEX) continue;
        cluster[vertex] = own;
        for (uint32_t arc = csr->first[vertex]; arc < csr->first[vertex + 1]; arc++)
            if (cluster[csr->head[arc]] != NO_INDEX) join(minor, own, cluster[csr->head[arc]]);
    }
}

/* Merges a cluster into the one next to it that touches the fewest others. */
static void dissolve(Minor *minor, uint32_t gone) {
    uint32_t heir = NO_INDEX;
    minor->degree[gone] = NO_INDEX;
    for (uint32_t other = 0; other < CLUSTERS; other++) {
        if (!touch(minor, gone, other) || minor->degree[other] == NO_INDEX) continue;
        minor->degree[other]--;
        if (heir == NO_INDEX || minor->degree[other] < minor->degree[heir]) heir = other;
    }
    for (uint32_t other = 0; other < CLUSTERS; other++)
        if (touch(minor, gone, other) && minor->degree[other] != NO_INDEX) join(minor, heir, other);
}

/* Dissolves the cluster of least degree until that degree exceeds `width`, or none is left. */
static bool has_dense_part(Minor *minor, uint32_t width) {
    for (uint32_t left = CLUSTERS; left > 0; left--) {
        uint32_t least = 0;
        for (uint32_t other = 1; other < CLUSTERS; other++)
            if (minor->degree[other] < minor->degree[least]) least = other;
        if (minor->degree[least] > width) return true;
        dissolve(minor, least);
    }
    return false;
}

bool find_dense_minor(const CsrGraph *csr, uint32_t width, bool *found, Error *error) {
    *found = false;
    /* The least such minor is a clique on width + 2 clusters. */
    if (csr_arcs(csr) < ((uint64_t)width + 2) * ((uint64_t)width + 1)) return true;
    Minor *minor = NULL;
    uint32_t *cluster = NULL;
    bool ok = ALLOCATE_ZEROED(minor, 1, error) && ALLOCATE_UNSET(cluster, csr->count, error);
    if (ok) {
        contract(csr, cluster, minor);
        *found = has_dense_part(minor, width);
    }
    deallocate(minor);
    deallocate(cluster);
    return ok;
}

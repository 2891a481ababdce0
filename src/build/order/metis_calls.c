#include "src/build/order/metis_calls.h"

#include <metis.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>

_Static_assert(sizeof(idx_t) == sizeof(uint32_t), "METIS must be built with IDXTYPEWIDTH 32");

enum {
    SUM_LIMIT = 1 << 28, /* of the weights that METIS sees */
    FEWEST_IN_PART = 16, /* with fewer METIS may meet an empty side, and then it prints */
    SIDE_IMBALANCE = 80, /* METIS's ufactor: lower than its own, since shards want equal work */
    HALF_IMBALANCE = 60, /* the same, for a cut through edges */
    DISSECTION_TRIALS = 2,
    WIDE_REFINEMENTS = 2, /* passes a level; METIS's ten take only 0.1% more off an index */
    RANDOM_STATE_BYTES = 128,
};

/* The arguments of one call. METIS reseeds rand(), so the caller's generator is set aside. It also
 * takes over two signals, and puts their handlers back without their flags and masks. */
typedef struct {
    idx_t count, *first, *head, *weight, *strength;
    idx_t options[METIS_NOPTIONS];
    _Alignas(uint32_t) char random_state[RANDOM_STATE_BYTES];
    char *callers_state;
    struct sigaction on_terminate, on_abort;
    int status;
} MetisCall;

/* The state of rand() belongs to the process, so threads that build take turns. */
static pthread_mutex_t metis_lock = PTHREAD_MUTEX_INITIALIZER;

/* METIS aborts when an allocation fails, so see first whether the memory is to be had. */
static bool call_begin(MetisCall *call, const CsrGraph *csr, Error *error) {
    *call = (MetisCall){.count = (idx_t)csr->count,
                        .first = (idx_t *)csr->first,
                        .head = (idx_t *)csr->head,
                        .status = METIS_OK};
    METIS_SetDefaultOptions(call->options);
    pthread_mutex_lock(&metis_lock);
    sigaction(SIGTERM, NULL, &call->on_terminate);
    sigaction(SIGABRT, NULL, &call->on_abort);
    call->callers_state = initstate(1, call->random_state, sizeof call->random_state);
    void *room = allocate(metis_bytes(csr->count, csr_arcs(csr)), 1, error);
    bool ok = room != NULL;
    deallocate(room);
    return ok;
}

static void call_end(MetisCall *call) {
    setstate(call->callers_state);
    sigaction(SIGTERM, &call->on_terminate, NULL);
    sigaction(SIGABRT, &call->on_abort, NULL);
    pthread_mutex_unlock(&metis_lock);
    /* On sound input, this status means that METIS has caught a SIGTERM that was meant for the
     * caller. */
    if (call->status == METIS_ERROR) raise(SIGTERM);
    deallocate(call->weight);
    deallocate(call->strength);
}

static bool succeeded(MetisCall *call, int status, Error *error) {
    call->status = status;
    if (status == METIS_ERROR_MEMORY)
        return FAIL(error, ERROR_MEMORY, "out of memory in METIS; use more ranks or nodes");
    return status == METIS_OK ||
           FAIL(error, ERROR_SYSTEM, "METIS failed or was stopped by a signal; build again");
}

static uint64_t capped_sum(const uint32_t *values, uint32_t count, uint64_t cap) {
    uint64_t sum = 0;
    for (uint32_t at = 0; at < count; at++)
        sum += values[at] < cap ? values[at] : cap;
    return sum;
}

/* Positive weights in proportion to the capped values, whose sum fits METIS's integers. */
static bool scale(const uint32_t *values, uint32_t count, uint64_t cap, idx_t **weights,
                  Error *error) {
    if (!ALLOCATE(*weights, count, error)) return false;
    uint64_t divisor = capped_sum(values, count, cap) / SUM_LIMIT + 1;
    for (uint32_t at = 0; at < count; at++)
        (*weights)[at] = (idx_t)(((values[at] < cap ? values[at] : cap) + divisor - 1) / divisor);
    return true;
}

/* A cap under which no vertex has more than one of `shares` equal shares of the mass. */
static uint64_t mass_cap(const uint32_t *mass, uint32_t count, uint64_t shares) {
    uint64_t cap = capped_sum(mass, count, UINT32_MAX) / shares + 1;
    while (cap > 1 && (cap - 1) * shares > capped_sum(mass, count, cap))
        cap = cap * 3 / 4;
    return cap;
}

/* Cuts the vertices into runs of equal mass. */
static void divide_into_runs(const uint32_t *mass, uint32_t count, uint32_t parts, uint32_t *part) {
    uint64_t share = capped_sum(mass, count, UINT32_MAX) / parts + 1, before = 0;
    for (uint32_t vertex = 0; vertex < count; before += mass[vertex++])
        part[vertex] = (uint32_t)(before / share);
}

/* The size of the separator, divided by the geometric mean of the sides' shares. */
static uint64_t score_of(const uint32_t *side, const uint32_t *mass, uint32_t count) {
    double sums[3] = {1, 1, 0}, size = 1;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        sums[side[vertex]] += mass[vertex];
        size += side[vertex] == SIDE_SEPARATOR;
    }
    double left = sums[SIDE_LEFT] / (sums[SIDE_LEFT] + sums[SIDE_RIGHT]);
    double score = 256 * size * size / (left * (1 - left));
    return score < (double)INT64_MAX ? (uint64_t)score : INT64_MAX;
}

static bool find_separator(const CsrGraph *csr, const uint32_t *weight, uint32_t seed,
                           uint32_t *side, Error *error) {
    MetisCall call;
    idx_t size;
    bool ok =
        call_begin(&call, csr, error) && scale(weight, csr->count, UINT32_MAX, &call.weight, error);
    call.options[METIS_OPTION_SEED] = (idx_t)seed;
    call.options[METIS_OPTION_UFACTOR] = SIDE_IMBALANCE;
    ok = ok &&
         succeeded(&call,
                   METIS_ComputeVertexSeparator(&call.count, call.first, call.head, call.weight,
                                                call.options, &size, (idx_t *)side),
                   error);
    call_end(&call);
    return ok;
}

/* METIS weighs a separator as it weighs the sides. So it sees masses only where they are too
 * uneven to ignore, and then not those that would tip any balance: these join the separator. */
bool metis_separate(const CsrGraph *csr, const uint32_t *mass, uint32_t seed, uint32_t *side,
                    uint64_t *score, Error *error) {
    uint32_t count = csr->count, *light = NULL;
    uint64_t total = capped_sum(mass, count, UINT32_MAX), heavy = total / 4 + 1;
    if (!ALLOCATE(light, count, error)) return false;
    uint64_t unit = count ? 16 * (total / count) : 1;
    if (unit > total / 64) unit = total / 64 + 1;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        light[vertex] = mass[vertex] > heavy ? 1 : (uint32_t)(1 + mass[vertex] / unit);
    bool ok = true;
    if (csr_arcs(csr) == 0) {
        divide_into_runs(light, count, 2, side);
    } else {
        ok = find_separator(csr, light, seed, side, error);
    }
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (mass[vertex] > heavy) side[vertex] = SIDE_SEPARATOR;
    if (ok) *score = score_of(side, mass, count);
    deallocate(light);
    return ok;
}

/* Appends a vertex for each side, with an edge to all that are tied to it. */
static void add_anchors(const CsrGraph *band, const uint32_t *tie, CsrGraph *anchored) {
    uint32_t count = band->count, arcs = 0;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        for (uint32_t arc = band->first[vertex]; arc < band->first[vertex + 1]; arc++)
            anchored->head[arcs++] = band->head[arc];
        if (tie[vertex] != SIDE_SEPARATOR) anchored->head[arcs++] = count + tie[vertex];
        anchored->first[vertex + 1] = arcs;
    }
    for (uint32_t side = SIDE_LEFT; side <= SIDE_RIGHT; side++) {
        for (uint32_t vertex = 0; vertex < count; vertex++)
            if (tie[vertex] == side) anchored->head[arcs++] = vertex;
        anchored->first[count + side + 1] = arcs;
    }
}

/* The anchors are so heavy that METIS keeps them apart, and that any cut between them is balanced.
 */
bool metis_separate_band(const CsrGraph *band, const uint32_t *tie, uint32_t seed, uint32_t *side,
                         uint64_t *score, Error *error) {
    enum { ANCHOR_FACTOR = 6 };
    uint32_t count = band->count, tied[3] = {0}, *weight = NULL, *found = NULL;
    *score = UINT64_MAX;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        tied[tie[vertex]]++;
    if (tied[SIDE_LEFT] == 0 || tied[SIDE_RIGHT] == 0) return true;
    CsrGraph anchored;
    size_t arcs = csr_arcs(band) + 2 * (size_t)(count - tied[SIDE_SEPARATOR]);
    bool ok = csr_create(&anchored, count + 2, arcs, false, error) &&
              ALLOCATE(weight, count + 2, error) && ALLOCATE(found, count + 2, error);
    if (ok) add_anchors(band, tie, &anchored);
    for (uint32_t vertex = 0; ok && vertex < count + 2; vertex++)
        weight[vertex] = vertex < count ? 1 : ANCHOR_FACTOR * count;
    ok = ok && find_separator(&anchored, weight, seed, found, error);
    if (ok && found[count] + found[count + 1] == 1) {
        *score = 0;
        for (uint32_t vertex = 0; vertex < count; vertex++) {
            side[vertex] =
                found[vertex] == SIDE_SEPARATOR ? SIDE_SEPARATOR : found[vertex] ^ found[count];
            *score += found[vertex] == SIDE_SEPARATOR;
        }
    }
    csr_free(&anchored);
    deallocate(weight);
    deallocate(found);
    return ok;
}

bool metis_divide(const CsrGraph *csr, const uint32_t *mass, uint32_t parts, bool nested,
                  uint32_t *part, Error *error) {
    uint32_t count = csr->count, arcs = csr_arcs(csr);
    if (parts == 1 || arcs == 0 || count / parts < FEWEST_IN_PART) {
        divide_into_runs(mass, count, parts, part);
        return true;
    }
    MetisCall call;
    idx_t constraints = 1, part_count = (idx_t)parts, cut;
    uint64_t cap = mass_cap(mass, count, 4 * (uint64_t)parts);
    bool ok = call_begin(&call, csr, error) && scale(mass, count, cap, &call.weight, error) &&
              (!csr->strength || scale(csr->strength, arcs, UINT32_MAX, &call.strength, error));
    if (nested) {
        call.options[METIS_OPTION_UFACTOR] = HALF_IMBALANCE;
        call.options[METIS_OPTION_NCUTS] = DISSECTION_TRIALS;
    } else {
        call.options[METIS_OPTION_NITER] = WIDE_REFINEMENTS;
    }
    ok = ok &&
         succeeded(&call,
                   (nested ? METIS_PartGraphRecursive : METIS_PartGraphKway)(
                       &call.count, &constraints, call.first, call.head, call.weight, NULL,
                       call.strength, &part_count, NULL, NULL, call.options, &cut, (idx_t *)part),
                   error);
    call_end(&call);
    return ok;
}

bool metis_dissect(const CsrGraph *csr, uint32_t *order, Error *error) {
    MetisCall call;
    idx_t *position = NULL;
    bool ok = call_begin(&call, csr, error) && ALLOCATE(position, csr->count, error);
    call.options[METIS_OPTION_NSEPS] = DISSECTION_TRIALS;
    ok = ok && succeeded(&call,
                         METIS_NodeND(&call.count, call.first, call.head, NULL, call.options,
                                      (idx_t *)order, position),
                         error);
    call_end(&call);
    deallocate(position);
    return ok;
}

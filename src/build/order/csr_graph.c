#include "src/build/order/csr_graph.h"

#include "src/build/order/shard_graph.h"

#include <string.h>

bool csr_create(CsrGraph *csr, uint32_t count, size_t arcs, bool strengths, Error *error) {
    *csr = (CsrGraph){.count = count};
    return ALLOCATE_ZEROED(csr->first, (size_t)count + 1, error) &&
           ALLOCATE(csr->head, arcs, error) && (!strengths || ALLOCATE(csr->strength, arcs, error));
}

void csr_free(CsrGraph *csr) {
    deallocate(csr->first);
    deallocate(csr->head);
    deallocate(csr->strength);
    *csr = (CsrGraph){0};
}

/* Swaps in `made` if it is complete, and frees the other. */
static bool replace(CsrGraph *csr, CsrGraph *made, bool complete) {
    csr_free(complete ? csr : made);
    if (complete) *csr = *made;
    return complete;
}

static void add_both_ways(const CsrGraph *csr, CsrGraph *both, uint32_t *next) {
    for (uint32_t arc = 0; arc < csr_arcs(csr); arc++)
        both->first[csr->head[arc] + 1]++;
    for (uint32_t vertex = 0; vertex < csr->count; vertex++) {
        next[vertex] = both->first[vertex];
        both->first[vertex + 1] +=
            both->first[vertex] + csr->first[vertex + 1] - csr->first[vertex];
    }
    for (uint32_t tail = 0; tail < csr->count; tail++)
        for (uint32_t arc = csr->first[tail]; arc < csr->first[tail + 1]; arc++) {
            uint32_t head = csr->head[arc], forth = next[tail]++, back = next[head]++;
            both->head[forth] = head;
            both->head[back] = tail;
            both->strength[forth] = both->strength[back] = csr->strength[arc];
        }
}

static void merge_parallel_arcs(CsrGraph *csr, uint32_t *last_arc_to) {
    memset(last_arc_to, 0xff, csr->count * sizeof *last_arc_to);
    uint32_t kept = 0;
    for (uint32_t tail = 0, arc = 0; tail < csr->count; tail++) {
        uint32_t start = csr->first[tail] = kept;
        for (; arc < csr->first[tail + 1]; arc++) {
            uint32_t head = csr->head[arc], twin = last_arc_to[head];
            if (twin != NO_INDEX && twin >= start) {
                csr->strength[twin] = add_saturating(csr->strength[twin], csr->strength[arc]);
                continue;
            }
            csr->head[kept] = head;
            csr->strength[kept] = csr->strength[arc];
            last_arc_to[head] = kept++;
        }
    }
    csr->first[csr->count] = kept;
}

bool csr_symmetrise(CsrGraph *csr, Error *error) {
    CsrGraph both;
    uint32_t *scratch = NULL;
    bool ok = csr_create(&both, csr->count, 2 * (size_t)csr_arcs(csr), true, error) &&
              ALLOCATE(scratch, csr->count, error);
    if (ok) {
        add_both_ways(csr, &both, scratch);
        merge_parallel_arcs(&both, scratch);
    }
    deallocate(scratch);
    return replace(csr, &both, ok);
}

/* Numbers the component of `root` from `first` on, and writes its rows into `renumbered`. */
static Component search_from(const CsrGraph *csr, uint32_t root, uint32_t first, uint32_t *number,
                             uint32_t *former, CsrGraph *renumbered) {
    uint32_t end = first, level_end = first, widest = 0, arcs = renumbered->first[first];
    former[end] = root;
    number[root] = end++;
    for (uint32_t at = first; at < end; at++) {
        if (at == level_end) {
            if (end - at > widest) widest = end - at;
            level_end = end;
        }
        uint32_t tail = former[at];
        for (uint32_t arc = csr->first[tail]; arc < csr->first[tail + 1]; arc++) {
            uint32_t head = csr->head[arc];
            if (number[head] == NO_INDEX) {
                former[end] = head;
                number[head] = end++;
            }
            if (csr->strength) renumbered->strength[arcs] = csr->strength[arc];
            renumbered->head[arcs++] = number[head];
        }
        renumbered->first[at + 1] = arcs;
    }
    return (Component){first, end - first, widest};
}

bool csr_renumber(CsrGraph *csr, uint32_t *former, Components *components, Error *error) {
    CsrGraph renumbered;
    uint32_t *number = NULL, done = 0;
    bool ok = csr_create(&renumbered, csr->count, csr_arcs(csr), csr->strength != NULL, error) &&
              ALLOCATE_UNSET(number, csr->count, error);
    for (uint32_t root = 0; ok && root < csr->count; root++) {
        if (number[root] != NO_INDEX) continue;
        Component component = search_from(csr, root, done, number, former, &renumbered);
        done += component.count;
        ok = VECTOR_PUSH(components, error, component);
    }
    deallocate(number);
    return replace(csr, &renumbered, ok);
}

bool csr_extract(const CsrGraph *csr, Component component, CsrGraph *copy, Error *error) {
    const uint32_t *first = csr->first + component.first;
    uint32_t arcs = first[component.count] - first[0];
    if (!csr_create(copy, component.count, arcs, false, error)) return false;
    for (uint32_t vertex = 0; vertex <= component.count; vertex++)
        copy->first[vertex] = first[vertex] - first[0];
    for (uint32_t arc = 0; arc < arcs; arc++)
        copy->head[arc] = csr->head[first[0] + arc] - component.first;
    return true;
}

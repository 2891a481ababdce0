#include "src/build/order/outline.h"

#include "src/build/order/fragment.h"

#include <string.h>

bool outline_create(Outline *outline, uint32_t count, size_t arcs, bool strengths, Error *error) {
    *outline = (Outline){.count = count};
    return ALLOCATE_ZEROED(outline->first, (size_t)count + 1, error) &&
           ALLOCATE(outline->head, arcs, error) &&
           (!strengths || ALLOCATE(outline->strength, arcs, error));
}

void outline_free(Outline *outline) {
    deallocate(outline->first);
    deallocate(outline->head);
    deallocate(outline->strength);
    *outline = (Outline){0};
}

/* Swaps in `made` if it is complete, and frees the other. */
static bool replace(Outline *outline, Outline *made, bool complete) {
    outline_free(complete ? outline : made);
    if (complete) *outline = *made;
    return complete;
}

static void add_both_ways(const Outline *outline, Outline *both, uint32_t *next) {
    for (uint32_t arc = 0; arc < outline_arcs(outline); arc++)
        both->first[outline->head[arc] + 1]++;
    for (uint32_t vertex = 0; vertex < outline->count; vertex++) {
        next[vertex] = both->first[vertex];
        both->first[vertex + 1] +=
            both->first[vertex] + outline->first[vertex + 1] - outline->first[vertex];
    }
    for (uint32_t tail = 0; tail < outline->count; tail++)
        for (uint32_t arc = outline->first[tail]; arc < outline->first[tail + 1]; arc++) {
            uint32_t head = outline->head[arc], forth = next[tail]++, back = next[head]++;
            both->head[forth] = head;
            both->head[back] = tail;
            both->strength[forth] = both->strength[back] = outline->strength[arc];
        }
}

static void merge_parallel_arcs(Outline *outline, uint32_t *last_arc_to) {
    memset(last_arc_to, 0xff, outline->count * sizeof *last_arc_to);
    uint32_t kept = 0;
    for (uint32_t tail = 0, arc = 0; tail < outline->count; tail++) {
        uint32_t start = outline->first[tail] = kept;
        for (; arc < outline->first[tail + 1]; arc++) {
            uint32_t head = outline->head[arc], twin = last_arc_to[head];
            if (twin != NO_INDEX && twin >= start) {
                outline->strength[twin] =
                    add_saturating(outline->strength[twin], outline->strength[arc]);
                continue;
            }
            outline->head[kept] = head;
            outline->strength[kept] = outline->strength[arc];
            last_arc_to[head] = kept++;
        }
    }
    outline->first[outline->count] = kept;
}

bool outline_symmetrise(Outline *outline, Error *error) {
    Outline both;
    uint32_t *scratch = NULL;
    bool ok =
        outline_create(&both, outline->count, 2 * (size_t)outline_arcs(outline), true, error) &&
        ALLOCATE(scratch, outline->count, error);
    if (ok) {
        add_both_ways(outline, &both, scratch);
        merge_parallel_arcs(&both, scratch);
    }
    deallocate(scratch);
    return replace(outline, &both, ok);
}

/* Numbers the component of `root` from `first` on, and writes its rows into `renumbered`. */
static Component search_from(const Outline *outline, uint32_t root, uint32_t first,
                             uint32_t *number, uint32_t *former, Outline *renumbered) {
    uint32_t end = first, level_end = first, widest = 0, arcs = renumbered->first[first];
    former[end] = root;
    number[root] = end++;
    for (uint32_t at = first; at < end; at++) {
        if (at == level_end) {
            if (end - at > widest) widest = end - at;
            level_end = end;
        }
        uint32_t tail = former[at];
        for (uint32_t arc = outline->first[tail]; arc < outline->first[tail + 1]; arc++) {
            uint32_t head = outline->head[arc];
            if (number[head] == NO_INDEX) {
                former[end] = head;
                number[head] = end++;
            }
            if (outline->strength) renumbered->strength[arcs] = outline->strength[arc];
            renumbered->head[arcs++] = number[head];
        }
        renumbered->first[at + 1] = arcs;
    }
    return (Component){first, end - first, widest};
}

bool outline_renumber(Outline *outline, uint32_t *former, Components *components, Error *error) {
    Outline renumbered;
    uint32_t *number = NULL, done = 0;
    bool ok = outline_create(&renumbered, outline->count, outline_arcs(outline),
                             outline->strength != NULL, error) &&
              ALLOCATE_UNSET(number, outline->count, error);
    for (uint32_t root = 0; ok && root < outline->count; root++) {
        if (number[root] != NO_INDEX) continue;
        Component component = search_from(outline, root, done, number, former, &renumbered);
        done += component.count;
        ok = VECTOR_PUSH(components, error, component);
    }
    deallocate(number);
    return replace(outline, &renumbered, ok);
}

bool outline_extract(const Outline *outline, Component component, Outline *copy, Error *error) {
    const uint32_t *first = outline->first + component.first;
    uint32_t arcs = first[component.count] - first[0];
    if (!outline_create(copy, component.count, arcs, false, error)) return false;
    for (uint32_t vertex = 0; vertex <= component.count; vertex++)
        copy->first[vertex] = first[vertex] - first[0];
    for (uint32_t arc = 0; arc < arcs; arc++)
        copy->head[arc] = outline->head[first[0] + arc] - component.first;
    return true;
}

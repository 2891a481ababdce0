#include "src/build/order/bag_numbering.h"

#include "src/build/order/forest.h"
#include "src/build/order/id_lookup.h"

#include <string.h>

enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };

/* A stable radix sort of placed by tier and turn, which skips digits that all have in common. */
static bool sort_by_place(const PlacedVertex *placed, uint32_t count, uint32_t **sorted,
                          Error *error) {
    uint32_t *spare;
    if (!ALLOCATE(*sorted, count, error) || !ALLOCATE(spare, count, error)) return false;
    Place differing = 0;
    for (uint32_t at = 0; at < count; at++) {
        (*sorted)[at] = at;
        differing |= placed[at].place ^ placed[0].place;
    }
    for (uint32_t shift = PLACE_TURN_SHIFT; shift < 64; shift += DIGIT_BITS) {
        if ((differing >> shift) % DIGITS == 0) continue;
        uint32_t next[DIGITS + 1] = {0}, *from = *sorted;
        for (uint32_t at = 0; at < count; at++)
            next[(placed[at].place >> shift) % DIGITS + 1]++;
        for (uint32_t digit = 0; digit < DIGITS; digit++)
            next[digit + 1] += next[digit];
        for (uint32_t at = 0; at < count; at++)
            spare[next[(placed[from[at]].place >> shift) % DIGITS]++] = from[at];
        *sorted = spare;
        spare = from;
    }
    deallocate(spare);
    return true;
}

/* By rank in the sorted order: each placed's parent, where this shard has it. */
static bool find_parents(const PlacedVertex *placed, uint32_t count, const uint32_t *rank,
                         uint32_t *parent, Error *error) {
    GlobalId *vertices;
    IdLookup lookup;
    if (!ALLOCATE(vertices, count, error)) return false;
    for (uint32_t at = 0; at < count; at++)
        vertices[at] = placed[at].vertex.id;
    bool ok = id_lookup_build(&lookup, vertices, count, error);
    for (uint32_t at = 0; ok && at < count; at++) {
        GlobalId above = placed[at].parent.id;
        uint32_t found = above == NO_ID ? NO_INDEX : id_lookup_find(&lookup, above);
        parent[rank[at]] = found == NO_INDEX ? NO_INDEX : rank[found];
    }
    id_lookup_free(&lookup);
    deallocate(vertices);
    return ok;
}

/* Hands out each stage's indices in the order of `sequence`. */
static void number_by_stage(const PlacedVertex *placed, const uint32_t *sequence, uint32_t count,
                            uint32_t stage_count, uint32_t *index, uint32_t *stage_first) {
    memset(stage_first, 0, (stage_count + 1) * sizeof *stage_first);
    for (uint32_t at = 0; at < count; at++) {
        index[at] = place_stage(placed[at].place);
        stage_first[index[at]]++;
    }
    for (uint32_t stage = 0; stage < stage_count; stage++)
        stage_first[stage + 1] += stage_first[stage];
    for (uint32_t at = count; at-- > 0;)
        index[sequence[at]] = --stage_first[index[sequence[at]]];
}

bool number_bags(const PlacedVertex *placed, uint32_t count, uint32_t stage_count, uint32_t *index,
                 uint32_t *stage_first, Error *error) {
    uint32_t *sorted = NULL, *parent = NULL;
    bool ok = sort_by_place(placed, count, &sorted, error) && ALLOCATE(parent, count, error);
    for (uint32_t rank = 0; ok && rank < count; rank++)
        index[sorted[rank]] = rank;
    ok = ok && find_parents(placed, count, index, parent, error) &&
         forest_postorder(parent, count, index, error);
    if (ok) {
        uint32_t *sequence = parent;
        for (uint32_t rank = 0; rank < count; rank++)
            sequence[index[rank]] = sorted[rank];
        number_by_stage(placed, sequence, count, stage_count, index, stage_first);
    }
    deallocate(sorted);
    deallocate(parent);
    return ok;
}

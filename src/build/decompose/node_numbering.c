#include "src/build/decompose/node_numbering.h"

static void add_tail(NodeNumbering *numbering, BagRef ref) {
    if (numbering->of_ref[ref] != NO_INDEX) return;
    numbering->of_ref[ref] = numbering->tail_count;
    numbering->tail_ref[numbering->tail_count++] = ref;
}

static bool number_bag_ghosts(NodeNumbering *numbering, const Worksheet *sheet, Error *error) {
    uint8_t *stage_after = NULL; /* for each remote id, 1 + its stage if a bag has an arc to it */
    if (!ALLOCATE_ZEROED(stage_after, sheet->remote.count, error)) return false;
    for (size_t arc = 0; sheet->remote.count && arc < sheet->head.count; arc++) {
        BagRef head = sheet->head.items[arc];
        if (head < sheet->count) continue;
        stage_after[head - sheet->count] =
            (uint8_t)(1 + stage_of(sheet->stages, worksheet_id(sheet, head)));
    }
    for (uint32_t stage = 0; stage <= sheet->stages->count; stage++) {
        numbering->ghost_first[stage] = numbering->tail_count;
        for (uint32_t remote = 0; remote < sheet->remote.count; remote++)
            if (stage_after[remote] == stage + 1) add_tail(numbering, sheet->count + remote);
    }
    deallocate(stage_after);
    return true;
}

static bool number_tails(NodeNumbering *numbering, const Worksheet *sheet, Error *error) {
    for (uint32_t bag = 0; bag < sheet->count; bag++)
        if (sheet->flags[bag] & BAG_IN_CORE) add_tail(numbering, bag);
    numbering->runs.first_ghost = numbering->tail_count;
    if (!number_bag_ghosts(numbering, sheet, error)) return false;
    numbering->runs.first_separator = numbering->tail_count;
    const Links *links = worksheet_core_links(sheet);
    for (size_t at = 0; sheet->remote.count && at < links->count; at++)
        if (links->items[at].tail >= sheet->count) add_tail(numbering, links->items[at].tail);
    return true;
}

static void place(NodeNumbering *numbering, uint32_t bag, uint32_t node) {
    numbering->of_ref[bag] = node;
    numbering->bag[node - numbering->runs.first_separator] = bag;
}

static void number_separators(NodeNumbering *numbering, const Worksheet *sheet) {
    const uint32_t *first = stages_of_shard(sheet->stages, sheet->id);
    uint32_t node = numbering->separator_end[sheet->stages->count] =
        numbering->runs.first_separator;
    for (uint32_t stage = sheet->stages->count - 1; stage > 0; stage--) {
        for (uint32_t bag = first[stage + 1]; bag-- > first[stage];)
            if (!(sheet->flags[bag] & BAG_IN_CORE)) place(numbering, bag, node++);
        numbering->separator_end[stage] = node;
    }
    numbering->runs.first_interior = numbering->separator_end[0] = node;
}

/* Each subtree takes a run of nodes: inside its parent's run unless it is cut out. */
static bool number_interior(NodeNumbering *numbering, const Worksheet *sheet, Error *error) {
    uint32_t end = stages_of_shard(sheet->stages, sheet->id)[1], *size = numbering->size;
    uint32_t next_root = numbering->runs.first_interior, next_cut = next_root, *next_child = NULL;
    for (uint32_t bag = 0; bag < end; bag++) {
        size[bag]++;
        if (sheet->flags[bag]) continue;
        uint32_t parent = interior_parent(sheet, bag);
        *(parent == NO_INDEX ? &next_cut : &size[parent]) += size[bag];
    }
    numbering->runs.end_of_roots = next_cut;
    if (!ALLOCATE(next_child, end, error)) return false;
    for (uint32_t bag = end; bag-- > 0;) {
        if (sheet->flags[bag] & BAG_IN_CORE) continue;
        uint32_t parent = interior_parent(sheet, bag);
        uint32_t *next = sheet->flags[bag] & BAG_SKIPPABLE ? &next_cut
                         : parent == NO_INDEX              ? &next_root
                                                           : &next_child[parent];
        place(numbering, bag, *next);
        next_child[bag] = *next + 1;
        *next += size[bag];
    }
    numbering->runs.count = next_cut;
    deallocate(next_child);
    return true;
}

bool number_nodes(NodeNumbering *numbering, const Worksheet *sheet, Error *error) {
    size_t refs = worksheet_ref_count(sheet), stages = (size_t)sheet->stages->count + 1;
    *numbering = (NodeNumbering){0};
    if (!ALLOCATE_UNSET(numbering->of_ref, refs, error) ||
        !ALLOCATE(numbering->tail_ref, refs, error) ||
        !ALLOCATE(numbering->bag, sheet->count, error) ||
        !ALLOCATE_ZEROED(numbering->size, sheet->count, error) ||
        !ALLOCATE(numbering->ghost_first, stages, error) ||
        !ALLOCATE(numbering->separator_end, stages, error))
        return false;
    if (!number_tails(numbering, sheet, error)) return false;
    numbering->tail_ref = shrink(numbering->tail_ref, numbering->tail_count * sizeof(BagRef));
    number_separators(numbering, sheet);
    return number_interior(numbering, sheet, error);
}

void node_numbering_free(NodeNumbering *numbering) {
    deallocate(numbering->of_ref);
    deallocate(numbering->tail_ref);
    deallocate(numbering->bag);
    deallocate(numbering->size);
    deallocate(numbering->ghost_first);
    deallocate(numbering->separator_end);
    *numbering = (NodeNumbering){0};
}

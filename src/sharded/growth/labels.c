#include "src/sharded/growth/labels.h"

enum { FIRST_VERTICES = 256, CACHED_VERTICES = 1 << 15, SHORTEST_LIST = 4, LONGEST_LIST = 64 };

bool labels_reset(Labels *labels, uint32_t group_count, const Cost *limit, Error *error) {
    size_t subsets = (size_t)1 << group_count;
    labels->group_count = group_count;
    labels->longest_list = (uint32_t)count_min(count_max(subsets / 16, 1), LONGEST_LIST);
    labels->limit = limit;
    labels->vertices.count = labels->listed.count = labels->row_costs.count = 0;
    if (!VECTOR_RESERVE(&labels->place_in_list, subsets, error)) return false;
    memset(labels->place_in_list.items, 0, subsets * sizeof *labels->place_in_list.items);
    return VECTOR_RESERVE(&labels->changes, subsets, error) &&
           labels_make_room(labels, FIRST_VERTICES / 2, error);
}

void labels_free(Labels *labels) {
    VECTOR_FREE(&labels->vertices);
    hash_index_free(&labels->vertex_of_node);
    VECTOR_FREE(&labels->listed);
    VECTOR_FREE(&labels->row_costs);
    VECTOR_FREE(&labels->row_origins);
    VECTOR_FREE(&labels->place_in_list);
    VECTOR_FREE(&labels->changes);
}

size_t labels_bytes(const Labels *labels) {
    return labels->vertices.count * sizeof(LabelledVertex) +
           labels->vertex_of_node.slots.count * sizeof(uint32_t) +
           labels->listed.count * sizeof(Label) +
           labels->row_costs.count * (sizeof(Cost) + sizeof(uint32_t));
}

/* While the index fits the cache, it grows fourfold, so that few vertices are hashed again. */
bool labels_make_room(Labels *labels, size_t vertices, Error *error) {
    enum { LOOKAHEAD = 16 };
    HashIndex *index = &labels->vertex_of_node;
    if (!hash_index_reset(index, vertices < CACHED_VERTICES ? 2 * vertices : vertices, error) ||
        !VECTOR_RESERVE(&labels->vertices, hash_index_room(index), error))
        return false;
    const LabelledVertex *known = labels->vertices.items;
    for (size_t at = 0; at < labels->vertices.count; at++) {
        if (at + LOOKAHEAD < labels->vertices.count)
            hash_index_prefetch(index, hash_of_node(known[at + LOOKAHEAD].node));
        hash_index_add(index, hash_of_node(known[at].node), (uint32_t)at);
    }
    return true;
}

uint32_t labels_find(const Labels *labels, uint32_t node) {
    HashProbe probe = hash_index_probe(&labels->vertex_of_node, hash_of_node(node));
    for (uint32_t at; hash_probe_next(&probe, &at);)
        if (labels->vertices.items[at].node == node) return at;
    return NO_INDEX;
}

static Label *list_of(Labels *labels, LabelledVertex *vertex) {
    return vertex->count == 1 ? &vertex->only : &labels->listed.items[vertex->first];
}

uint32_t labels_origin(const Labels *labels, uint32_t vertex, Subset subset) {
    const LabelledVertex *at = &labels->vertices.items[vertex];
    if (at->count == HAS_ROW) return labels->row_origins.items[at->first + subset];
    const Label *label = at->count == 1 ? &at->only : &labels->listed.items[at->first];
    while (label->subset != subset)
        label++;
    return label->origin;
}

static bool turn_into_row(Labels *labels, LabelledVertex *vertex, Error *error) {
    size_t first = labels->row_costs.count, subsets = (size_t)1 << labels->group_count;
    if (!VECTOR_RESERVE(&labels->row_costs, first + subsets, error) ||
        !VECTOR_RESERVE(&labels->row_origins, first + subsets, error))
        return false;
    Cost *costs = &labels->row_costs.items[first];
    for (size_t subset = 0; subset < subsets; subset++)
        costs[subset] = COST_INFINITE;
    const Label *list = list_of(labels, vertex);
    for (const Label *label = list; label < list + vertex->count; label++) {
        costs[label->subset] = label->cost;
        labels->row_origins.items[first + label->subset] = label->origin;
    }
    labels->row_costs.count += subsets;
    labels->merge_steps += subsets / 4;
    vertex->first = first;
    vertex->count = HAS_ROW;
    return true;
}

static void lower_in_row(Labels *labels, size_t first, Label label) {
    Cost *row = &labels->row_costs.items[first];
    Subset others = (((Subset)1 << labels->group_count) - 1) & ~label.subset;
    row[label.subset] = label.cost;
    labels->row_origins.items[first + label.subset] = label.origin;
    labels->changes.count = labels->merge_row(
        row, labels->limit, (LabelChange){label.cost, label.subset}, others, labels->changes.items);
    size_t steps = 1;
    for (; others; others &= others - 1)
        steps *= 2;
    labels->merge_steps += steps / 2;
}

static size_t list_room(size_t count) {
    size_t room = SHORTEST_LIST;
    while (room < count)
        room *= 2;
    return count == 1 ? 1 : room;
}

/* Lists the merges that would lower a label, and counts those that would add one. */
static uint32_t find_merges(Labels *labels, const Label *list, uint32_t count, Label label) {
    uint32_t *place = labels->place_in_list.items, added = 0;
    labels->changes.count = 0;
    for (uint32_t at = 0; at < count; at++)
        place[list[at].subset] = at;
    for (const Label *other = list; other < list + count; other++) {
        LabelChange merge = {label.cost + other->cost, label.subset | other->subset};
        if (other->subset & label.subset || merge.cost >= labels->limit[merge.subset]) continue;
        uint32_t at = place[merge.subset];
        bool is_new = at >= count || list[at].subset != merge.subset;
        added += is_new;
        if (is_new || merge.cost < list[at].cost)
            labels->changes.items[labels->changes.count++] = merge;
    }
    uint32_t own = place[label.subset];
    labels->merge_steps += 2 * count;
    return added + (own >= count || list[own].subset != label.subset);
}

static void set_in_list(const Labels *labels, Label *list, uint32_t *count, Label label) {
    uint32_t at = labels->place_in_list.items[label.subset];
    list[at < *count && list[at].subset == label.subset ? at : (*count)++] = label;
}

bool labels_lower(Labels *labels, uint32_t vertex, Label label, Error *error) {
    LabelledVertex *at = &labels->vertices.items[vertex];
    uint32_t count = at->count, total = count;
    if (count != HAS_ROW) total += find_merges(labels, list_of(labels, at), count, label);
    if (total > labels->longest_list) {
        if (count != HAS_ROW && !turn_into_row(labels, at, error)) return false;
        lower_in_row(labels, at->first, label);
        return true;
    }
    Label *list = list_of(labels, at);
    if (total > list_room(count)) {
        size_t first = labels->listed.count;
        if (!VECTOR_RESERVE(&labels->listed, first + list_room(total), error)) return false;
        labels->listed.count += list_room(total);
        list = memcpy(&labels->listed.items[first], list_of(labels, at), count * sizeof *list);
        at->first = first;
    }
    set_in_list(labels, list, &count, label);
    for (size_t change = 0; change < labels->changes.count; change++) {
        LabelChange merge = labels->changes.items[change];
        set_in_list(labels, list, &count, (Label){merge.cost, merge.subset, NO_INDEX});
    }
    at->count = count;
    return true;
}

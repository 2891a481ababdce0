#include "io/write/arrangement.h"

/* A vertex while leaves are removed one by one. It holds the XOR of its remaining neighbours and
 * that of its remaining edges, so a leaf knows its parent and the edge to it without a list. */
struct LinkedVertex {
    BagId bag;
    uint32_t degree, neighbours_xor, edges_xor;
    uint32_t size, children;
    uint32_t place; /* first counted from the parent's, then from the root's */
};

static bool not_a_tree(Error *error) {
    return FAIL(error, ERROR_DAMAGED,
                "the answer is not a tree on the terminals; check the index with 'stein verify'");
}

static uint32_t number_of(Arranger *arranger, BagId bag, Error *error) {
    uint32_t *number = id_map_entry(&arranger->numbers, bag, error);
    if (!number) return NO_INDEX;
    if (*number != NO_INDEX) return *number;
    if (!VECTOR_PUSH(&arranger->vertices, error, (LinkedVertex){.bag = bag, .size = 1, .place = 1}))
        return NO_INDEX;
    return *number = (uint32_t)arranger->vertices.count - 1;
}

static void toggle_edge(LinkedVertex *vertex, uint32_t neighbour, uint32_t edge) {
    vertex->neighbours_xor ^= neighbour;
    vertex->edges_xor ^= edge;
}

static bool link_vertices(Arranger *arranger, const Tree *tree, Error *error) {
    id_map_clear(&arranger->numbers);
    arranger->vertices.count = 0;
    if (tree->edges.count == 0) return number_of(arranger, tree->root, error) != NO_INDEX;
    for (uint32_t edge = 0; edge < tree->edges.count; edge++) {
        uint32_t from = number_of(arranger, tree->edges.items[edge].from, error);
        uint32_t to = number_of(arranger, tree->edges.items[edge].to, error);
        if (from == NO_INDEX || to == NO_INDEX) return false;
        LinkedVertex *vertices = arranger->vertices.items;
        toggle_edge(&vertices[from], to, edge);
        toggle_edge(&vertices[to], from, edge);
        vertices[from].degree++;
        vertices[to].degree++;
    }
    return arranger->vertices.count == tree->edges.count + 1 || not_a_tree(error);
}

/* A leaf is preferred, since it is in the tree for no other reason. */
static uint32_t serving_vertex(const Arranger *arranger, const Groups *groups, uint32_t group) {
    uint32_t found = NO_INDEX;
    for (size_t i = groups->first[group]; i < groups->first[group + 1]; i++) {
        uint32_t vertex = id_map_get(&arranger->numbers, groups->members[i]);
        if (vertex == NO_INDEX) continue;
        if (arranger->vertices.items[vertex].degree <= 1) return vertex;
        if (found == NO_INDEX) found = vertex;
    }
    return found;
}

/* Lists all vertices but the root, children before parents. */
static bool remove_leaves(Arranger *arranger, uint32_t root, Error *error) {
    LinkedVertex *vertices = arranger->vertices.items;
    Indices *removed = &arranger->removed;
    removed->count = 0;
    if (!VECTOR_RESERVE(removed, arranger->vertices.count, error)) return false;
    for (uint32_t start = 0; start < arranger->vertices.count; start++) {
        for (uint32_t leaf = start; leaf != root && vertices[leaf].degree == 1;) {
            LinkedVertex *parent = &vertices[vertices[leaf].neighbours_xor];
            toggle_edge(parent, leaf, vertices[leaf].edges_xor);
            parent->degree--;
            parent->children++;
            parent->size += vertices[leaf].size;
            vertices[leaf].degree = 0;
            removed->items[removed->count++] = leaf;
            leaf = vertices[leaf].neighbours_xor;
        }
    }
    return removed->count + 1 == arranger->vertices.count || not_a_tree(error);
}

static int compare_siblings(const void *left, const void *right) {
    const LinkedVertex *a = *(LinkedVertex *const *)left, *b = *(LinkedVertex *const *)right;
    if (a->neighbours_xor != b->neighbours_xor)
        return a->neighbours_xor < b->neighbours_xor ? -1 : 1;
    if (a->size != b->size) return a->size < b->size ? -1 : 1;
    return (a->bag > b->bag) - (a->bag < b->bag);
}

static bool assign_places(Arranger *arranger, uint32_t root, Error *error) {
    LinkedVertex *vertices = arranger->vertices.items;
    const Indices *removed = &arranger->removed;
    if (!VECTOR_RESERVE(&arranger->siblings, removed->count, error)) return false;
    LinkedVertex **siblings = arranger->siblings.items;
    size_t count = 0;
    for (size_t i = 0; i < removed->count; i++) {
        LinkedVertex *vertex = &vertices[removed->items[i]];
        if (vertices[vertex->neighbours_xor].children > 1) siblings[count++] = vertex;
    }
    qsort(siblings, count, sizeof *siblings, compare_siblings);
    for (size_t i = 1; i < count; i++)
        if (siblings[i]->neighbours_xor == siblings[i - 1]->neighbours_xor)
            siblings[i]->place = siblings[i - 1]->place + siblings[i - 1]->size;
    vertices[root].place = 0;
    for (size_t i = removed->count; i-- > 0;) {
        LinkedVertex *vertex = &vertices[removed->items[i]];
        vertex->place += vertices[vertex->neighbours_xor].place;
    }
    return true;
}

static ShownVertex shown_vertex(const LinkedVertex *vertices, const LinkedVertex *vertex,
                                const Tree *tree) {
    if (vertex->place == 0)
        return (ShownVertex){.parent = NO_INDEX, .edge = NO_INDEX, .size = vertex->size};
    const InputEdge *edge = &tree->edges.items[vertex->edges_xor];
    return (ShownVertex){.parent = vertices[vertex->neighbours_xor].place,
                         .edge = vertex->edges_xor,
                         .size = vertex->size,
                         .upward =
                             vertex->bag == (edge->tag & TAG_REVERSED ? edge->to : edge->from),
                         .weight = edge->weight};
}

bool arrange_tree(Arranger *arranger, const Tree *tree, const Groups *groups,
                  Arrangement *arrangement, Error *error) {
    if (!link_vertices(arranger, tree, error)) return false;
    size_t count = arranger->vertices.count;
    Indices *terminals = &arrangement->terminals;
    if (!VECTOR_RESERVE(terminals, groups->count, error) ||
        !VECTOR_RESERVE(&arrangement->vertices, count, error) ||
        !VECTOR_RESERVE(&arrangement->bags, count, error))
        return false;
    terminals->count = groups->count;
    for (uint32_t group = 0; group < groups->count; group++) {
        terminals->items[group] = serving_vertex(arranger, groups, group);
        if (terminals->items[group] == NO_INDEX) return not_a_tree(error);
    }
    uint32_t root = groups->count ? terminals->items[0] : 0;
    if (!remove_leaves(arranger, root, error) || !assign_places(arranger, root, error))
        return false;

    const LinkedVertex *vertices = arranger->vertices.items;
    arrangement->vertices.count = arrangement->bags.count = count;
    for (const LinkedVertex *vertex = vertices; vertex < vertices + count; vertex++) {
        arrangement->vertices.items[vertex->place] = shown_vertex(vertices, vertex, tree);
        arrangement->bags.items[vertex->place] = vertex->bag;
    }
    for (uint32_t group = 0; group < groups->count; group++) {
        terminals->items[group] = vertices[terminals->items[group]].place;
        arrangement->vertices.items[terminals->items[group]].terminal = true;
    }
    return true;
}

void arrangement_free(Arrangement *arrangement) {
    VECTOR_FREE(&arrangement->vertices);
    VECTOR_FREE(&arrangement->bags);
    VECTOR_FREE(&arrangement->terminals);
}

void arranger_free(Arranger *arranger) {
    id_map_free(&arranger->numbers);
    VECTOR_FREE(&arranger->vertices);
    VECTOR_FREE(&arranger->siblings);
    VECTOR_FREE(&arranger->removed);
}

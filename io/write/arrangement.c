#include "io/write/arrangement.h"

#include "src/base/union_find.h"

/* A vertex while leaves are removed one by one. It holds the XOR of its remaining neighbours and
 * that of its remaining edges, so a leaf knows its parent and the edge to it without a list. */
struct LinkedVertex {
    BagId bag;
    uint32_t degree, neighbours_xor, edges_xor;
    uint32_t size, children;
    uint32_t place; /* first counted from the parent's, then from the start */
    bool is_root;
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

static bool link_vertices(Arranger *arranger, const Tree *tree, bool may_be_forest, Error *error) {
    id_map_clear(&arranger->numbers);
    arranger->vertices.count = 0;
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
    bool needs_root = tree->root != NO_ID && (may_be_forest || tree->edges.count == 0);
    if (needs_root && number_of(arranger, tree->root, error) == NO_INDEX) return false;
    for (size_t at = 0; at < tree->other_roots.count; at++)
        if (number_of(arranger, tree->other_roots.items[at], error) == NO_INDEX) return false;
    return may_be_forest || arranger->vertices.count == tree->edges.count + 1 || not_a_tree(error);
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

static bool add_root(Arranger *arranger, uint32_t vertex, Error *error) {
    arranger->vertices.items[vertex].is_root = true;
    return VECTOR_PUSH(&arranger->roots, error, vertex);
}

/* Gives each component its first server as its root, or else its first vertex. */
static bool choose_forest_roots(Arranger *arranger, const Tree *tree, const Indices *servers,
                                Error *error) {
    uint32_t count = (uint32_t)arranger->vertices.count, rooted = count;
    if (!VECTOR_RESERVE(&arranger->components, (size_t)count + 1, error)) return false;
    uint32_t *components = arranger->components.items;
    union_find_reset(components, (size_t)count + 1);
    for (size_t edge = 0; edge < tree->edges.count; edge++)
        union_find_join(components, id_map_get(&arranger->numbers, tree->edges.items[edge].from),
                        id_map_get(&arranger->numbers, tree->edges.items[edge].to));
    for (size_t at = 0; at < servers->count + count; at++) {
        uint32_t vertex =
            at < servers->count ? servers->items[at] : (uint32_t)(at - servers->count);
        if (vertex != NO_INDEX && union_find_join(components, vertex, rooted) &&
            !add_root(arranger, vertex, error))
            return false;
    }
    return true;
}

static bool choose_root(Arranger *arranger, const Indices *servers, Error *error) {
    for (size_t group = 0; group < servers->count; group++)
        if (servers->items[group] != NO_INDEX)
            return add_root(arranger, servers->items[group], error);
    return add_root(arranger, 0, error);
}

/* Lists all vertices but the roots, children before parents. A cycle would be left over. */
static bool remove_leaves(Arranger *arranger, Error *error) {
    LinkedVertex *vertices = arranger->vertices.items;
    Indices *removed = &arranger->removed;
    removed->count = 0;
    if (!VECTOR_RESERVE(removed, arranger->vertices.count, error)) return false;
    for (uint32_t start = 0; start < arranger->vertices.count; start++) {
        for (uint32_t leaf = start; !vertices[leaf].is_root && vertices[leaf].degree == 1;) {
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
    return removed->count + arranger->roots.count == arranger->vertices.count || not_a_tree(error);
}

static int compare_siblings(const void *left, const void *right) {
    const LinkedVertex *a = *(LinkedVertex *const *)left, *b = *(LinkedVertex *const *)right;
    if (a->neighbours_xor != b->neighbours_xor)
        return a->neighbours_xor < b->neighbours_xor ? -1 : 1;
    if (a->size != b->size) return a->size < b->size ? -1 : 1;
    return (a->bag > b->bag) - (a->bag < b->bag);
}

static bool assign_places(Arranger *arranger, Error *error) {
    LinkedVertex *vertices = arranger->vertices.items;
    const Indices *removed = &arranger->removed;
    if (!VECTOR_RESERVE(&arranger->siblings, removed->count, error)) return false;
    LinkedVertex **siblings = arranger->siblings.items;
    size_t count = 0;
    for (size_t i = 0; i < removed->count; i++) {
        LinkedVertex *vertex = &vertices[removed->items[i]];
        if (vertices[vertex->neighbours_xor].children > 1) siblings[count++] = vertex;
    }
    if (count > 1) qsort(siblings, count, sizeof *siblings, compare_siblings);
    for (size_t i = 1; i < count; i++)
        if (siblings[i]->neighbours_xor == siblings[i - 1]->neighbours_xor)
            siblings[i]->place = siblings[i - 1]->place + siblings[i - 1]->size;
    for (uint32_t i = 0, place = 0; i < arranger->roots.count; i++) {
        LinkedVertex *root = &vertices[arranger->roots.items[i]];
        root->place = place;
        place += root->size;
    }
    for (size_t i = removed->count; i-- > 0;) {
        LinkedVertex *vertex = &vertices[removed->items[i]];
        vertex->place += vertices[vertex->neighbours_xor].place;
    }
    return true;
}

static ShownVertex shown_vertex(const LinkedVertex *vertices, const LinkedVertex *vertex,
                                const Tree *tree) {
    ShownVertex shown = {NO_INDEX, NO_INDEX, vertex->size, .first_group = NO_INDEX};
    if (vertex->is_root) return shown;
    const InputEdge *edge = &tree->edges.items[vertex->edges_xor];
    shown.parent = vertices[vertex->neighbours_xor].place;
    shown.edge = vertex->edges_xor;
    shown.upward = vertex->bag == (edge->tag & TAG_REVERSED ? edge->to : edge->from);
    shown.weight = edge->weight;
    return shown;
}

static bool find_servers(const Arranger *arranger, const Shape *shape, Indices *servers,
                         Error *error) {
    if (!VECTOR_RESERVE(servers, shape->groups.count, error)) return false;
    servers->count = shape->groups.count;
    for (uint32_t group = 0; group < shape->groups.count; group++) {
        servers->items[group] = serving_vertex(arranger, &shape->groups, group);
        if (servers->items[group] == NO_INDEX && group < shape->required) return not_a_tree(error);
    }
    return true;
}

bool arrange_tree(Arranger *arranger, const Tree *tree, const Shape *shape,
                  Arrangement *arrangement, Error *error) {
    Indices *servers = &arrangement->servers;
    arranger->roots.count = 0;
    if (!link_vertices(arranger, tree, shape->may_be_forest, error) ||
        !find_servers(arranger, shape, servers, error) ||
        !(shape->may_be_forest ? choose_forest_roots(arranger, tree, servers, error)
                               : choose_root(arranger, servers, error)) ||
        !remove_leaves(arranger, error) || !assign_places(arranger, error))
        return false;
    size_t count = arranger->vertices.count;
    if (!VECTOR_RESERVE(&arrangement->vertices, count, error) ||
        !VECTOR_RESERVE(&arrangement->bags, count, error) ||
        !VECTOR_RESERVE(&arrangement->next_group, servers->count, error))
        return false;

    const LinkedVertex *vertices = arranger->vertices.items;
    arrangement->vertices.count = arrangement->bags.count = count;
    arrangement->tree_count = (uint32_t)arranger->roots.count;
    for (size_t at = 0; at < count; at++) {
        arrangement->vertices.items[vertices[at].place] =
            shown_vertex(vertices, &vertices[at], tree);
        arrangement->bags.items[vertices[at].place] = vertices[at].bag;
    }
    for (uint32_t group = shape->groups.count; group-- > 0;) {
        if (servers->items[group] == NO_INDEX) continue;
        servers->items[group] = vertices[servers->items[group]].place;
        ShownVertex *server = &arrangement->vertices.items[servers->items[group]];
        arrangement->next_group.items[group] = server->first_group;
        server->first_group = group;
    }
    return true;
}

void arrangement_free(Arrangement *arrangement) {
    VECTOR_FREE(&arrangement->vertices);
    VECTOR_FREE(&arrangement->bags);
    VECTOR_FREE(&arrangement->servers);
    VECTOR_FREE(&arrangement->next_group);
}

void arranger_free(Arranger *arranger) {
    id_map_free(&arranger->numbers);
    VECTOR_FREE(&arranger->vertices);
    VECTOR_FREE(&arranger->siblings);
    VECTOR_FREE(&arranger->removed);
    VECTOR_FREE(&arranger->roots);
    VECTOR_FREE(&arranger->components);
}

#include "src/query/tidy.h"

#include "src/base/id_map.h"
#include "src/base/union_find.h"

typedef struct {
    uint32_t degree;
    uint32_t edges, neighbours; /* each the exclusive or over its edges: for a leaf, the only one */
    bool is_member;
} TreeVertex;

typedef struct {
    IdMap number;
    VECTOR(TreeVertex) vertices;
    uint32_t *piece; /* [2 * edges] */
    bool *is_kept;   /* [edges] */
} Tidier;

static int by_weight_and_ends(const void *left, const void *right) {
    const InputEdge *a = left, *b = right;
    uint64_t keys[2][3] = {{a->weight, cost_min(a->from, a->to), cost_max(a->from, a->to)},
                           {b->weight, cost_min(b->from, b->to), cost_max(b->from, b->to)}};
    for (int at = 0; at < 3; at++)
        if (keys[0][at] != keys[1][at]) return keys[0][at] < keys[1][at] ? -1 : 1;
    return 0;
}

static bool find_number(Tidier *self, BagId id, uint32_t *number, Error *error) {
    return id_map_number(&self->number, id, number, error) &&
           (*number < self->vertices.count || VECTOR_PUSH(&self->vertices, error, (TreeVertex){0}));
}

static void toggle_edge(Tidier *self, uint32_t edge, const uint32_t ends[2]) {
    self->is_kept[edge] = !self->is_kept[edge];
    for (int end = 0; end < 2; end++) {
        TreeVertex *vertex = &self->vertices.items[ends[end]];
        vertex->degree = self->is_kept[edge] ? vertex->degree + 1 : vertex->degree - 1;
        vertex->edges ^= edge;
        vertex->neighbours ^= ends[!end];
    }
}

static bool span(Tidier *self, const Tree *tree, Error *error) {
    if (!ALLOCATE(self->piece, 2 * tree->edges.count, error)) return false;
    union_find_reset(self->piece, 2 * tree->edges.count);
    for (uint32_t edge = 0; edge < tree->edges.count; edge++) {
        uint32_t ends[2];
        if (!find_number(self, tree->edges.items[edge].from, &ends[0], error) ||
            !find_number(self, tree->edges.items[edge].to, &ends[1], error))
            return false;
        if (union_find_join(self->piece, ends[0], ends[1])) toggle_edge(self, edge, ends);
    }
    return true;
}

static void trim(Tidier *self, const Groups *groups, Tree *tree) {
    TreeVertex *vertices = self->vertices.items;
    for (size_t at = groups->first[groups->count]; at-- > 0;) {
        uint32_t number = id_map_get(&self->number, groups->members[at]);
        if (number == NO_INDEX) continue;
        vertices[number].is_member = true;
        tree->root = groups->members[at];
    }
    for (uint32_t start = 0; start < self->vertices.count; start++) {
        for (uint32_t leaf = start; vertices[leaf].degree == 1 && !vertices[leaf].is_member;) {
            uint32_t ends[2] = {leaf, vertices[leaf].neighbours};
            toggle_edge(self, vertices[leaf].edges, ends);
            leaf = ends[1];
        }
    }
}

bool tree_tidy(Tree *tree, const Groups *groups, Error *error) {
    if (tree->edges.count == 0) return true;
    Tidier self = {0};
    qsort(tree->edges.items, tree->edges.count, sizeof *tree->edges.items, by_weight_and_ends);
    bool ok = ALLOCATE_ZEROED(self.is_kept, tree->edges.count, error) && span(&self, tree, error);
    if (ok) {
        trim(&self, groups, tree);
        size_t kept = tree->cost = 0;
        for (size_t edge = 0; edge < tree->edges.count; edge++) {
            if (!self.is_kept[edge]) continue;
            tree->cost += tree->edges.items[edge].weight;
            tree->edges.items[kept++] = tree->edges.items[edge];
        }
        tree->edges.count = kept;
    }
    id_map_free(&self.number);
    deallocate(self.vertices.items);
    deallocate(self.piece);
    deallocate(self.is_kept);
    return ok;
}

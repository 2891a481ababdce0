#include "src/query/tidy.h"

#include "src/base/id_map.h"
#include "src/query/trim.h"

typedef struct {
    IdMap number;
    VECTOR(BagId) ids; /* by number */
    Trimming forest;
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
    if (!id_map_number(&self->number, id, number, error)) return false;
    self->forest.vertex_count = (uint32_t)self->number.count;
    return *number < self->ids.count || VECTOR_PUSH(&self->ids, error, id);
}

static bool add_edges(Tidier *self, const Tree *tree, Error *error) {
    for (size_t at = 0; at < tree->edges.count; at++) {
        const InputEdge *input = &tree->edges.items[at];
        TrimEdge edge = {.weight = input->weight, .id = at};
        if (!find_number(self, cost_min(input->from, input->to), &edge.from, error) ||
            !find_number(self, cost_max(input->from, input->to), &edge.to, error) ||
            !VECTOR_PUSH(&self->forest.edges, error, edge))
            return false;
    }
    return true;
}

static bool add_root(Tidier *self, BagId id, Error *error) {
    uint32_t number;
    return find_number(self, id, &number, error) && VECTOR_PUSH(&self->forest.roots, error, number);
}

static bool add_memberships(Tidier *self, const Groups *groups, Error *error) {
    self->forest.group_count = groups->count;
    for (uint32_t group = 0; group < groups->count; group++)
        for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++) {
            uint32_t number = id_map_get(&self->number, groups->members[at]);
            if (number != NO_INDEX &&
                !VECTOR_PUSH(&self->forest.memberships, error, (Membership){number, group}))
                return false;
        }
    return true;
}

/* A single tree is rooted at its first member, so that its root does not depend on the method. */
static bool describe(Tidier *self, const Tree *tree, const Groups *groups, Error *error) {
    const Trimming *forest = &self->forest;
    bool is_forest = tree->other_roots.count > 0;
    bool ok = add_edges(self, tree, error) && (!is_forest || add_root(self, tree->root, error));
    for (size_t at = 0; ok && at < tree->other_roots.count; at++)
        ok = add_root(self, tree->other_roots.items[at], error);
    ok = ok && add_memberships(self, groups, error);
    uint32_t first = forest->memberships.count > 0 ? forest->memberships.items[0].vertex : 0;
    return ok && (is_forest || VECTOR_PUSH(&self->forest.roots, error, first));
}

static void adopt(const Tidier *self, Tree *tree) {
    const Trimming *forest = &self->forest;
    tree->cost = 0;
    tree->edges.count = forest->edges.count;
    for (size_t at = 0; at < forest->edges.count; at++) {
        tree->edges.items[at] = tree->edges.items[forest->edges.items[at].id];
        tree->cost += tree->edges.items[at].weight;
    }
    tree->root = self->ids.items[forest->roots.items[0]];
    tree->other_roots.count = forest->roots.count - 1;
    for (size_t at = 1; at < forest->roots.count; at++)
        tree->other_roots.items[at - 1] = self->ids.items[forest->roots.items[at]];
}

bool tree_tidy(Tree *tree, const Groups *groups, Error *error) {
    if (tree->edges.count == 0) return true;
    Tidier self = {0};
    qsort(tree->edges.items, tree->edges.count, sizeof *tree->edges.items, by_weight_and_ends);
    bool ok = describe(&self, tree, groups, error) && trim_forest(&self.forest, error);
    if (ok) adopt(&self, tree);
    id_map_free(&self.number);
    VECTOR_FREE(&self.ids);
    trimming_free(&self.forest);
    return ok;
}

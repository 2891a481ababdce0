#include "src/query/trim.h"

#include "src/base/heap.h"
#include "src/base/scratch.h"
#include "src/base/union_find.h"

typedef struct {
    uint32_t degree;
    uint32_t edge;       /* the exclusive or of its edges, which for a leaf is the only one */
    uint32_t membership; /* the first of its list */
    uint32_t root;       /* its position among the roots, or NO_INDEX */
} TrimVertex;

typedef struct {
    Trimming *forest;
    TrimVertex *vertices;
    uint32_t *next_membership; /* [memberships] of the same vertex */
    uint32_t *members_left;    /* [groups] */
    uint32_t *trees;           /* [vertices] disjoint sets */
    Heap leaves;
} Trimmer;

static void drop_cycles(Trimmer *self) {
    Trimming *forest = self->forest;
    uint32_t kept = 0;
    union_find_reset(self->trees, forest->vertex_count);
    for (size_t at = 0; at < forest->edges.count; at++) {
        TrimEdge edge = forest->edges.items[at];
        if (!union_find_join(self->trees, edge.from, edge.to)) continue;
        self->vertices[edge.from].degree++;
        self->vertices[edge.to].degree++;
        self->vertices[edge.from].edge ^= kept;
        self->vertices[edge.to].edge ^= kept;
        forest->edges.items[kept++] = edge;
    }
    forest->edges.count = kept;
}

/* A root is new if it joins its tree to the trees of the roots before it. */
static void drop_repeated_roots(Trimmer *self) {
    Indices *roots = &self->forest->roots;
    uint32_t kept = 0;
    for (size_t at = 0; at < roots->count; at++) {
        if (at > 0 && !union_find_join(self->trees, roots->items[0], roots->items[at])) continue;
        self->vertices[roots->items[at]].root = kept;
        roots->items[kept++] = roots->items[at];
    }
    roots->count = kept;
}

static void list_memberships(Trimmer *self) {
    const Membership *memberships = self->forest->memberships.items;
    for (uint32_t at = 0; at < self->forest->memberships.count; at++) {
        uint32_t *first = &self->vertices[memberships[at].vertex].membership;
        if (*first != NO_INDEX && memberships[*first].group == memberships[at].group) continue;
        self->next_membership[at] = *first;
        *first = at;
        self->members_left[memberships[at].group]++;
    }
}

/* Takes the vertex out of its groups, unless it is the last member of one. */
static bool leave_groups(Trimmer *self, uint32_t vertex) {
    const Membership *memberships = self->forest->memberships.items;
    uint32_t first = self->vertices[vertex].membership;
    for (uint32_t at = first; at != NO_INDEX; at = self->next_membership[at])
        if (self->members_left[memberships[at].group] == 1) return false;
    for (uint32_t at = first; at != NO_INDEX; at = self->next_membership[at])
        self->members_left[memberships[at].group]--;
    return true;
}

static void queue_if_leaf(Trimmer *self, uint32_t vertex) {
    const TrimVertex *leaf = &self->vertices[vertex];
    if (leaf->degree == 1)
        heap_lower(&self->leaves, vertex,
                   COST_INFINITE - self->forest->edges.items[leaf->edge].weight);
}

static void drop_spare_leaves(Trimmer *self) {
    Trimming *forest = self->forest;
    for (uint32_t vertex = 0; vertex < forest->vertex_count; vertex++)
        queue_if_leaf(self, vertex);
    while (self->leaves.count > 0) {
        uint32_t vertex = heap_pop(&self->leaves).item;
        const TrimVertex *leaf = &self->vertices[vertex];
        if (leaf->degree != 1 || !leave_groups(self, vertex)) continue;
        TrimEdge *edge = &forest->edges.items[leaf->edge];
        uint32_t stem = edge->from ^ edge->to ^ vertex;
        edge->from = NO_INDEX;
        self->vertices[stem].degree--;
        self->vertices[stem].edge ^= leaf->edge;
        if (leaf->root != NO_INDEX) {
            self->vertices[stem].root = leaf->root;
            forest->roots.items[leaf->root] = stem;
        }
        queue_if_leaf(self, stem);
    }
    size_t kept = 0;
    for (size_t at = 0; at < forest->edges.count; at++)
        if (forest->edges.items[at].from != NO_INDEX)
            forest->edges.items[kept++] = forest->edges.items[at];
    forest->edges.count = kept;
}

bool trim_forest(Trimming *forest, Error *error) {
    Scratch scratch = {.error = error};
    Trimmer self = {.forest = forest};
    TAKE(&scratch, self.vertices, forest->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, self.trees, forest->vertex_count, SCRATCH_RAW);
    TAKE(&scratch, self.next_membership, forest->memberships.count, SCRATCH_RAW);
    TAKE(&scratch, self.members_left, forest->group_count, SCRATCH_ZERO);
    bool ok = !scratch.failed && heap_reserve(&self.leaves, forest->vertex_count, error);
    if (ok) {
        for (uint32_t vertex = 0; vertex < forest->vertex_count; vertex++)
            self.vertices[vertex] = (TrimVertex){.membership = NO_INDEX, .root = NO_INDEX};
        drop_cycles(&self);
        drop_repeated_roots(&self);
        list_memberships(&self);
        drop_spare_leaves(&self);
    }
    heap_free(&self.leaves);
    scratch_free(&scratch);
    return ok;
}

void trimming_free(Trimming *forest) {
    VECTOR_FREE(&forest->edges);
    VECTOR_FREE(&forest->memberships);
    VECTOR_FREE(&forest->roots);
}

/* Changes to a subproblem's graph. A test reads the subproblem and notes in an edit which edges to
 * delete, add or contract. Finishing the edit applies the degree tests and builds the next
 * subproblem, in near-linear time. */
#ifndef STEIN_REDUCE_EDIT_H
#define STEIN_REDUCE_EDIT_H

#include "src/base/scratch.h"
#include "src/local/instance/subproblem.h"

typedef struct {
    uint32_t from, to;
    Cost weight; /* COST_INFINITE once deleted */
    EdgeSet edge_set;
} EditLink;

typedef struct {
    Run *run;
    Scratch scratch;
    uint32_t vertex_count;
    VECTOR(EditLink) links; /* at first the problem's edges, in their order */
    uint32_t *merged;       /* [vertex_count] disjoint sets of the vertices contracted into one */
    bool *is_terminal;      /* [vertex_count] */
    uint32_t *place;        /* [vertex_count] */
    EdgeSet fixed_edges;
    Cost fixed_cost, lower_bound;
    VertexValue *values; /* [vertex_count], in which prize and cost may both be positive; or NULL */
    size_t changes;
} Edit;

/* Both must be followed by edit_free, also after a failure. */
bool edit_begin_empty(Run *run, uint32_t vertex_count, size_t link_room, Edit *edit);
bool edit_begin(Run *run, const Subproblem *problem, Edit *edit);
/* Gives an edit that began empty values, all NO_VALUE. */
bool edit_take_values(Edit *edit);
void edit_free(Edit *edit);

static inline bool edit_is_deleted(const Edit *edit, uint32_t link) {
    return edit->links.items[link].weight == COST_INFINITE;
}

static inline void edit_delete(Edit *edit, uint32_t link) {
    edit->changes += !edit_is_deleted(edit, link);
    edit->links.items[link].weight = COST_INFINITE;
}

static inline void edit_delete_vertex(Edit *edit, const Subproblem *problem, uint32_t vertex) {
    FOR_NEIGHBOURS (next, &problem->adjacency, vertex)
        edit_delete(edit, next->edge);
}

static inline void edit_require(Edit *edit, uint32_t vertex) {
    edit->changes += !edit->is_terminal[vertex];
    edit->is_terminal[vertex] = true;
}

/* Puts the link in the tree, and makes its ends one terminal. For an edit without values. */
bool edit_fix(Edit *edit, uint32_t link);

/* Leaves the edit with no deleted link, and its vertices numbered anew. With values, it offers the
 * best tree of one vertex. Raises the lower bound to COST_INFINITE if the terminals lie apart. */
bool apply_degree_tests(Edit *edit);

/* Applies the degree tests, and replaces `problem`, which may be zeroed, by the outcome. Trees of
 * one vertex are offered. It is closed if no other is left, or if the terminals fall apart. */
bool edit_finish(Edit *edit, Subproblem *problem);

#endif

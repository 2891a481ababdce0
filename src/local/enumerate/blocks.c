#include "src/local/enumerate/blocks.h"

#include "src/base/scratch.h"
#include "src/local/instance/adjacency.h"

typedef struct {
    uint32_t time; /* at which the search found it, from 1; 0 if it has not */
    uint32_t low;  /* the earliest time that an edge from its subtree leads to */
    uint32_t parent, next_place;
    bool has_mark_below;
} BlockVertex;

typedef struct {
    Adjacency adjacency;
    BlockVertex *vertices;
    uint32_t *order, count; /* the vertices as they were found */
    bool *is_marked;
} BlockSearch;

static void discover(BlockSearch *search, uint32_t vertex, uint32_t parent) {
    search->order[search->count++] = vertex;
    search->vertices[vertex] =
        (BlockVertex){search->count, search->count, parent, search->adjacency.first[vertex],
                      search->is_marked[vertex]};
}

static void search_from(BlockSearch *search, uint32_t vertex) {
    discover(search, vertex, NO_INDEX);
    while (vertex != NO_INDEX) {
        BlockVertex *here = &search->vertices[vertex];
        if (here->next_place < search->adjacency.first[vertex + 1]) {
            uint32_t next = search->adjacency.neighbours[here->next_place++].to;
            if (search->vertices[next].time == 0) {
                discover(search, next, vertex);
                vertex = next;
            } else if (search->vertices[next].time < here->low) {
                here->low = search->vertices[next].time;
            }
        } else if ((vertex = here->parent) != NO_INDEX) {
            BlockVertex *parent = &search->vertices[vertex];
            parent->has_mark_below |= here->has_mark_below;
            if (here->low < parent->low) parent->low = here->low;
        }
    }
}

/* Each search starts at a marked vertex. So a subtree is of no use exactly if it has no mark, and
 * its parent cuts it off. */
bool mark_paths_between(const Instance *instance, bool *is_marked, Error *error) {
    Scratch scratch = {.error = error};
    BlockSearch search = {.is_marked = is_marked};
    TAKE(&scratch, search.vertices, instance->vertex_count, SCRATCH_ZERO);
    TAKE(&scratch, search.order, instance->vertex_count, SCRATCH_RAW);
    bool ok = !scratch.failed && adjacency_build(&search.adjacency, instance, error);
    for (uint32_t vertex = 0; ok && vertex < instance->vertex_count; vertex++)
        if (is_marked[vertex] && search.vertices[vertex].time == 0) search_from(&search, vertex);
    for (uint32_t at = 0; at < search.count; at++) {
        const BlockVertex *here = &search.vertices[search.order[at]];
        is_marked[search.order[at]] =
            here->has_mark_below ||
            (is_marked[here->parent] && here->low < search.vertices[here->parent].time);
    }
    adjacency_free(&search.adjacency);
    scratch_free(&scratch);
    return ok;
}

#include "src/build/order/minimum_degree.h"

#include "src/base/heap.h"
#include "src/base/id_map.h"

/* A core costs a query several passes over its edges, and bags two passes over their arcs. So
 * elimination pays while the arcs stay within a small multiple of the edges. */
enum { WIDTH_LIMIT = 128, FILL_FACTOR = 4, SLACK_EDGES = 4096 };

typedef struct {
    uint32_t vertex, next;
} Link;

typedef struct {
    uint32_t degree; /* NO_INDEX once eliminated */
    uint32_t height; /* of the bags below */
    uint32_t fill;   /* the first Link to a neighbour that elimination added */
} Standing;

typedef struct {
    const Outline *outline;
    Standing *vertices;
    VECTOR(Link) links;
    IdMap edges; /* a set of (lower end, higher end) */
    Heap queue;
    uint64_t edges_left;
} Elimination;

/* Ties go to low vertices, which keeps the tree of bags shallow. */
static Cost key_of(const Standing *standing) {
    return (Cost)standing->degree << 32 | standing->height;
}

static bool note_edge(Elimination *state, uint32_t a, uint32_t b, bool *is_new, Error *error) {
    uint32_t *entry = id_map_entry(&state->edges, a < b ? id_make(a, b) : id_make(b, a), error);
    if (!entry) return false;
    *is_new = *entry == NO_INDEX;
    *entry = 0;
    return true;
}

static bool add_link(Elimination *state, uint32_t from, uint32_t to, Error *error) {
    Standing *standing = &state->vertices[from];
    if (!VECTOR_PUSH(&state->links, error, (Link){to, standing->fill})) return false;
    standing->fill = (uint32_t)state->links.count - 1;
    standing->degree++;
    return true;
}

static uint32_t list_neighbours(const Elimination *state, uint32_t vertex, uint32_t *up) {
    const Outline *outline = state->outline;
    uint32_t count = 0;
    for (uint32_t arc = outline->first[vertex]; arc < outline->first[vertex + 1]; arc++)
        if (state->vertices[outline->head[arc]].degree != NO_INDEX)
            up[count++] = outline->head[arc];
    for (uint32_t at = state->vertices[vertex].fill; at != NO_INDEX;) {
        Link link = state->links.items[at];
        if (state->vertices[link.vertex].degree != NO_INDEX) up[count++] = link.vertex;
        at = link.next;
    }
    return count;
}

static bool eliminate(Elimination *state, uint32_t vertex, Error *error) {
    uint32_t up[WIDTH_LIMIT], count = list_neighbours(state, vertex, up);
    uint32_t height = state->vertices[vertex].height + 1;
    state->vertices[vertex].degree = NO_INDEX;
    state->edges_left -= count;
    for (uint32_t a = 0; a < count; a++) {
        for (uint32_t b = a + 1; b < count; b++) {
            bool is_new;
            if (!note_edge(state, up[a], up[b], &is_new, error)) return false;
            if (!is_new) continue;
            if (!add_link(state, up[a], up[b], error) || !add_link(state, up[b], up[a], error))
                return false;
            state->edges_left++;
        }
        Standing *standing = &state->vertices[up[a]];
        standing->degree--;
        if (standing->height < height) standing->height = height;
        heap_lower(&state->queue, up[a], key_of(standing));
    }
    return true;
}

static bool begin(Elimination *state, Error *error) {
    const Outline *outline = state->outline;
    if (!ALLOCATE(state->vertices, outline->count, error) ||
        !heap_reserve(&state->queue, outline->count, error))
        return false;
    for (uint32_t tail = 0; tail < outline->count; tail++) {
        uint32_t first = outline->first[tail], end = outline->first[tail + 1];
        state->vertices[tail] = (Standing){.degree = end - first, .fill = NO_INDEX};
        heap_lower(&state->queue, tail, key_of(&state->vertices[tail]));
        bool is_new;
        for (uint32_t arc = first; arc < end; arc++)
            if (tail < outline->head[arc] &&
                !note_edge(state, tail, outline->head[arc], &is_new, error))
                return false;
    }
    return true;
}

bool order_by_minimum_degree(const Outline *outline, uint32_t *order, bool *modest, Error *error) {
    uint64_t edges = outline_arcs(outline) / 2, fewest_left = edges;
    Elimination state = {.outline = outline, .edges_left = edges};
    uint32_t done = 0;
    bool ok = begin(&state, error);
    while (ok && done < outline->count) {
        HeapEntry least = heap_pop(&state.queue);
        const Standing *standing = &state.vertices[least.item];
        if (least.key != key_of(standing)) {
            heap_lower(&state.queue, least.item, key_of(standing));
            continue;
        }
        if (state.edges_left < fewest_left) fewest_left = state.edges_left;
        if (standing->degree > WIDTH_LIMIT ||
            state.edges_left > fewest_left + fewest_left / 8 + SLACK_EDGES ||
            state.edges.count > FILL_FACTOR * edges + SLACK_EDGES)
            break;
        order[done++] = least.item;
        ok = eliminate(&state, least.item, error);
    }
    *modest = done == outline->count;
    deallocate(state.vertices);
    VECTOR_FREE(&state.links);
    id_map_free(&state.edges);
    heap_free(&state.queue);
    return ok;
}

#include "src/local/partition/schedule.h"

#include <string.h>

/* How many larger tables of a bag are tried as a host for a small one. */
enum { HOSTS_TRIED = 16 };

typedef struct {
    uint32_t size, step;
    uint64_t signature; /* equal boundaries sort side by side */
} Waiting;

typedef struct {
    Schedule *schedule;
    uint32_t *position, *degree; /* [vertices] */
    uint32_t *bucket;            /* [vertices]: the first step that waits for it */
    Indices next;                /* [steps] in the same bucket */
    Indices edges_inside;        /* beside `boundaries` */
    VECTOR(Waiting) waiting;
} Builder;

static bool add_boundary_vertex(Builder *builder, uint32_t vertex, uint32_t edges, Error *error) {
    return VECTOR_PUSH(&builder->schedule->boundaries, error, vertex) &&
           VECTOR_PUSH(&builder->edges_inside, error, edges);
}

/* The new step's boundary is what has been added from `first` on. */
static bool add_step(Builder *builder, Step step, size_t first, uint32_t *id, Error *error) {
    Schedule *schedule = builder->schedule;
    if (schedule->boundaries.count >= NO_INDEX / 2)
        return FAIL(error, ERROR_LIMIT, "the graph has too many edges for the partition method");
    step.first = (uint32_t)first;
    step.size = step.room = (uint32_t)(schedule->boundaries.count - first);
    *id = (uint32_t)schedule->steps.count;
    return VECTOR_PUSH(&schedule->steps, error, step) &&
           VECTOR_PUSH(&builder->next, error, NO_INDEX);
}

/* Replaces `*left` by its join with `right`. */
static bool add_join(Builder *builder, uint32_t vertex, uint32_t *left, uint32_t right,
                     Error *error) {
    Schedule *schedule = builder->schedule;
    Step a = schedule->steps.items[*left], b = schedule->steps.items[right];
    size_t first = schedule->boundaries.count;
    uint32_t slots = 0;
    for (uint32_t i = 0, j = 0; i < a.size || j < b.size; slots++) {
        uint32_t x = i < a.size ? schedule->boundaries.items[a.first + i] : NO_INDEX;
        uint32_t y = j < b.size ? schedule->boundaries.items[b.first + j] : NO_INDEX;
        uint32_t least = x < y ? x : y, edges = 0;
        if (x == least) edges += builder->edges_inside.items[a.first + i++];
        if (y == least) edges += builder->edges_inside.items[b.first + j++];
        if (edges < builder->degree[least] && !add_boundary_vertex(builder, least, edges, error))
            return false;
    }
    schedule->too_wide |= slots > SCHEDULE_SLOTS;
    return add_step(builder, (Step){.left = *left, .right = right, .vertex = vertex}, first, left,
                    error);
}

/* Leaves the step with the first of its boundary to be eliminated from position `from` on. */
static bool pass_on(Builder *builder, uint32_t step, uint32_t from) {
    Boundary boundary = schedule_boundary(builder->schedule, step);
    uint32_t heir = NO_INDEX;
    for (uint32_t slot = 0; slot < boundary.size; slot++) {
        uint32_t vertex = boundary.vertices[slot], position = builder->position[vertex];
        if (position >= from && (heir == NO_INDEX || position < builder->position[heir]))
            heir = vertex;
    }
    if (heir == NO_INDEX) return false;
    builder->next.items[step] = builder->bucket[heir];
    builder->bucket[heir] = step;
    return true;
}

static bool add_root(Builder *builder, uint32_t vertex, uint32_t step, Error *error) {
    Schedule *schedule = builder->schedule;
    if (step_is_leaf(&schedule->steps.items[step])) { /* only a join forgets vertices */
        uint32_t nothing;
        if (!add_step(builder, (Step){.left = NO_INDEX, .right = NO_INDEX, .vertex = vertex},
                      schedule->boundaries.count, &nothing, error) ||
            !add_join(builder, vertex, &step, nothing, error))
            return false;
    }
    return VECTOR_PUSH(&schedule->roots, error, step);
}

static bool add_edges(Builder *builder, const Instance *instance, Error *error) {
    for (size_t edge = 0; edge < instance->edges.count; edge++) {
        uint32_t from = instance->edges.items[edge].from, to = instance->edges.items[edge].to, step;
        size_t first = builder->schedule->boundaries.count;
        builder->degree[from]++;
        builder->degree[to]++;
        if (!add_boundary_vertex(builder, from < to ? from : to, 1, error) ||
            !add_boundary_vertex(builder, from < to ? to : from, 1, error) ||
            !add_step(builder, (Step){.left = NO_INDEX, .right = (uint32_t)edge, .vertex = from},
                      first, &step, error))
            return false;
        pass_on(builder, step, 0);
    }
    return true;
}

static int widest_first(const void *left, const void *right) {
    const Waiting *a = left, *b = right;
    if (a->size != b->size) return a->size > b->size ? -1 : 1;
    if (a->signature != b->signature) return a->signature < b->signature ? -1 : 1;
    return (a->step > b->step) - (a->step < b->step);
}

static bool list_waiting(Builder *builder, uint32_t vertex, Error *error) {
    builder->waiting.count = 0;
    for (uint32_t step = builder->bucket[vertex]; step != NO_INDEX;
         step = builder->next.items[step]) {
        Boundary boundary = schedule_boundary(builder->schedule, step);
        Waiting waiting = {.size = boundary.size, .step = step};
        for (uint32_t slot = 0; slot < boundary.size; slot++)
            waiting.signature = waiting.signature * 1000003 + boundary.vertices[slot];
        if (!VECTOR_PUSH(&builder->waiting, error, waiting)) return false;
    }
    if (builder->waiting.count > 1)
        qsort(builder->waiting.items, builder->waiting.count, sizeof(Waiting), widest_first);
    return true;
}

/* Joins each table to the narrowest that already spans its boundary, which widens nothing. */
static bool absorb_nested(Builder *builder, uint32_t vertex, Error *error) {
    Waiting *waiting = builder->waiting.items;
    for (size_t guest = builder->waiting.count; guest-- > 1;) {
        Boundary inner = schedule_boundary(builder->schedule, waiting[guest].step);
        for (size_t host = guest; host-- > 0 && guest - host <= HOSTS_TRIED;) {
            Boundary outer = schedule_boundary(builder->schedule, waiting[host].step);
            if (boundary_overlap(inner, outer) < inner.size) continue;
            if (!add_join(builder, vertex, &waiting[host].step, waiting[guest].step, error))
                return false;
            waiting[guest].step = NO_INDEX;
            break;
        }
    }
    return true;
}

static bool eliminate(Builder *builder, uint32_t vertex, Error *error) {
    if (!list_waiting(builder, vertex, error) || !absorb_nested(builder, vertex, error))
        return false;
    if (builder->waiting.count == 0) return true;
    uint32_t step = builder->waiting.items[0].step;
    for (size_t at = 1; at < builder->waiting.count && !builder->schedule->too_wide; at++) {
        uint32_t other = builder->waiting.items[at].step;
        if (other != NO_INDEX && !add_join(builder, vertex, &step, other, error)) return false;
    }
    return pass_on(builder, step, builder->position[vertex] + 1) ||
           add_root(builder, vertex, step, error);
}

bool schedule_build(Schedule *schedule, const Instance *instance, const uint32_t *order,
                    Error *error) {
    *schedule = (Schedule){0};
    Builder builder = {.schedule = schedule};
    uint32_t count = instance->vertex_count;
    bool ok = ALLOCATE(builder.position, count, error) && ALLOCATE(builder.bucket, count, error) &&
              ALLOCATE_ZEROED(builder.degree, count, error);
    for (uint32_t at = 0; ok && at < count; at++) {
        builder.position[order[at]] = at;
        builder.bucket[at] = NO_INDEX;
    }
    ok = ok && add_edges(&builder, instance, error);
    for (uint32_t at = 0; ok && at < count && !schedule->too_wide; at++)
        ok = eliminate(&builder, order[at], error);
    deallocate(builder.position);
    deallocate(builder.bucket);
    deallocate(builder.degree);
    VECTOR_FREE(&builder.next);
    VECTOR_FREE(&builder.edges_inside);
    VECTOR_FREE(&builder.waiting);
    return ok;
}

static bool copy_indices(Indices *copy, const Indices *indices, Error *error) {
    if (!VECTOR_RESERVE(copy, indices->count, error)) return false;
    copy->count = indices->count;
    if (copy->count) memcpy(copy->items, indices->items, copy->count * sizeof *copy->items);
    return true;
}

bool schedule_copy(Schedule *copy, const Schedule *schedule, Error *error) {
    if (!VECTOR_RESERVE(&copy->steps, schedule->steps.count, error)) return false;
    copy->too_wide = schedule->too_wide;
    copy->steps.count = schedule->steps.count;
    for (size_t step = 0; step < copy->steps.count; step++)
        copy->steps.items[step] = schedule->steps.items[step];
    return copy_indices(&copy->roots, &schedule->roots, error) &&
           copy_indices(&copy->boundaries, &schedule->boundaries, error);
}

void schedule_free(Schedule *schedule) {
    VECTOR_FREE(&schedule->steps);
    VECTOR_FREE(&schedule->roots);
    VECTOR_FREE(&schedule->boundaries);
}

bool schedule_list_joins(const Schedule *schedule, Indices *joins, Error *error) {
    Indices stack = {0};
    bool ok = copy_indices(&stack, &schedule->roots, error);
    while (ok && stack.count > 0) {
        uint32_t id = stack.items[--stack.count];
        const Step *step = &schedule->steps.items[id];
        ok = step_is_leaf(step) ||
             (VECTOR_PUSH(joins, error, id) && VECTOR_PUSH(&stack, error, step->left) &&
              VECTOR_PUSH(&stack, error, step->right));
    }
    for (size_t low = 0, high = joins->count; low + 1 < high; low++, high--) {
        uint32_t id = joins->items[low];
        joins->items[low] = joins->items[high - 1];
        joins->items[high - 1] = id;
    }
    VECTOR_FREE(&stack);
    return ok;
}

#include "src/local/partition/anneal.h"

#include "src/base/clock.h"
#include "src/base/random.h"

#include <math.h>
#include <string.h>

/* The model: a table grows by a factor with each vertex. A join pays for each pair of entries that
 * fits on the shared vertices, and for pruning each entry of its result. */
#define GROWTH 2.5
#define FIT_PER_SHARED_VERTEX 0.8
#define PAIR_SECONDS 2e-8
#define ENTRY_SECONDS 5e-6
#define OVERFLOW_PENALTY 16.0 /* for each vertex past JOIN_SLOTS */

#define ROTATION_SECONDS 1.5e-7
#define SHARE_OF_FORECAST 0.05
#define FIRST_COLDNESS 4.0
#define LAST_COLDNESS 14.0
enum { FIRST_SWEEPS = 8, NARROW = 3 };

typedef struct {
    double entries[2 * SCHEDULE_SLOTS + 1], fit[SCHEDULE_SLOTS + 1];
    double penalty[2 * SCHEDULE_SLOTS + 1];
} Model;

static void model_init(Model *model) {
    model->entries[0] = 1 / GROWTH;
    model->fit[0] = model->penalty[0] = 1;
    for (uint32_t size = 1; size <= 2 * SCHEDULE_SLOTS; size++) {
        model->entries[size] = model->entries[size - 1] * GROWTH;
        model->penalty[size] = size > JOIN_SLOTS ? model->penalty[size - 1] * OVERFLOW_PENALTY : 1;
        if (size <= SCHEDULE_SLOTS) model->fit[size] = model->fit[size - 1] * FIT_PER_SHARED_VERTEX;
    }
}

static double join_seconds(const Model *model, Boundary a, Boundary b, uint32_t result_size) {
    uint32_t shared = boundary_overlap(a, b);
    double pairs = model->entries[a.size] * model->entries[b.size] * model->fit[shared];
    return (pairs * PAIR_SECONDS + model->entries[result_size] * ENTRY_SECONDS) *
           model->penalty[a.size + b.size - shared];
}

static double total_seconds(const Model *model, const Schedule *schedule) {
    double seconds = 0;
    for (size_t id = 0; id < schedule->steps.count; id++) {
        const Step *step = &schedule->steps.items[id];
        if (!step_is_leaf(step))
            seconds += join_seconds(model, schedule_boundary(schedule, step->left),
                                    schedule_boundary(schedule, step->right), step->size);
    }
    return seconds;
}

static double group_factor(const Requirements *requirements) {
    return pow(3, requirements->open_count);
}

ScheduleCost schedule_cost(const Schedule *schedule, const Requirements *requirements) {
    if (schedule->too_wide) return (ScheduleCost){SCHEDULE_SLOTS, INFINITY};
    ScheduleCost cost = {0};
    bool fits = requirements->open_count <= MAX_OPEN_GROUPS;
    for (size_t id = 0; id < schedule->steps.count; id++) {
        const Step *step = &schedule->steps.items[id];
        if (step_is_leaf(step)) continue;
        Boundary a = schedule_boundary(schedule, step->left);
        Boundary b = schedule_boundary(schedule, step->right);
        fits &= a.size + b.size - boundary_overlap(a, b) <= JOIN_SLOTS;
        if (step->size > cost.width) cost.width = step->size;
    }
    Model model;
    model_init(&model);
    cost.seconds = fits ? total_seconds(&model, schedule) * group_factor(requirements) : INFINITY;
    return cost;
}

typedef struct {
    Model model;
    const Site *sites;
    Random random;
    Schedule trial;
} Annealer;

/* The vertices of `a` or `b` that are also in `c` or `d`. */
static uint32_t shared_by_unions(Boundary a, Boundary b, Boundary c, Boundary d, uint32_t *result) {
    uint32_t size = 0;
    for (uint32_t i = 0, j = 0, k = 0, l = 0; i < a.size || j < b.size;) {
        uint32_t x = i < a.size ? a.vertices[i] : NO_INDEX;
        uint32_t y = j < b.size ? b.vertices[j] : NO_INDEX, least = x < y ? x : y;
        i += x == least;
        j += y == least;
        while (k < c.size && c.vertices[k] < least)
            k++;
        while (l < d.size && d.vertices[l] < least)
            l++;
        result[size] = least;
        size += (k < c.size && c.vertices[k] == least) || (l < d.size && d.vertices[l] == least);
    }
    return size;
}

static bool set_boundary(Schedule *schedule, Step *step, Boundary boundary, Error *error) {
    Indices *pool = &schedule->boundaries;
    if (boundary.size > step->room) {
        step->room = boundary.size + 2;
        if (!VECTOR_RESERVE(pool, pool->count + step->room, error)) return false;
        step->first = (uint32_t)pool->count;
        memset(pool->items + pool->count, 0, step->room * sizeof *pool->items);
        pool->count += step->room;
    }
    step->size = boundary.size;
    memcpy(pool->items + step->first, boundary.vertices, boundary.size * sizeof *pool->items);
    return true;
}

static bool may_rotate(const Annealer *annealer, const Step *top, const Step *middle) {
    if (step_is_leaf(middle)) return false;
    if (!annealer->sites) return true;
    Site a = annealer->sites[top->vertex], b = annealer->sites[middle->vertex];
    return a.stage == b.stage && a.shard == b.shard;
}

/* Tries to turn ((stays, rises), sinks) into ((stays, sinks), rises). A change is judged by the
 * ratio of its two joins' costs, so that narrow and wide parts of the schedule cool together. */
static bool try_rotation(Annealer *annealer, uint32_t id, double coldness, Error *error) {
    Schedule *schedule = &annealer->trial;
    Step *steps = schedule->steps.items, *top = &steps[id];
    uint64_t dice = random_next(&annealer->random);
    bool left_is_middle =
        step_is_leaf(&steps[top->right]) || (dice & 1 && !step_is_leaf(&steps[top->left]));
    uint32_t middle_id = left_is_middle ? top->left : top->right;
    Step *middle = &steps[middle_id];
    if (!may_rotate(annealer, top, middle)) return true;
    uint32_t *sinks = left_is_middle ? &top->right : &top->left;
    uint32_t *rises = dice & 2 ? &middle->left : &middle->right;
    Boundary staying = schedule_boundary(schedule, dice & 2 ? middle->right : middle->left);
    Boundary rising = schedule_boundary(schedule, *rises);
    Boundary sinking = schedule_boundary(schedule, *sinks);

    uint32_t vertices[2 * SCHEDULE_SLOTS + 1];
    Boundary joined = {vertices, shared_by_unions(staying, sinking, rising,
                                                  schedule_boundary(schedule, id), vertices)};
    if (joined.size > SCHEDULE_SLOTS) return true;
    const Model *model = &annealer->model;
    double before = join_seconds(model, staying, rising, middle->size) +
                    join_seconds(model, schedule_boundary(schedule, middle_id), sinking, top->size);
    double after = join_seconds(model, staying, sinking, joined.size) +
                   join_seconds(model, joined, rising, top->size);
    if (after > before && (double)(dice >> 11) * 0x1p-53 >= pow(before / after, coldness))
        return true;
    uint32_t risen = *rises;
    *rises = *sinks;
    *sinks = risen;
    return set_boundary(schedule, middle, joined, error);
}

static bool is_worth_rotating(const Schedule *schedule, const Step *step) {
    return !step_is_leaf(step) && (schedule->steps.items[step->left].size > NARROW ||
                                   schedule->steps.items[step->right].size > NARROW);
}

static bool cool(Annealer *annealer, uint32_t sweeps, double deadline, Error *error) {
    const Schedule *schedule = &annealer->trial;
    for (uint32_t sweep = 1; sweep <= sweeps; sweep++) {
        double coldness = FIRST_COLDNESS + (LAST_COLDNESS - FIRST_COLDNESS) * sweep / sweeps;
        for (uint32_t id = 0; id < schedule->steps.count; id++)
            if (is_worth_rotating(schedule, &schedule->steps.items[id]) &&
                !try_rotation(annealer, id, coldness, error))
                return false;
        if (deadline_has_passed(deadline)) break;
    }
    return true;
}

static double sweep_seconds(const Schedule *schedule) {
    size_t rotations = 1 + schedule->steps.count / 32;
    for (size_t id = 0; id < schedule->steps.count; id++)
        rotations += is_worth_rotating(schedule, &schedule->steps.items[id]);
    return (double)rotations * ROTATION_SECONDS;
}

bool schedule_anneal(Schedule *schedule, const Requirements *requirements, const Site *sites,
                     double seconds, double deadline, Error *error) {
    if (schedule->too_wide) return true;
    Annealer annealer = {.sites = sites};
    model_init(&annealer.model);
    double best = total_seconds(&annealer.model, schedule), spent = 0;
    bool ok = true;
    for (uint32_t sweeps = FIRST_SWEEPS; ok && (deadline <= 0 || clock_seconds() < deadline);
         sweeps += sweeps / 2) {
        spent += sweeps * sweep_seconds(schedule);
        if (spent > fmin(seconds, best * group_factor(requirements) * SHARE_OF_FORECAST)) break;
        ok = schedule_copy(&annealer.trial, schedule, error) &&
             cool(&annealer, sweeps, deadline, error);
        double found = ok ? total_seconds(&annealer.model, &annealer.trial) : INFINITY;
        if (found < best) {
            Schedule worse = *schedule;
            *schedule = annealer.trial;
            annealer.trial = worse;
            best = found;
        }
    }
    schedule_free(&annealer.trial);
    return ok;
}

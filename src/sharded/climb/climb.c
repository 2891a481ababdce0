#include "src/sharded/climb/climb.h"

#include "src/sharded/climb/descent.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

struct Climb {
    Paths paths;
    ClimbBounds bounds;
    bool has_bounds; /* for these paths */
    Ascent ascent;
    Descent descent;
};

Climb *climb_create(const QueryContext *context, Error *error) {
    Climb *climb = NULL;
    if (ALLOCATE_ZEROED(climb, 1, error) && paths_open(&climb->paths, context, error)) return climb;
    climb_destroy(climb);
    return NULL;
}

void climb_shed(Climb *climb) {
    climb_bounds_free(&climb->bounds);
    ascent_free(&climb->ascent);
    descent_free(&climb->descent);
    *climb = (Climb){.paths = climb->paths};
}

void climb_destroy(Climb *climb) {
    if (!climb) return;
    climb_shed(climb);
    paths_close(&climb->paths);
    deallocate(climb);
}

#define EXPLAIN(estimate, ...) ((void)snprintf((estimate)->reason, CLIMB_REASON_SIZE, __VA_ARGS__))

static bool bag_can_serve(const PathBag *path_bag, uint32_t k) {
    return path_bag->order >= k && path_bag->width <= TABLE_MAX_WIDTH &&
           (path_bag->width <= PASSED_MAX_LEAVES || k <= PASSED_MAX_LEAVES + 1);
}

static bool is_visited(const Climb *climb, size_t path_bag) {
    return !climb->has_bounds || climb->bounds.can_hold.items[path_bag];
}

static const PathBag *find_unfit_bag(const Climb *climb) {
    const Paths *paths = &climb->paths;
    for (size_t at = 0; at < paths->bags.count; at++)
        if (!bag_can_serve(&paths->bags.items[at], paths->terminal_count) && is_visited(climb, at))
            return &paths->bags.items[at];
    return NULL;
}

/* Whether some bag that can serve has all terminals below it. The bounds may then show that the
 * tree avoids the higher bags that cannot. */
static bool paths_meet_early(const Paths *paths) {
    for (size_t at = 0; at < paths->bags.count; at++) {
        const PathBag *path_bag = &paths->bags.items[at];
        if (path_bag->below == paths->all && bag_can_serve(path_bag, paths->terminal_count))
            return true;
    }
    return false;
}

static void explain_unfit_bag(ClimbEstimate *estimate, const PathBag *path_bag, uint32_t k) {
    if (path_bag->order < k) {
        EXPLAIN(estimate,
                "%" PRIu32
                " terminals need Steiner sets of that order, and a bag on their paths has "
                "order %" PRIu32 " (build with --terminals %" PRIu32 ")",
                k, path_bag->order, k);
    } else {
        EXPLAIN(estimate, "a bag on the paths has %" PRIu32 " vertices, too many for its table",
                path_bag->width + 1);
    }
}

/* How many sets of at most `size` can be chosen from `count`. */
static double subsets_up_to(uint32_t count, uint32_t size) {
    double total = 1, binomial = 1;
    for (uint32_t chosen = 1; chosen <= size && chosen <= count; chosen++)
        total += binomial *= (double)(count - chosen + 1) / chosen;
    return total;
}

/* The keys (T, B) that the table of a bag could have. */
static double key_count(const PathBag *path_bag, uint32_t k) {
    uint32_t enclosed = terminals_count(path_bag->enclosed);
    uint32_t optional = terminals_count(path_bag->below) - enclosed;
    return subsets_up_to(optional + path_bag->width, k - enclosed) -
           (enclosed ? 0 : subsets_up_to(path_bag->width, k));
}

/* Fitted to times on road, water and taxonomy graphs. The bounds rule out nearly all keys for few
 * terminals, and more of them for groups, whose trees are short. */
static double expected_seconds(const Climb *climb) {
    static const double nanoseconds_per_key[] = {0, 0, 0, 1, 8, 55, 90, 130, 200};
    const Paths *paths = &climb->paths;
    uint32_t k = paths->terminal_count;
    double per_key = nanoseconds_per_key[k < 8 ? k : 8] * (paths->singles == paths->all ? 1 : 0.3);
    double nanoseconds = 0;
    for (size_t at = 0; at < paths->bags.count; at++) {
        const PathBag *path_bag = &paths->bags.items[at];
        nanoseconds += 400 + 5.0 * k * path_bag->width;
        /* Even a narrow bag has a large table if many terminals below it can bypass it. */
        bool has_choices =
            path_bag->width > 1 || terminals_count(path_bag->below & ~path_bag->enclosed) > 2;
        if (k > 2 && has_choices && is_visited(climb, at))
            nanoseconds += per_key * key_count(path_bag, k);
    }
    return nanoseconds * 1e-9;
}

static uint64_t memory_limit(const Query *query) {
    return query->memory_limit ? query->memory_limit : UINT64_MAX;
}

bool climb_estimate(Climb *climb, const Query *query, ClimbEstimate *estimate, Error *error) {
    Paths *paths = &climb->paths;
    char size[SIZE_TEXT_SIZE];
    estimate->can_serve = climb->has_bounds = false;
    estimate->seconds = INFINITY;
    estimate->reason[0] = '\0';
    if (query->groups.count > CLIMB_MAX_TERMINALS) {
        EXPLAIN(estimate, "it takes at most %d terminals", CLIMB_MAX_TERMINALS);
        return true;
    }
    if (!paths_find(paths, &query->groups, error)) return false;
    if (paths->meets_core) {
        strcpy(estimate->reason, "a path above the terminals meets the core");
        return true;
    }
    uint64_t bytes = climb_bounds_bytes(paths);
    if (bytes > memory_limit(query)) {
        EXPLAIN(estimate, "the paths above the terminals need %s, past the memory limit",
                size_text((double)bytes, size));
        return true;
    }
    const PathBag *unfit = find_unfit_bag(climb);
    if (unfit && paths_meet_early(paths)) {
        if (!climb_bounds_compute(&climb->bounds, paths, error)) return false;
        climb->has_bounds = true;
        unfit = find_unfit_bag(climb);
    }
    if (unfit) {
        explain_unfit_bag(estimate, unfit, paths->terminal_count);
        return true;
    }
    estimate->can_serve = true;
    estimate->seconds = expected_seconds(climb);
    return true;
}

bool climb_solve(Climb *climb, const Query *query, Answer *answer, Error *error) {
    Tree *tree = &answer->tree;
    if (!climb->has_bounds && !climb_bounds_compute(&climb->bounds, &climb->paths, error))
        return false;
    climb->has_bounds = false;
    tree->edges.count = 0;
    tree->root = NO_ID;
    tree->cost = tree->lower_bound = COST_INFINITE;
    if (climb->bounds.upper == COST_INFINITE) return true;
    uint64_t memory = memory_limit(query) - climb_bounds_bytes(&climb->paths);
    if (!ascent_run(&climb->ascent, &climb->bounds, query, memory, error)) return false;
    answer->tables_sent += climb->ascent.tables_sent;
    if (table_is_out_of_steps(&climb->ascent.table)) {
        tree->lower_bound = 0;
        return true;
    }
    if (climb->ascent.best.cost == COST_INFINITE)
        return FAIL(error, ERROR_DAMAGED, "the Steiner sets lack a tree; rebuild the index");
    return descent_run(&climb->descent, &climb->ascent, tree, error);
}

#include "src/build/sets/sets_build.h"

#include "src/base/ledger.h"
#include "src/build/sets/sets_arrays.h"
#include "src/index/names/layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    DEFAULT_ORDER = 8,
    INDEX_BYTES_PER_EDGE = 240, /* of 256: the rest is for the files' own structure */
    LEAST_BYTES = 64 << 10,
    REQUESTED_WORK_FACTOR = 200,             /* for an order that the user has asked for */
    HELD_ENTRY_BYTES = 3 * sizeof(SetEntry), /* with slack in its list, and its stored copy */
    MEASURING_BYTES_PER_BAG = sizeof(SetEntries) + 16,
    MEASURING_BYTES_PER_ARC = sizeof(Cost) + 2,
};

typedef struct {
    Index *index;
    Team *team;
    const SetsOptions *options;
    Mail mail;
    Distances *distances; /* [index->range.count] */
    ShardSets *sets;      /* [index->range.count] */
    uint64_t highest;     /* the order to stop at; below 2, the bags are not even measured */
    uint64_t begun;       /* the order at hand */
    uint64_t bags_of[SETS_ANY_ORDER + 1]; /* by order; the unused first place counts the entries */
} Build;

typedef struct {
    uint64_t bytes;       /* over all shards */
    uint64_t held;        /* entries in the memory of one shard */
    uint64_t entry_bytes; /* stored for an entry, besides its members */
} Budget;

static uint64_t arc_count(const Bags *bags) {
    return bags->count ? bags->first_arc[bags->count] : 0;
}

/* What the shard will take with sets that have no entries, names aside. */
static uint64_t bytes_before_entries(const Shard *shard, const Distances *distances) {
    uint64_t bytes = 0;
    for (size_t at = 0; at < shard->arrays.count; at++) {
        const Array *array = &shard->arrays.items[at];
        if (!array_is_for_names(array)) bytes += array_bytes(array);
    }
    const Bags *bags = &distances->bags;
    return bytes + arc_count(bags) + (uint64_t)bags->count * (sizeof(uint8_t) + sizeof(uint32_t));
}

static uint64_t free_memory(const Build *build) {
    uint64_t limit = build->options->memory_limit;
    return left_after(limit ? limit : UINT64_MAX, ledger_held());
}

static uint64_t measuring_bytes(const Build *build) {
    uint64_t bytes = 0;
    for (uint32_t local = 0; local < build->index->range.count; local++) {
        const Bags *bags = &build->distances[local].bags;
        bytes += (uint64_t)bags->count * MEASURING_BYTES_PER_BAG +
                 arc_count(bags) * MEASURING_BYTES_PER_ARC;
    }
    return bytes;
}

/* No piece that is kept costs more than a spanning tree of its leaves. */
static Cost longest_distance(const Distances *distances) {
    Cost longest = 0;
    for (uint32_t bag = 0; bag < distances->bags.count; bag++) {
        if (!distances->measured[bag]) continue;
        DistanceRow row = distances_row(distances, bag);
        for (uint32_t at = 0; at < row.count; at++)
            longest = cost_max(longest, row.distance[at]);
    }
    return longest;
}

static bool find_budget(const Build *build, Budget *budget, Error *error) {
    const Index *index = build->index;
    const SetsOptions *options = build->options;
    uint64_t edges = facts_number(&index->facts, FACT_EDGES), used = 0, longest = 0;
    uint64_t held = UINT32_MAX / 2;
    if (index->range.count)
        held = count_min(held, free_memory(build) / index->range.count / HELD_ENTRY_BYTES);
    for (uint32_t local = 0; local < index->range.count; local++) {
        used += bytes_before_entries(&index->shards[local], &build->distances[local]);
        longest = cost_max(longest, longest_distance(&build->distances[local]));
    }
    if (!team_sum(build->team, &used, 1, error) || !team_max(build->team, &longest, 1, error) ||
        !team_min(build->team, &held, 1, error))
        return false;
    *budget =
        (Budget){.bytes = count_max(left_after(edges * INDEX_BYTES_PER_EDGE, used), LEAST_BYTES),
                 .held = held,
                 .entry_bytes = packed_width_for(cost_min(longest, UINT32_MAX) * SETS_MAX_ORDER) +
                                packed_width_for(index->range.total) + sizeof(uint32_t)};
    if (options->order) budget->bytes = UINT64_MAX;
    if (options->byte_budget) budget->bytes = options->byte_budget;
    return true;
}

/* The steps, of about a nanosecond, that an order may take. Order 3 pays on any road network; the
 * climb wins with higher ones only where they come cheap. */
static uint64_t work_allowed(const Build *build, uint32_t order) {
    uint64_t edges = facts_number(&build->index->facts, FACT_EDGES);
    uint64_t ample = count_max(4000 * edges, 60000000);
    if (build->options->order) return REQUESTED_WORK_FACTOR * ample;
    if (order == 3) return ample;
    return order <= 5 ? count_max(500 * edges, 60000000) : count_max(200 * edges, 16000000);
}

/* An order that cannot be finished serves few queries, so it is better not begun. */
static uint64_t work_expected(uint32_t order, uint64_t work_before) {
    return work_before * (order == 4 ? 6 : 2);
}

/* All bags get one order before any gets the next, since a climb is limited by the lowest on its
 * paths. */
static bool raise_orders(Build *build, Error *error) {
    uint64_t entries = 0;
    Budget budget;
    RaiseTotals totals = {0};
    if (!find_budget(build, &budget, error)) return false;
    for (uint32_t order = 3; order <= build->highest; order++) {
        uint64_t room = budget.bytes / (budget.entry_bytes + order - 1);
        uint64_t work = work_allowed(build, order);
        if (entries > room || work_expected(order, totals.work) > work) break;
        report(build->options->reporter, REPORT_PROGRESS, "Steiner sets of order %" PRIu32, order);
        build->begun = order;
        RaiseAllowance allowance = {work, room - entries, budget.held};
        if (!sets_raise_order(build->sets, &build->mail, order, &allowance, &totals, error))
            return false;
        entries += totals.entries;
        if (totals.refused || !totals.incomplete) break;
    }
    return true;
}

/* Without the memory to measure the bags, all keep the order 2 that their arcs give. */
static bool compute_sets(Build *build, Error *error) {
    uint64_t memory = left_after(free_memory(build), measuring_bytes(build));
    if (!team_min(build->team, &memory, 1, error)) return false;
    if (memory == 0 || build->highest < 2) return true;
    build->begun = 2;
    bool ok = distances_measure(build->distances, &build->mail, error);
    for (uint32_t local = 0; ok && local < build->index->range.count; local++)
        ok = shard_sets_create(&build->sets[local], &build->distances[local], error);
    return ok && raise_orders(build, error);
}

static void count_orders(Build *build, uint8_t plain_order) {
    uint64_t *bags_of = memset(build->bags_of, 0, sizeof build->bags_of);
    for (uint32_t local = 0; local < build->index->range.count; local++) {
        const Bags *bags = &build->distances[local].bags;
        const ShardSets *sets = &build->sets[local];
        bags_of[0] += sets->sets.entries.count;
        for (uint32_t bag = 0; bag < bags->count; bag++)
            if (!(bags->flags[bag] & BAG_IN_CORE))
                bags_of[sets->order ? sets->order[bag] : plain_order]++;
    }
}

static bool record_facts(Build *build, uint8_t plain_order, Error *error) {
    uint64_t *bags_of = build->bags_of;
    if (!team_sum(build->team, bags_of, SETS_ANY_ORDER + 1, error)) return false;
    char text[32 * SETS_MAX_ORDER] = "none", *end = text;
    uint32_t lowest = 0;
    for (uint32_t order = 2; order <= SETS_ANY_ORDER; order++) {
        if (bags_of[order] == 0) continue;
        char name[8] = "any";
        if (order != SETS_ANY_ORDER) snprintf(name, sizeof name, "%" PRIu32, order);
        end += snprintf(end, sizeof text - (size_t)(end - text), "%s%s: %" PRIu64,
                        lowest ? ", " : "", name, bags_of[order]);
        if (!lowest) lowest = order;
    }
    if (!lowest) lowest = plain_order;
    if (lowest < build->options->order && lowest != SETS_ANY_ORDER)
        report(
            build->options->reporter, REPORT_NOTE,
            "the core, the memory or the work allowed kept some Steiner sets below order %" PRIu32
            " (bags by order: %s); other methods answer where they do not suffice",
            build->options->order, text);
    Facts *facts = &build->index->facts;
    return facts_set_number(facts, FACT_SETS_ORDER, lowest, error) &&
           facts_set_text(facts, FACT_SETS_ORDERS, text, error) &&
           facts_set_number(facts, FACT_SETS_ENTRIES, bags_of[0], error);
}

static bool view_bags(Bags *bags, const Shard *shard, Error *error) {
    return bags_view(bags, shard, error) && GUARD(bags->guard, bags->flags, bags->count, error) &&
           GUARD(bags->guard, bags->first_arc + bags->count, 1, error);
}

static bool try_sets(Build *build, uint8_t plain_order, Error *error) {
    Index *index = build->index;
    bool ok = mail_open(&build->mail, build->team, index->range.total, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++) {
        shard_drop(&index->shards[local], "sets/");
        ok = view_bags(&build->distances[local].bags, &index->shards[local], error);
    }
    ok = ok && (plain_order == SETS_ANY_ORDER || compute_sets(build, error));
    mail_close(&build->mail);
    if (ok) count_orders(build, plain_order);
    for (uint32_t local = 0; local < index->range.count; local++) {
        ok = ok && sets_add_arrays(&index->shards[local], &build->sets[local],
                                   &build->distances[local], error);
        shard_sets_free(&build->sets[local]);
        distances_free(&build->distances[local]);
    }
    return ok;
}

/* The budget is a forecast. If an order meets the memory limit all the same, the build starts again
 * and stops below that order. */
static bool build_within_limit(Build *build, uint8_t plain_order, Error *error) {
    for (;; build->highest = build->begun - 1) {
        build->begun = 0;
        if (TEAM_ATTEMPT(build->team, error, try_sets(build, plain_order, error))) return true;
        if (error->kind != ERROR_CEILING || !team_max(build->team, &build->begun, 1, error) ||
            build->begun == 0)
            return false;
    }
}

/* The sweep is faster than the climb wherever bags are wide, so the sets repay their build only
 * where that is a small part of the whole: on a very narrow graph, and on a small one. */
static bool are_cheap(const Facts *facts) {
    enum { NARROW_WIDTH = 6, SMALL_EDGES_TIMES_WIDTH = 1 << 18 };
    uint64_t width = facts_number(facts, FACT_WIDTH);
    return width <= NARROW_WIDTH ||
           facts_number(facts, FACT_EDGES) <= SMALL_EDGES_TIMES_WIDTH / width;
}

static bool build_sets(Index *index, Team *team, const SetsOptions *options, bool defers,
                       Error *error) {
    Build build = {.index = index, .team = team, .options = options};
    build.highest = options->order ? count_min(options->order, SETS_MAX_ORDER) : DEFAULT_ORDER;
    if (defers) build.highest = 0;
    /* A piece has three leaves or more, all in one bag. */
    uint8_t plain_order = facts_number(&index->facts, FACT_WIDTH) > 2 ? 2 : SETS_ANY_ORDER;
    bool ok = facts_set_number(&index->facts, FACT_SETS_DEFERRED, 1, error) &&
              ALLOCATE_ZEROED(build.distances, index->range.count, error) &&
              ALLOCATE_ZEROED(build.sets, index->range.count, error) &&
              build_within_limit(&build, plain_order, error) &&
              record_facts(&build, plain_order, error);
    deallocate(build.distances);
    deallocate(build.sets);
    return team_check(team, ok, error) &&
           facts_set_number(&index->facts, FACT_SETS_DEFERRED, defers, error);
}

bool sets_build(Index *index, Team *team, const SetsOptions *options, Error *error) {
    bool defers = !options->order && !options->byte_budget && !are_cheap(&index->facts);
    return build_sets(index, team, options, defers, error);
}

bool sets_build_deferred(Index *index, Team *team, uint64_t memory_limit, const Reporter *reporter,
                         Error *error) {
    if (facts_number(&index->facts, FACT_SETS_DEFERRED))
        report(reporter, REPORT_NOTE,
               "computing the Steiner sets for the climb; an index built with --terminals K stores "
               "them");
    SetsOptions options = {
        .byte_budget = UINT64_MAX, .memory_limit = memory_limit, .reporter = reporter};
    return build_sets(index, team, &options, false, error);
}

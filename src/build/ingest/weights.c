#include "src/build/ingest/weights.h"

#include "src/index/draft.h"
#include "src/index/names/cost_text.h"

#include <string.h>

_Static_assert(sizeof(RawEdge) == sizeof(DraftEdge), "edges are converted in place");

#define TREE_COST_LIMIT (COST_INFINITE / 2)

enum { MOST_DIGITS = 19, EXPONENT_BIAS = 1 << EXPONENT_BITS };

/* At scale s, the integer W of a weight is the weight divided by 10^s. */
typedef struct {
    Cost sum, most; /* of the W, up to COST_INFINITE */
    uint64_t zeros, rounded;
} Tally;

static uint64_t power_of_ten(int exponent) {
    static const uint64_t low[] = {1, 10, 100, 1000, 10000};
    static const uint64_t high[] = {1, 100000, 10000000000, 1000000000000000};
    return low[exponent % 5] * high[exponent / 5];
}

static Cost capped_product(uint64_t a, uint64_t b) {
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? COST_INFINITE
                                                  : cost_min(product, COST_INFINITE);
}

/* W, to the nearest integer and up to COST_INFINITE. */
static Cost scaled(const RawEdge *edge, int scale) {
    int shift = edge->exponent - scale;
    if (edge->digits == 0 || shift < -MOST_DIGITS) return 0;
    if (shift == 0) return cost_min(edge->digits, COST_INFINITE);
    if (shift > MOST_DIGITS) return COST_INFINITE;
    if (shift > 0) return capped_product(edge->digits, power_of_ten(shift));
    uint64_t divisor = power_of_ten(-shift);
    return edge->digits / divisor + (edge->digits % divisor >= divisor / 2);
}

/* The scale that is exact, unless that is hopeless for the weight with the greatest exponent. */
static bool first_scale(const Index *index, Team *team, const RawEdges *held, int *scale,
                        Error *error) {
    int least = EXPONENT_BIAS, greatest = -EXPONENT_BIAS;
    for (uint32_t local = 0; local < index->range.count; local++)
        for (size_t at = 0; at < held[local].count; at++) {
            const RawEdge *edge = &held[local].items[at];
            if (edge->digits != 0 && edge->exponent < least) least = edge->exponent;
            if (edge->digits != 0 && edge->exponent > greatest) greatest = edge->exponent;
        }
    uint64_t extremes[] = {(uint64_t)(EXPONENT_BIAS - least), (uint64_t)(EXPONENT_BIAS + greatest)};
    if (!team_max(team, extremes, 2, error)) return false;
    least = EXPONENT_BIAS - (int)extremes[0];
    greatest = (int)extremes[1] - EXPONENT_BIAS;
    *scale = least > greatest ? 0 : least;
    if (*scale < greatest - MOST_DIGITS) *scale = greatest - MOST_DIGITS;
    if (*scale < -WEIGHT_EXPONENT_LIMIT) *scale = -WEIGHT_EXPONENT_LIMIT;
    return true;
}

static void add_tally(Tally *total, Tally part) {
    *total = (Tally){cost_add(total->sum, part.sum), cost_max(total->most, part.most),
                     total->zeros + part.zeros, total->rounded | part.rounded};
}

/* Adds the weights of all ranks to `total`. */
static bool tally_weights(const Index *index, Team *team, const RawEdges *held, int scale,
                          Tally *total, Error *error) {
    Tally own = *total;
    for (uint32_t local = 0; local < index->range.count; local++)
        for (size_t at = 0; at < held[local].count; at++) {
            const RawEdge *edge = &held[local].items[at];
            Cost weight = scaled(edge, scale);
            add_tally(&own, (Tally){weight, weight, weight == 0,
                                    edge->digits != 0 && edge->exponent < scale});
        }
    Buffer all = {0};
    bool ok = team_gather(team, &own, sizeof own, &all, error);
    for (size_t at = 0; ok && at < all.count; at += sizeof own) {
        memcpy(&own, all.items + at, sizeof own);
        add_tally(total, own);
    }
    deallocate(all.items);
    return ok;
}

static bool store_edges(RawEdges *held, int scale, uint64_t unit, Shard *shard, Error *error) {
    for (size_t at = 0; at < held->count; at++) {
        RawEdge raw = held->items[at];
        DraftEdge edge = {raw.from, raw.tag, raw_edge_to(&raw),
                          cost_max(scaled(&raw, scale) * unit, 1)};
        memcpy(&held->items[at], &edge, sizeof edge);
    }
    VECTOR_TRIM(held);
    RawEdges edges = *held;
    *held = (RawEdges){0};
    return shard_adopt(shard, DRAFT_EDGES, sizeof(uint64_t), sizeof(DraftEdge) / sizeof(uint64_t),
                       edges.count, edges.items, error);
}

static void warn_of_rounding(const Reporter *reporter, int scale) {
    if (scale < 0) {
        report(reporter, REPORT_WARNING,
               "weights have more digits than 64-bit sums can hold; they are rounded to %d decimal "
               "place%s",
               -scale, scale == -1 ? "" : "s");
    } else {
        report(reporter, REPORT_WARNING,
               "weights have more digits than 64-bit sums can hold; they are rounded to multiples "
               "of 1e%d",
               scale);
    }
}

bool store_scaled_edges(Index *index, Team *team, RawEdges *held, bool rounded,
                        const Reporter *reporter, Error *error) {
    uint64_t tree_edges = count_max(facts_number(&index->facts, FACT_VERTICES), 1) - 1, unit = 1;
    int scale = 0;
    Tally tally;
    Cost heaviest_tree;
    if (!first_scale(index, team, held, &scale, error)) return false;
    for (;; scale++) {
        tally = (Tally){.rounded = rounded};
        if (!tally_weights(index, team, held, scale, &tally, error)) return false;
        unit = count_min(tally.zeros, tree_edges) + 1;
        heaviest_tree = cost_min(tally.sum, capped_product(tally.most, tree_edges));
        if (capped_product(heaviest_tree + 1, unit) <= TREE_COST_LIMIT) break;
    }
    if (scale > WEIGHT_EXPONENT_LIMIT)
        return FAIL(error, ERROR_INPUT, "the weights exceed 1e%d; scale them down",
                    WEIGHT_EXPONENT_LIMIT);
    if (tally.rounded) warn_of_rounding(reporter, scale);
    for (uint32_t local = 0; local < index->range.count; local++)
        if (!store_edges(&held[local], scale, unit, &index->shards[local], error)) return false;
    Facts *facts = &index->facts;
    return facts_set_number(facts, FACT_WEIGHT_DECIMALS, scale < 0 ? (uint64_t)-scale : 0, error) &&
           facts_set_number(facts, FACT_WEIGHT_TENS, scale > 0 ? (uint64_t)scale : 0, error) &&
           facts_set_number(facts, FACT_WEIGHT_UNIT, unit, error) &&
           facts_set_number(facts, FACT_HEAVIEST_FOREST, heaviest_tree, error);
}

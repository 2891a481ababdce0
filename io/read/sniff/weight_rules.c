#include "io/read/sniff/weight_rules.h"

#include "io/read/decimal.h"
#include "io/read/sniff/heading.h"
#include "io/read/sniff/values.h"

#include <math.h>

static bool is_free(const Sample *sample, const Columns *taken, uint32_t column) {
    return column != taken->source && column != taken->target && column != taken->label &&
           column_name(sample, column).length > 0 && count_values(sample, column) > 0;
}

static bool is_direction(Text cell) {
    return place_among(cell, "directed undirected mutual") > 0;
}

uint32_t choose_relation(const Sample *sample, const Columns *taken) {
    uint32_t best = NO_COLUMN;
    size_t best_fit = SIZE_MAX;
    for (uint32_t column = 0; column < sample_width(sample); column++) {
        size_t fit = role_fit(column_name(sample, column), ROLE_RELATION);
        /* Gephi's "Type" says only whether an edge is directed. */
        if (fit == 0 || fit >= best_fit || !is_free(sample, taken, column) ||
            count_cells(sample, sample->body, column, is_direction) > 0)
            continue;
        best = column;
        best_fit = fit;
    }
    return best;
}

/* Rule 2, for a column whose name says nothing; NULL if its values could be weights. */
static const char *reason_against(const Sample *sample, const Columns *taken, uint32_t column) {
    size_t rows = body_rows(sample), gaps = rows - count_values(sample, column);
    if (all_values_are(sample, column, is_year)) return "looks like years";
    if (all_values_are(sample, column, is_date_in_digits)) return "looks like dates";
    if (all_values_are(sample, column, is_unix_time)) return "looks like timestamps";
    if (column == 0 && taken->source != NO_COLUMN && rows > 1 && is_counter(sample, column))
        return "counts the rows";
    if (rows >= 4 && is_flag(sample, column)) return "looks like a flag";
    return (gaps > 1 && 10 * gaps > rows) || 2 * gaps > rows ? "has many gaps" : NULL;
}

/* The numeric columns of one kind. */
typedef struct {
    uint32_t count, best;
} Candidates;

static void add_candidate(Candidates *candidates, uint32_t column, bool is_better) {
    if (candidates->count++ == 0 || is_better) candidates->best = column;
}

static bool sums_up_others(Text name) {
    return name_mentions(name, "combined total overall final");
}

typedef struct {
    Candidates costs, scores, measures, all;
} Numerics;

uint32_t find_way_back(const Sample *sample, uint32_t weight) {
    for (uint32_t column = 1; column < count_min(sample->header.width, PAIRED_COLUMNS); column++)
        if (names_the_way_back(column_name(sample, column), column_name(sample, weight)))
            return column;
    return 0;
}

static Numerics find_numerics(const Sample *sample, const Columns *taken, WeightChoice *choice) {
    Numerics found = {0};
    for (uint32_t column = 0; column < sample_width(sample); column++) {
        Text name = column_name(sample, column);
        Quantity quantity = quantity_named(name);
        if (quantity == QUANTITY_NONE || role_fit(name, ROLE_RELATION) ||
            !is_free(sample, taken, column) ||
            (found.costs.count > 0 &&
             names_the_way_back(name, column_name(sample, found.costs.best))))
            continue;
        /* "5 km" under a name that promises a cost is to fail on its line, and not to be ignored.
         */
        bool promises_cost = quantity == QUANTITY_COST || quantity == QUANTITY_MEASURE;
        size_t values = count_values(sample, column);
        if (2 * count_cells(sample, sample->body, column, promises_cost ? is_numeric : is_number) <
            values)
            continue;
        const char *reason = quantity == QUANTITY_UNKNOWN ? reason_against(sample, taken, column)
                             : 2 * values < body_rows(sample) ? "has many gaps"
                                                              : NULL;
        if (reason) {
            choice->passed_over = column;
            choice->reason = reason;
            continue;
        }
        add_candidate(&found.all, column, false);
        if (quantity == QUANTITY_COST) add_candidate(&found.costs, column, false);
        if (quantity == QUANTITY_MEASURE) add_candidate(&found.measures, column, false);
        if (is_score(quantity)) add_candidate(&found.scores, column, sums_up_others(name));
    }
    return found;
}

static WeightChoice decide(WeightChoice choice, WeightVerdict verdict, uint32_t column) {
    choice.verdict = verdict;
    choice.column = column;
    return choice;
}

WeightChoice choose_weight(const Sample *sample, const Columns *taken, const WeightKind *kind) {
    WeightChoice choice = {WEIGHT_ABSENT, NO_COLUMN, NO_COLUMN, NULL};
    if (kind->meaning == WEIGHTS_NONE) return choice;
    Numerics found = find_numerics(sample, taken, &choice);
    uint32_t named = column_in_role(sample, ROLE_WEIGHT);
    if (named != NO_COLUMN && body_rows(sample) > 0 && !is_free(sample, taken, named))
        named = NO_COLUMN;
    /* Someone who says how to convert scores means those, and not a length beside them. */
    bool wants_score = weights_are_converted(kind) && found.scores.count > 0 &&
                       !name_mentions(column_name(sample, named), "weight weights w");
    if (wants_score) {
        bool is_clear =
            found.scores.count == 1 || sums_up_others(column_name(sample, found.scores.best));
        return decide(choice, is_clear ? WEIGHT_NAMED : WEIGHT_DOUBTFUL, found.scores.best);
    }
    if (named != NO_COLUMN) return decide(choice, WEIGHT_NAMED, named);
    if (found.costs.count > 0)
        return decide(choice, found.costs.count == 1 ? WEIGHT_NAMED : WEIGHT_DOUBTFUL,
                      found.costs.best);
    if (found.all.count == 0) return choice;
    if (found.all.count > 1)
        return decide(choice, WEIGHT_DOUBTFUL,
                      found.measures.count > 0 ? found.measures.best
                      : found.scores.count > 0 ? found.scores.best
                                               : NO_COLUMN);
    bool is_unconverted = found.scores.count > 0 && kind->meaning == WEIGHTS_UNSTATED &&
                          !names_a_bare_count(column_name(sample, found.all.best));
    return decide(choice, is_unconverted ? WEIGHT_SCORE : WEIGHT_ASSUMED, found.all.best);
}

const char *suitable_weight_kind(const Sample *sample, uint32_t column) {
    double most = 0;
    for (size_t row = sample->body; row < sample->rows.count; row++) {
        Decimal value;
        DecimalStatus status = decimal_parse(cell_at(sample, row, column), 0, &value);
        if (status == DECIMAL_NEGATIVE) return "none";
        if (status == DECIMAL_OK) most = fmax(most, (double)value.digits * pow(10, value.exponent));
    }
    Text name = column_name(sample, column);
    if (quantity_named(name) != QUANTITY_CONFIDENCE) return "strength";
    if (most <= 1.0000001) return "confidence";
    /* STRING's scores are thousandths. Any other score above 1 has no known bound. */
    bool is_bounded = name_mentions(name, "combined confidence probability");
    if (most <= 100 && is_bounded && !name_mentions(name, "combined")) return "confidence:100";
    return most <= 1000 && is_bounded ? "confidence:1000" : "strength";
}

/* The rules by which the weight and the relation of an edge are found among named columns, once its
 * ends are known. The attributes of GraphML, JSON and the like pass through the same rules.
 *
 * 1. A column called weight, cost, length or distance is the weight.
 * 2. Ids, codes, dates and coordinates are never weights. Nor is a column whose name says nothing,
 * if it holds years, times or flags, or if over a tenth of it is empty.
 * 3. Of the numeric columns that remain, the only one that mentions a cost is the weight
 * (length_m).
 * 4. Otherwise a single remaining column is the weight, and several are a doubt.
 * 5. A score (a confidence, a similarity, a count) is no cost. It is used only once --weights says
 * how. A bare count may be either, and is used with a warning. */
#ifndef STEIN_READ_WEIGHT_RULES_H
#define STEIN_READ_WEIGHT_RULES_H

#include "io/read/sniff/sample.h"

typedef enum {
    WEIGHT_ABSENT,
    WEIGHT_NAMED,   /* rules 1 and 3 */
    WEIGHT_ASSUMED, /* rule 4 */
    WEIGHT_SCORE,   /* rule 5, with --weights missing */
    WEIGHT_DOUBTFUL,
} WeightVerdict;

typedef struct {
    WeightVerdict verdict;
    uint32_t column;      /* in a doubt the likeliest, or NO_COLUMN */
    uint32_t passed_over; /* a column that only its values ruled out, or NO_COLUMN */
    const char *reason;   /* what those values are */
} WeightChoice;

/* `taken` holds the ends and the relation. */
WeightChoice choose_weight(const Sample *sample, const Columns *taken, const WeightKind *kind);
uint32_t choose_relation(const Sample *sample, const Columns *taken);
/* The column that has the cost of the other direction, or 0. */
uint32_t find_way_back(const Sample *sample, uint32_t weight);

/* The value of --weights that suits a column of scores, by its name and its greatest sampled value.
 */
const char *suitable_weight_kind(const Sample *sample, uint32_t column);

#endif

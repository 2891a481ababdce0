/* Costs as the decimal weights that they stand for. */
#ifndef STEIN_NAMES_COST_TEXT_H
#define STEIN_NAMES_COST_TEXT_H

#include "src/base/types.h"
#include "src/index/facts.h"

/* Weights are below 10^WEIGHT_EXPONENT_LIMIT, and are held to at most that many decimals. */
enum { WEIGHT_EXPONENT_LIMIT = 400, COST_TEXT_SIZE = WEIGHT_EXPONENT_LIMIT + 64 };

/* See the weight facts in src/index/facts.h. */
typedef struct {
    uint64_t decimals, tens, unit;
} WeightScale;

WeightScale weight_scale(const Facts *facts);

/* Writes the exact weight, such as "3.5", without exponent or needless zeros; returns `text`. It
 * serves for an edge, a tree and a lower bound. */
const char *cost_text(const WeightScale *scale, Cost cost, char text[COST_TEXT_SIZE]);

/* A prize, or a sum of prizes and costs, as a multiple of some power of ten. */
__extension__ typedef __int128 Amount;

/* The same for amount * 10^exponent, where the exponent is within the limit of weights. */
const char *amount_text(Amount amount, int exponent, char text[COST_TEXT_SIZE]);

static inline int weight_exponent(const WeightScale *scale) {
    return (int)scale->tens - (int)scale->decimals;
}

#endif

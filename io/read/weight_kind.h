/* What the numbers on a file's edges mean, and their conversion to costs, in constant time each. A
 * strength x costs 1/x. A confidence p of at most MAX costs -ln(p/MAX), so that the cheapest tree
 * is the one whose edges are likeliest to hold all at once. */
#ifndef STEIN_READ_WEIGHT_KIND_H
#define STEIN_READ_WEIGHT_KIND_H

#include "src/build/ingest/graph_sink.h"

typedef enum {
    WEIGHTS_UNSTATED, /* taken as costs, unless the column's name says otherwise */
    WEIGHTS_COST,
    WEIGHTS_NONE,
    WEIGHTS_STRENGTH,
    WEIGHTS_CONFIDENCE,
} WeightMeaning;

typedef struct {
    WeightMeaning meaning;
    Decimal most; /* MAX, of a confidence */
} WeightKind;

static inline bool weights_are_converted(const WeightKind *kind) {
    return kind->meaning >= WEIGHTS_STRENGTH;
}

/* Reads the value of --weights, which may be NULL. */
bool weight_kind_parse(const char *option, WeightKind *kind, Error *error);

typedef enum {
    CONVERSION_COST,
    CONVERSION_NO_EDGE,    /* a strength or confidence of 0 */
    CONVERSION_ABOVE_MOST, /* a confidence above MAX */
    CONVERSION_TOO_WEAK,   /* a strength whose cost has more than 19 digits */
} Conversion;

/* Replaces a number by its cost. A converted cost has six decimals. */
Conversion weight_to_cost(const WeightKind *kind, Decimal *weight);

#endif

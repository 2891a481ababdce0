/* What a double stands for: the decimal with the fewest digits that gives it. */
#ifndef STEIN_QUESTION_SHORTEST_DECIMAL_H
#define STEIN_QUESTION_SHORTEST_DECIMAL_H

#include "src/build/ingest/graph_sink.h"

#include <math.h>

/* For a finite number that is not negative. */
Decimal shortest_decimal(double number);

static inline Prize shortest_prize(double number) {
    return (Prize){shortest_decimal(fabs(number)), number < 0};
}

#endif

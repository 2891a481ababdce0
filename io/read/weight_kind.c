#include "io/read/weight_kind.h"

#include "io/read/decimal.h"
#include "io/read/scan.h"

#include <math.h>

enum { COST_DECIMALS = 6 };

bool weight_kind_parse(const char *option, WeightKind *kind, Error *error) {
    *kind = (WeightKind){.most = DECIMAL_ONE};
    if (!option || is_word(text_of(option), "auto")) return true;
    const char *colon = strchr(option, ':');
    Text word = colon ? text_between(option, colon) : text_of(option);
    kind->meaning = (WeightMeaning)place_among(word, "cost none strength confidence");
    if (kind->meaning == WEIGHTS_UNSTATED || (colon && kind->meaning != WEIGHTS_CONFIDENCE))
        return FAIL(error, ERROR_INPUT,
                    "--weights '%s' is not one of: cost none strength confidence confidence:MAX",
                    option);
    return !colon ||
           (decimal_parse(text_of(colon + 1), '.', &kind->most) == DECIMAL_OK &&
            kind->most.digits > 0) ||
           FAIL(error, ERROR_INPUT,
                "--weights '%s': give the greatest possible confidence as a positive number, such "
                "as confidence:1000",
                option);
}

/* a/b. The powers of ten are divided first, since either number alone may lie outside a double. */
static double ratio(Decimal a, Decimal b) {
    double power = pow(10, abs(a.exponent - b.exponent));
    return a.exponent >= b.exponent ? (double)a.digits * power / (double)b.digits
                                    : (double)a.digits / ((double)b.digits * power);
}

static double log_ratio(Decimal a, Decimal b) {
    return log((double)a.digits / (double)b.digits) + (a.exponent - b.exponent) * M_LN10;
}

Conversion weight_to_cost(const WeightKind *kind, Decimal *weight) {
    if (kind->meaning == WEIGHTS_NONE) *weight = DECIMAL_ONE;
    if (!weights_are_converted(kind)) return CONVERSION_COST;
    if (weight->digits == 0) return CONVERSION_NO_EDGE;
    double cost = kind->meaning == WEIGHTS_STRENGTH ? ratio(DECIMAL_ONE, *weight)
                                                    : log_ratio(kind->most, *weight);
    /* Rounding comes first, so that a probability of 1.0000000002 passes for 1. */
    double millionths = round(cost * 1e6);
    if (millionths < 0) return CONVERSION_ABOVE_MOST;
    if (millionths >= 1e19) return CONVERSION_TOO_WEAK;
    *weight = decimal_make((uint64_t)millionths, -COST_DECIMALS);
    return CONVERSION_COST;
}

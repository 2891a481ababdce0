#include "src/index/names/cost_text.h"

WeightScale weight_scale(const Facts *facts) {
    return (WeightScale){
        .decimals = count_min(facts_number(facts, FACT_WEIGHT_DECIMALS), WEIGHT_EXPONENT_LIMIT),
        .tens = count_min(facts_number(facts, FACT_WEIGHT_TENS), WEIGHT_EXPONENT_LIMIT),
        .unit = count_max(facts_number(facts, FACT_WEIGHT_UNIT), 1)};
}

const char *cost_text(const WeightScale *scale, Cost cost, char text[COST_TEXT_SIZE]) {
    uint64_t digits = cost / scale->unit;
    int64_t exponent = digits ? (int64_t)scale->tens - (int64_t)scale->decimals : 0;
    for (; exponent < 0 && digits % 10 == 0; exponent++)
        digits /= 10;
    char backwards[COST_TEXT_SIZE];
    size_t length = 0;
    for (; exponent > 0; exponent--)
        backwards[length++] = '0';
    for (; digits || exponent <= 0; digits /= 10) {
        backwards[length++] = (char)('0' + digits % 10);
        if (++exponent == 0) backwards[length++] = '.';
    }
    for (size_t at = 0; at < length; at++)
        text[at] = backwards[length - 1 - at];
    text[length] = '\0';
    return text;
}

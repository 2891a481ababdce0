#include "src/index/names/cost_text.h"

WeightScale weight_scale(const Facts *facts) {
    return (WeightScale){
        .decimals = count_min(facts_number(facts, FACT_WEIGHT_DECIMALS), WEIGHT_EXPONENT_LIMIT),
        .tens = count_min(facts_number(facts, FACT_WEIGHT_TENS), WEIGHT_EXPONENT_LIMIT),
        .unit = count_max(facts_number(facts, FACT_WEIGHT_UNIT), 1)};
}

/* Takes the last digit off a number that is not negative. */
static char take_digit(Amount *number) {
    /* Division is several times as quick in 64 bits. */
    Amount rest = *number <= UINT64_MAX ? (Amount)((uint64_t)*number / 10) : *number / 10;
    char digit = (char)('0' + (*number - 10 * rest));
    *number = rest;
    return digit;
}

const char *amount_text(Amount amount, int exponent, char text[COST_TEXT_SIZE]) {
    Amount digits = amount < 0 ? -amount : amount;
    char backwards[COST_TEXT_SIZE];
    size_t length = 0;
    if (digits == 0) exponent = 0;
    for (; exponent > 0; exponent--)
        backwards[length++] = '0';
    while (digits || exponent <= 0) {
        char digit = take_digit(&digits);
        if (length || digit != '0' || exponent >= 0) backwards[length++] = digit;
        if (++exponent == 0 && length) backwards[length++] = '.';
    }
    if (amount < 0) backwards[length++] = '-';
    for (size_t at = 0; at < length; at++)
        text[at] = backwards[length - 1 - at];
    text[length] = '\0';
    return text;
}

const char *cost_text(const WeightScale *scale, Cost cost, char text[COST_TEXT_SIZE]) {
    return amount_text(cost / scale->unit, weight_exponent(scale), text);
}

/* Parses decimal numbers exactly, as digits and a power of ten, whatever the locale. One pass over
 * the text. */
#ifndef STEIN_READ_DECIMAL_H
#define STEIN_READ_DECIMAL_H

#include "src/build/ingest/graph_sink.h"

typedef enum {
    DECIMAL_OK,
    DECIMAL_MALFORMED,
    DECIMAL_NEGATIVE,
    DECIMAL_NOT_FINITE, /* NaN, an infinity, or beyond 10^DECIMAL_EXPONENT_LIMIT */
} DecimalStatus;

enum { DECIMAL_EXPONENT_LIMIT = 400 };

#define DECIMAL_ONE ((Decimal){.digits = 1})

/* `point` is '.' or ',', or 0 for either. Scientific notation is allowed. Digits past the 19th are
 * rounded, and so is a number below 10^-DECIMAL_EXPONENT_LIMIT, to zero. */
DecimalStatus decimal_parse(Text text, char point, Decimal *value);

/* Also allows marks between thousands: blanks, apostrophes, and the sign that is not `point`. */
DecimalStatus decimal_parse_grouped(Text text, char point, Decimal *value);

/* The decimal sign of a number such as 1,200.5 or 1.200,5, which has both kinds of mark and so can
 * be read in only one way; 0 for any other text. */
char decimal_evident_point(Text text);

/* The text without a minus sign that opens it, which may be the typographic one. */
Text without_minus(Text text);

bool decimal_is_less(Decimal a, Decimal b);

/* A number of either sign, with a decimal point. False unless it is a finite number. */
bool prize_parse(Text text, Prize *prize);

/* What is wrong with a number, for a message: "is negative", and so on. */
const char *decimal_fault(DecimalStatus status);

static inline Decimal decimal_make(uint64_t digits, int32_t exponent) {
    if (digits == 0) return (Decimal){0};
    for (; digits % 10 == 0; digits /= 10)
        exponent++;
    return (Decimal){.digits = digits, .exponent = exponent};
}

/* The fast path, for up to 18 digits with at most one point among them. A line feed must follow
 * somewhere after `at`. Returns where the number ends, or NULL if it is not of this kind. */
static inline const char *decimal_scan(const char *at, char point, Decimal *value) {
    const char *start = at, *fraction = NULL;
    uint64_t digits = 0;
    for (;; at++) {
        unsigned digit = (unsigned)(*at - '0');
        if (digit <= 9) {
            digits = digits * 10 + digit;
        } else if (*at == point && !fraction && at > start) {
            fraction = at + 1;
        } else {
            break;
        }
    }
    if (at == start || at - start > 18) return NULL;
    *value = decimal_make(digits, fraction ? (int32_t)(fraction - at) : 0);
    return at;
}

#endif

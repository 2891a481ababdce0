#include "io/question/shortest_decimal.h"

#include "io/read/decimal.h"

#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

/* 2^53 * 10^22 < 2^127. */
enum { NUMBER_TEXT_SIZE = 40, MOST_DECIMALS = 22, MOST_SHIFT = 126 };

__extension__ typedef unsigned __int128 Wide;

/* printf and strtod agree on the locale's decimal mark, and the digits do not depend on it. */
static Decimal shortest_by_printing(double number) {
    char text[NUMBER_TEXT_SIZE];
    int decimals = DBL_DIG - 2;
    do {
        snprintf(text, sizeof text, "%.*e", ++decimals, number);
    } while (decimals < DBL_DECIMAL_DIG - 1 && strtod(text, NULL) != number);
    uint64_t digits = 0;
    const char *at = text;
    for (; *at != 'e'; at++)
        if (isdigit((unsigned char)*at)) digits = 10 * digits + (uint64_t)(*at - '0');
    return decimal_make(digits, (int32_t)strtol(at + 1, NULL, 10) - decimals);
}

/* Printing takes microseconds. Write the number as f / 2^s, and let m be f * 10^d / 2^s, rounded.
 * Then m / 10^d gives the number if it is nearer than half the gap to the next double:
 * 2 * |m * 2^s - f * 10^d| < 10^d. Below a power of two that gap is half as wide. */
Decimal shortest_decimal(double number) {
    if (number < 0x1p53 && number == floor(number)) return decimal_make((uint64_t)number, 0);
    int exponent = 0;
    double fraction = frexp(number, &exponent);
    int shift = DBL_MANT_DIG - exponent;
    if (shift < 1 || shift > MOST_SHIFT) return shortest_by_printing(number);
    Wide scaled = (uint64_t)(fraction * 0x1p53), power = 1;
    for (int decimals = 1; decimals <= MOST_DECIMALS; decimals++) {
        scaled *= 10;
        power *= 10;
        Wide digits = (scaled + ((Wide)1 << (shift - 1))) >> shift, rounded = digits << shift;
        /* Of two that are equally near, printf takes the even one. */
        if (2 * (rounded - scaled) == (Wide)1 << shift && digits % 2) rounded = --digits << shift;
        Wide distance = rounded >= scaled ? 2 * (rounded - scaled)
                                          : (fraction == 0.5 ? 4 : 2) * (scaled - rounded);
        if (distance < power) return decimal_make((uint64_t)digits, -decimals);
    }
    return shortest_by_printing(number);
}

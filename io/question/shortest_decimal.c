#include "io/question/shortest_decimal.h"

#include "io/read/decimal.h"

#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum { NUMBER_TEXT_SIZE = 40 };

/* printf and strtod agree on the locale's decimal mark, and the digits do not depend on it. */
Decimal shortest_decimal(double number) {
    if (number < 0x1p53 && number == floor(number)) return decimal_make((uint64_t)number, 0);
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

#include "io/read/decimal.h"

#include "io/read/scan.h"

static const uint64_t LEAST_OF_19_DIGITS = 1000000000000000000U;

typedef struct {
    uint64_t digits;
    int64_t exponent;
    size_t seen, dropped;
    bool rounded, round_up;
} Mantissa;

static void take_digits(Text *rest, Mantissa *mantissa, bool fraction) {
    for (; rest->length > 0 && is_digit(rest->bytes[0]); *rest = text_after(*rest, 1)) {
        uint64_t digit = (uint64_t)(rest->bytes[0] - '0');
        mantissa->seen++;
        mantissa->exponent -= fraction;
        if (mantissa->digits < LEAST_OF_19_DIGITS) {
            mantissa->digits = mantissa->digits * 10 + digit;
            continue;
        }
        if (mantissa->dropped++ == 0) mantissa->round_up = digit >= 5;
        mantissa->rounded |= digit != 0;
        mantissa->exponent++;
    }
}

static bool take_sign(Text *rest, const char *signs) {
    bool found = text_opens_with(*rest, signs);
    *rest = text_after(*rest, found);
    return found;
}

static bool take_minus(Text *rest) {
    return !take_sign(rest, "+") && take_sign(rest, "-");
}

static bool take_exponent(Text *rest, Mantissa *mantissa) {
    if (!take_sign(rest, "eE")) return true;
    bool negative = take_minus(rest);
    Mantissa power = {0};
    take_digits(rest, &power, false);
    int64_t size = power.digits > INT32_MAX ? INT32_MAX : (int64_t)power.digits;
    mantissa->exponent += negative ? -size : size;
    return power.seen > 0;
}

DecimalStatus decimal_parse(Text text, char point, Decimal *value) {
    bool negative = take_minus(&text);
    if (place_among(text, "nan inf infinity")) return DECIMAL_NOT_FINITE;
    Mantissa mantissa = {0};
    take_digits(&text, &mantissa, false);
    if (take_sign(&text, point == '.' ? "." : point == ',' ? "," : ".,"))
        take_digits(&text, &mantissa, true);
    if (mantissa.seen == 0 || !take_exponent(&text, &mantissa) || text.length > 0)
        return DECIMAL_MALFORMED;
    *value = (Decimal){0};
    if (mantissa.digits == 0) return DECIMAL_OK;
    if (negative) return DECIMAL_NEGATIVE;
    if (mantissa.exponent > DECIMAL_EXPONENT_LIMIT) return DECIMAL_NOT_FINITE;
    bool vanishes = mantissa.exponent < -DECIMAL_EXPONENT_LIMIT;
    if (!vanishes)
        *value = decimal_make(mantissa.digits + mantissa.round_up, (int32_t)mantissa.exponent);
    value->rounded = mantissa.rounded || vanishes;
    return DECIMAL_OK;
}

/* The length of a mark between thousands at the start of `rest`; 0 if there is none. */
static size_t group_mark(Text rest, char point) {
    const char *marks[] = {point == ',' ? "." : ",", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"};
    for (size_t at = 0; at < sizeof marks / sizeof *marks; at++) {
        size_t length = strlen(marks[at]), digits = 0;
        if (!starts_with_word(rest, marks[at])) continue;
        while (length + digits < rest.length && is_digit(rest.bytes[length + digits]))
            digits++;
        return digits == 3 ? length : 0;
    }
    return 0;
}

DecimalStatus decimal_parse_grouped(Text text, char point, Decimal *value) {
    char plain[64];
    if (text.length > sizeof plain) return decimal_parse(text, point, value);
    size_t length = 0, run = 0;
    bool whole = true;
    for (Text rest = text; rest.length > 0; rest = text_after(rest, 1)) {
        size_t mark = whole && run > 0 && run <= 3 && *plain != '0' ? group_mark(rest, point) : 0;
        rest = text_after(rest, mark);
        run = mark ? 1 : run + 1;
        whole = whole && is_digit(rest.bytes[0]);
        plain[length++] = rest.bytes[0];
    }
    return decimal_parse((Text){plain, length}, point, value);
}

char decimal_evident_point(Text text) {
    const char *point = text_find(text, '.'), *comma = text_find(text, ',');
    if (!point || !comma) return 0;
    char last = point > comma ? '.' : ',';
    return (char)(decimal_parse_grouped(without_minus(text), last, &(Decimal){0}) == DECIMAL_OK
                      ? last
                      : 0);
}

Text without_minus(Text text) {
    Text typographic = text_of("\xE2\x88\x92");
    size_t sign =
        text_starts_with(text, typographic) ? typographic.length : text_opens_with(text, "-");
    return text_opens_with(text_after(text, sign), "0123456789.,") ? text_after(text, sign) : text;
}

bool decimal_is_less(Decimal a, Decimal b) {
    if (a.digits == 0 || b.digits == 0) return a.digits < b.digits;
    for (; a.digits < LEAST_OF_19_DIGITS; a.exponent--)
        a.digits *= 10;
    for (; b.digits < LEAST_OF_19_DIGITS; b.exponent--)
        b.digits *= 10;
    return a.exponent != b.exponent ? a.exponent < b.exponent : a.digits < b.digits;
}

bool prize_parse(Text text, Prize *prize) {
    Text size = without_minus(text);
    if (decimal_parse(size, '.', &prize->size) != DECIMAL_OK) return false;
    prize->negative = size.length < text.length && prize->size.digits > 0;
    return true;
}

const char *decimal_fault(DecimalStatus status) {
    if (status == DECIMAL_NEGATIVE) return "is negative";
    return status == DECIMAL_NOT_FINITE ? "is not finite" : "is not a number";
}

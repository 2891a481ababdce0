#include "io/read/scan.h"

#include <stdio.h>

Text text_trim(Text text) {
    while (text.length > 0 && is_blank(text.bytes[0]))
        text = text_after(text, 1);
    while (text.length > 0 && is_blank(text.bytes[text.length - 1]))
        text.length--;
    return text;
}

bool take_line(Text *rest, Text *line) {
    if (rest->length == 0) return false;
    const char *feed = text_find(*rest, '\n');
    *line = feed ? text_between(rest->bytes, feed) : *rest;
    *rest = text_after(*rest, line->length + (feed != NULL));
    return true;
}

Text take_word(Text *rest) {
    const char *at = rest->bytes, *end = text_end(*rest);
    while (at < end && is_blank(*at))
        at++;
    const char *start = at;
    while (at < end && !is_blank(*at))
        at++;
    *rest = text_between(at, end);
    return text_between(start, at);
}

static bool starts_in_any_case(Text text, Text word) {
    if (text.length < word.length) return false;
    for (size_t at = 0; at < word.length; at++)
        if (lower_case(text.bytes[at]) != word.bytes[at]) return false;
    return true;
}

bool equal_in_any_case(Text a, Text b) {
    size_t at = 0;
    while (at < a.length && at < b.length && lower_case(a.bytes[at]) == lower_case(b.bytes[at]))
        at++;
    return at == a.length && at == b.length;
}

bool starts_with_word(Text text, const char *word) {
    return starts_in_any_case(text, text_of(word));
}

bool is_word(Text text, const char *word) {
    return text.length == strlen(word) && starts_with_word(text, word);
}

size_t place_among(Text text, const char *words) {
    Text rest = text_of(words);
    for (size_t place = 1; rest.length > 0; place++) {
        Text word = take_word(&rest);
        if (word.length == text.length && starts_in_any_case(text, word)) return place;
    }
    return 0;
}

bool parse_count(Text text, uint64_t *count) {
    uint64_t value = 0;
    for (size_t at = 0; at < text.length; at++) {
        if (!is_digit(text.bytes[at]) || value >= INT64_MAX / 10) return false;
        value = value * 10 + (uint64_t)(text.bytes[at] - '0');
    }
    *count = value;
    return text.length > 0;
}

size_t count_lines(Text text) {
    /* A byte-wide sum over a fixed block is a loop that compilers vectorise well. */
    enum { BLOCK = 128 };
    size_t lines = 0, at = 0;
    for (; at + BLOCK <= text.length; at += BLOCK) {
        uint8_t feeds = 0;
        for (size_t step = 0; step < BLOCK; step++)
            feeds = (uint8_t)(feeds + (text.bytes[at + step] == '\n'));
        lines += feeds;
    }
    for (; at < text.length; at++)
        lines += text.bytes[at] == '\n';
    return lines;
}

const char *excerpt_within(Text text, size_t size, char shown[EXCERPT_SIZE]) {
    size_t length = text.length;
    if (length >= size) {
        length = size - sizeof "...";
        while (length > 0 && (text.bytes[length] & 0xC0) == 0x80)
            length--;
    }
    for (size_t at = 0; at < length; at++) {
        char c = text.bytes[at];
        shown[at] = (char)(c == '\t' ? ' ' : (unsigned char)c < ' ' || c == 0x7F ? '?' : c);
    }
    const char *tail = length < text.length ? "..." : "";
    memcpy(shown + length, tail, strlen(tail) + 1);
    return shown;
}

const char *shell_word(Text text, char word[SHELL_WORD_SIZE]) {
    bool plain = text.length > 0;
    for (size_t at = 0; at < text.length; at++)
        plain &= is_letter(text.bytes[at]) || is_digit(text.bytes[at]) ||
                 is_one_of(text.bytes[at], "_-./,:+=@");
    size_t length = 0;
    if (!plain) word[length++] = '\'';
    for (size_t at = 0; at < text.length && length + 6 < SHELL_WORD_SIZE; at++) {
        if (text.bytes[at] == '\'') length += (size_t)snprintf(word + length, 4, "'\\'");
        word[length++] = text.bytes[at];
    }
    if (!plain) word[length++] = '\'';
    word[length] = '\0';
    return word;
}

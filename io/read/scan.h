/* Splits texts into lines, words and whole numbers, without copying. Letter case is that of ASCII,
 * whatever the locale. */
#ifndef STEIN_READ_SCAN_H
#define STEIN_READ_SCAN_H

#include "src/base/text_list.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

static inline char lower_case(char c) {
    return (char)(is_capital(c) ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c) {
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

static inline bool is_one_of(char c, const char *set) {
    return c != '\0' && strchr(set, c) != NULL;
}

static inline Text text_between(const char *start, const char *end) {
    return (Text){start, (size_t)(end - start)};
}

static inline const char *text_end(Text text) {
    return text.bytes + text.length;
}

static inline const char *text_find(Text text, char c) {
    return text.length ? memchr(text.bytes, c, text.length) : NULL;
}

static inline bool text_opens_with(Text text, const char *set) {
    return text.length > 0 && is_one_of(text.bytes[0], set);
}

static inline bool text_closes_with(Text text, const char *set) {
    return text.length > 0 && is_one_of(text.bytes[text.length - 1], set);
}

/* Files that were joined with `cat` have a mark where each of them begins. */
static inline Text without_byte_order_mark(Text line) {
    Text mark = text_of(BYTE_ORDER_MARK);
    return text_starts_with(line, mark) ? text_after(line, mark.length) : line;
}

Text text_trim(Text text);

/* Both remove what they return from `rest`. A line comes without its line feed; a word is empty
 * where none is left. */
bool take_line(Text *rest, Text *line);
Text take_word(Text *rest);

bool equal_in_any_case(Text a, Text b);

static inline bool text_holds(Text text, const char *part) {
    return text.length > 0 && memmem(text.bytes, text.length, part, strlen(part)) != NULL;
}

/* These ignore the case of `text`. `word` and `words` are in lower case; `words` are separated by
 * blanks. */
bool starts_with_word(Text text, const char *word);
bool is_word(Text text, const char *word);
/* The place of `text` among `words`, from 1; 0 if it is none of them. */
size_t place_among(Text text, const char *words);

/* Digits only, and below 2^63. */
bool parse_count(Text text, uint64_t *count);

size_t count_lines(Text text);

/* The start of a text, without control characters, for a message. */
enum { EXCERPT_SIZE = 72 };
const char *excerpt_within(Text text, size_t size, char shown[EXCERPT_SIZE]);
static inline const char *excerpt(Text text, char shown[EXCERPT_SIZE]) {
    return excerpt_within(text, EXCERPT_SIZE, shown);
}
#define EXCERPT(text) excerpt((text), (char[EXCERPT_SIZE]){0})

/* The text as one word of a suggested command, in quotes if it needs them. */
enum { SHELL_WORD_SIZE = 320 };
const char *shell_word(Text text, char word[SHELL_WORD_SIZE]);
#define SHELL_WORD(text) shell_word((text), (char[SHELL_WORD_SIZE]){0})

#endif

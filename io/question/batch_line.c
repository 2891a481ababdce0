#include "io/question/batch_line.h"

#include "io/question/shortest_decimal.h"
#include "io/read/decimal.h"

#include <jansson.h>

enum { INTEGER_TEXT_SIZE = 24 };

static bool separates_words(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static Text after_blanks(Text text) {
    while (text.length && separates_words(*text.bytes))
        text = text_after(text, 1);
    return text;
}

/* Takes what stands in the quotes that open `line`, if they close at the end of a word. Editors
 * make quotes curly. */
static bool take_quoted(Text *line, Text *word) {
    static const char *const quotes[][2] = {
        {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};
    for (size_t kind = 0; kind < sizeof quotes / sizeof *quotes; kind++) {
        Text open = text_of(quotes[kind][0]), close = text_of(quotes[kind][1]);
        if (!text_starts_with(*line, open)) continue;
        for (size_t at = open.length; at < line->length; at++) {
            if (!text_starts_with(text_after(*line, at), close)) continue;
            Text rest = text_after(*line, at + close.length);
            if (rest.length > 0 && !separates_words(*rest.bytes)) continue;
            *word = (Text){line->bytes + open.length, at - open.length};
            *line = rest;
            return true;
        }
    }
    return false;
}

static bool parse_words(Question *question, Text line, Error *error) {
    while ((line = after_blanks(line)).length) {
        Text word = {line.bytes, 0};
        if (!question->search || !take_quoted(&line, &word)) {
            while (word.length < line.length && !separates_words(line.bytes[word.length]))
                word.length++;
            line = text_after(line, word.length);
        }
        if (!text_list_add(&question->words, word, error) ||
            !question_close_group(question, NULL, error))
            return false;
    }
    return true;
}

/* A string, or the digits of an integer; no bytes for anything else. */
static Text text_of_json(const json_t *item, char digits[INTEGER_TEXT_SIZE]) {
    if (json_is_string(item)) return (Text){json_string_value(item), json_string_length(item)};
    if (!json_is_integer(item)) return (Text){0};
    snprintf(digits, INTEGER_TEXT_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(item));
    return text_of(digits);
}

/* Adds `item` or, if it is an array and `may_be_array`, its items. `*are_names` says whether they
 * were all names. */
static bool add_json_names(TextList *list, const json_t *item, bool may_be_array, bool *are_names,
                           Error *error) {
    bool is_array = may_be_array && json_is_array(item);
    *are_names = true;
    for (size_t i = 0; *are_names && i < (is_array ? json_array_size(item) : 1); i++) {
        char digits[INTEGER_TEXT_SIZE];
        Text name = text_of_json(is_array ? json_array_get(item, i) : item, digits);
        *are_names = name.bytes != NULL;
        if (*are_names && !text_list_add(list, name, error)) return false;
    }
    return true;
}

static bool add_json_groups(Question *question, const json_t *array, Error *error) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        bool are_names = false;
        if (!add_json_names(&question->words, json_array_get(array, i), !question->search,
                            &are_names, error))
            return false;
        if (!are_names)
            return FAIL(error, ERROR_INPUT, "item %zu of the array must be %s", i + 1,
                        question->search ? "a string" : "a name or an array of names");
        if (!question_close_group(question, NULL, error)) return false;
    }
    return true;
}

/* jansson reads a fraction as a double. A string keeps more digits than that. */
static bool add_json_prizes(Question *question, json_t *object, Error *error) {
    const char *name = NULL;
    json_t *value = NULL;
    question->has_prizes = true;
    json_object_foreach(object, name, value) {
        char digits[INTEGER_TEXT_SIZE];
        Text text = text_of_json(value, digits);
        Prize prize;
        if (json_is_real(value)) {
            prize = shortest_prize(json_real_value(value));
        } else if (!text.bytes || !prize_parse(text, &prize)) {
            return FAIL(error, ERROR_INPUT, "the prize of \"%.200s\" must be a number", name);
        }
        if (!text_list_add(&question->words, text_of(name), error) ||
            !question_close_group(question, &prize, error))
            return false;
    }
    return true;
}

static bool add_json_field(Question *question, const char *key, json_t *value, Error *error) {
    const char *required = question->search ? "keywords" : "terminals";
    if (strcmp(key, required) == 0)
        return json_is_array(value) ? add_json_groups(question, value, error)
                                    : FAIL(error, ERROR_INPUT, "\"%s\" must be an array", key);
    if (strcmp(key, "prizes") == 0)
        return json_is_object(value)
                   ? add_json_prizes(question, value, error)
                   : FAIL(error, ERROR_INPUT, "\"prizes\" must be an object from %s to numbers",
                          question->search ? "keywords" : "names");
    if (strcmp(key, "avoid") != 0)
        return FAIL(error, ERROR_INPUT,
                    "a query has no field \"%.200s\"; use \"%s\", \"prizes\" or \"avoid\"", key,
                    required);
    bool are_names = false;
    return add_json_names(&question->avoided, value, true, &are_names, error) &&
           (are_names || FAIL(error, ERROR_INPUT, "\"avoid\" must be a name or an array of names"));
}

static bool add_json_fields(Question *question, json_t *object, Error *error) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        if (!add_json_field(question, key, value, error)) return false;
    }
    return true;
}

bool parse_batch_line(Question *question, bool search, Text line, Error *error) {
    question_reset(question, search);
    line = after_blanks(line);
    bool is_array = text_starts_with(line, text_of("["));
    /* A name may begin with a bracket or a brace, but then hardly holds a quote. */
    bool has_quote = memchr(line.bytes, '"', line.length);
    if (!is_array && !(has_quote && text_starts_with(line, text_of("{"))))
        return parse_words(question, line, error);
    json_error_t problem;
    json_t *json =
        json_loadb(line.bytes, line.length, JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &problem);
    if (!json && !has_quote) return parse_words(question, line, error);
    if (!json)
        return FAIL(error, ERROR_INPUT, "the line is no JSON %s: %s, at column %d",
                    is_array ? "array" : "object", problem.text, problem.column);
    bool ok =
        is_array ? add_json_groups(question, json, error) : add_json_fields(question, json, error);
    json_decref(json);
    return ok;
}

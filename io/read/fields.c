#include "io/read/fields.h"

typedef enum { QUOTE_WRAPS, QUOTE_LITERAL, QUOTE_BROKEN, QUOTE_OPEN } Quoting;

static const char *skip_padding(const char *at, const char *end, char delimiter) {
    while (at < end && is_blank(*at) && (*at != delimiter || delimiter == ' '))
        at++;
    return at;
}

static bool ends_field(const char *at, const char *end, char delimiter) {
    if (delimiter == ' ') return at == end || is_blank(*at);
    at = skip_padding(at, end, delimiter);
    return at == end || *at == delimiter || *at == '\n';
}

/* What the quote at the start of a field means. Between tabs, a quoted field may hold a tab or a
 * line break but not both, so that a stray quote cannot swallow the rows below it. */
static Quoting judge_quote(const char *quote, const char *end, char delimiter, const char **close) {
    bool spans_lines = false, holds_tab = false;
    for (const char *at = quote + 1; at < end; at++) {
        spans_lines |= *at == '\n';
        holds_tab |= *at == '\t';
        if (delimiter == '\t' && spans_lines && holds_tab) return QUOTE_LITERAL;
        if (*at != '"') continue;
        *close = at;
        if (at + 1 < end && at[1] == '"') {
            at++;
        } else if (ends_field(at + 1, end, delimiter)) {
            return QUOTE_WRAPS;
        } else {
            return spans_lines && delimiter != '\t' ? QUOTE_BROKEN : QUOTE_LITERAL;
        }
    }
    return QUOTE_OPEN;
}

bool is_spreadsheet_error(Text field) {
    return text_opens_with(field, "#") &&
           place_among(field, "#n/a #div/0! #ref! #value! #name? #num! #null!");
}

bool is_placeholder(Text field, bool words) {
    return field.length <= 4 && !text_opens_with(field, "0123456789") &&
           (place_among(field, "- -- \\n n/a <na>") ||
            (words && place_among(field, "na nan null none nil ? .")));
}

/* The first of `stops` outside quotes and brackets, or the end of the text. */
static const char *find_outside_brackets(Text text, const char *stops) {
    const char *at = text.bytes, *end = text_end(text);
    char quote = 0;
    for (size_t depth = 0; at < end; at++) {
        if (quote) {
            if (*at == quote) quote = 0;
            at += *at == '\\' && at + 1 < end;
        } else if (depth == 0 && is_one_of(*at, stops)) {
            break;
        } else if (is_one_of(*at, "'\"")) {
            quote = *at;
        } else {
            depth += is_one_of(*at, "([{");
            depth -= depth > 0 && is_one_of(*at, ")]}");
        }
    }
    return at;
}

const char *find_closing_bracket(Text text) {
    /* The bound keeps a row of unclosed brackets from taking quadratic time. */
    enum { LONGEST = 1024 };
    Text inside = {text.bytes + 1, count_min(text.length - 1, LONGEST)};
    const char *close = find_outside_brackets(inside, ")]}");
    return close < text_end(inside) ? close : NULL;
}

static Text without_quotes(Text text) {
    text = text_trim(text);
    while (text.length >= 2 && text_opens_with(text, "'\"") &&
           text.bytes[text.length - 1] == *text.bytes)
        text = (Text){text.bytes + 1, text.length - 2};
    return text;
}

bool take_attribute(Text *rest, Text *key, Text *value) {
    const char *colon = find_outside_brackets(*rest, ":}"), *end = text_end(*rest);
    if (colon == end || *colon != ':') return false;
    const char *stop = find_outside_brackets(text_between(colon + 1, end), ",}");
    *key = without_quotes(text_between(rest->bytes, colon));
    *value = text_trim(text_between(colon + 1, stop));
    const char *open = text_find(*value, '(');
    if (open && is_letter(*value->bytes) && text_closes_with(*value, ")"))
        *value = text_between(open + 1, text_end(*value) - 1);
    *value = without_quotes(*value);
    *rest = text_between(stop < end && *stop == ',' ? stop + 1 : stop, end);
    return true;
}

static RecordKind kind_of_line(Text line, Punctuation punctuation) {
    const char *start = skip_padding(line.bytes, text_end(line), punctuation.delimiter);
    if (text_trim(line).length == 0) return RECORD_BLANK;
    line = text_between(start, text_end(line));
    if (starts_with_word(line, "```") || starts_with_word(line, "// ")) return RECORD_COMMENT;
    if (punctuation.tntp && text_opens_with(line, "~")) return RECORD_COMMENT;
    if (!text_opens_with(line, "#%")) return RECORD_DATA;
    const char *gap = text_find(line, punctuation.delimiter);
    if (!gap) gap = text_find(line, '\t');
    if (!gap || is_one_of(line.bytes[1], " #%")) return RECORD_COMMENT;
    return punctuation.marks_open_names || is_spreadsheet_error(text_between(line.bytes, gap))
               ? RECORD_DATA
               : RECORD_COMMENT;
}

/* Lengthens a record of one line to take in the line breaks of its quoted fields. */
static void follow_quotes(Record *record, const char *end, char delimiter) {
    const char *at = record->text.bytes;
    for (;; at++) {
        at = skip_padding(at, end, delimiter);
        const char *close = at;
        Quoting quoting =
            at < end && *at == '"' ? judge_quote(at, end, delimiter, &close) : QUOTE_LITERAL;
        record->undecided |= quoting == QUOTE_OPEN;
        if (quoting == QUOTE_BROKEN || (quoting == QUOTE_OPEN && delimiter != '\t')) {
            record->kind = RECORD_BAD_QUOTE;
            return;
        }
        if (quoting == QUOTE_WRAPS) at = close;
        while (at < end && *at != delimiter && *at != '\n')
            at++;
        if (at == end || *at == '\n') break;
    }
    record->text = text_between(record->text.bytes, at);
    record->lines += count_lines(record->text);
}

bool take_record(Text *rest, Punctuation punctuation, Record *record) {
    const char *end = text_end(*rest);
    *record = (Record){.lines = 1};
    if (!take_line(rest, &record->text)) return false;
    record->text = without_byte_order_mark(record->text);
    while (punctuation.tntp && text_closes_with(record->text, "; \t"))
        record->text.length--;
    record->kind = kind_of_line(record->text, punctuation);
    if (record->kind != RECORD_DATA || punctuation.delimiter == ' ' ||
        !text_find(record->text, '"'))
        return true;
    follow_quotes(record, end, punctuation.delimiter);
    const char *after = text_end(record->text);
    *rest = text_between(after < end ? after + 1 : end, end);
    return true;
}

size_t whole_records(Text text, Punctuation punctuation) {
    const char *feed = text.length ? memrchr(text.bytes, '\n', text.length) : NULL;
    if (!feed) return 0;
    Text rest = text_between(text.bytes, feed + 1);
    if (punctuation.delimiter == ' ' || !text_find(rest, '"')) return rest.length;
    const char *decided = rest.bytes;
    for (Record record; take_record(&rest, punctuation, &record) && !record.undecided;)
        decided = rest.bytes;
    return (size_t)(decided - text.bytes);
}

bool take_field(Fields *fields, Field *field) {
    char delimiter = fields->delimiter;
    const char *end = text_end(fields->rest);
    const char *start = skip_padding(fields->rest.bytes, end, delimiter), *at = start;
    if (fields->ended || (delimiter == ' ' && start == end)) return false;
    field->quoted =
        start < end && *start == '"' && judge_quote(start, end, delimiter, &at) == QUOTE_WRAPS;
    const char *close = at;
    if (!field->quoted) at = start;
    if (fields->tuples && start < end && *start == '(') {
        const char *bracket = find_closing_bracket(text_between(start, end));
        if (bracket) at = bracket;
    }
    while (at < end && *at != delimiter && !(delimiter == ' ' && *at == '\t'))
        at++;
    field->text =
        field->quoted ? text_between(start + 1, close) : text_trim(text_between(start, at));
    fields->ended = at == end;
    fields->rest = text_between(at < end ? at + 1 : end, end);
    return true;
}

Text field_unquote(Field field) {
    if (!field.quoted || !text_find(field.text, '"')) return field.text;
    char *bytes = (char *)field.text.bytes;
    size_t length = 0;
    for (size_t at = 0; at < field.text.length; at++) {
        bytes[length++] = bytes[at];
        if (bytes[at] == '"') at++;
    }
    return (Text){bytes, length};
}

/* Turtle and TriG: follows just enough of the syntax to cut the text into statements for serd. */
#include "io/read/formats/formats.h"
#include "io/read/formats/rdf.h"

typedef struct {
    Rdf rdf;
    uint64_t lines;  /* before the statement */
    char long_quote; /* of a literal that goes on from the chunk before, or 0 */
    size_t depth;    /* of brackets and parentheses */
    size_t graphs;   /* braces that are open */
    bool begun;      /* the statement holds more than blanks and comments */
} Turtle;

/* The text from `copied` to `at` is part of the statement, and not yet in its buffer. */
typedef struct {
    Reading *reading;
    Turtle *turtle;
    const char *copied, *at, *end;
} Cursor;

static bool copy_up(Cursor *cursor) {
    Reading *reading = cursor->reading;
    Buffer *statement = &cursor->turtle->rdf.statement;
    Text text = text_between(cursor->copied, cursor->at);
    cursor->copied = cursor->at;
    reading->line = cursor->turtle->lines + 1;
    if (statement->count + text.length > LINE_LIMIT)
        return PAST_LIMIT(reading,
                          "the statement is longer than the limit of %d MiB; close its "
                          "quotes and brackets, or divide it",
                          LINE_LIMIT >> 20);
    return rdf_append_text(statement, text, reading->error);
}

static bool insert(Cursor *cursor, const char *text) {
    return buffer_append(&cursor->turtle->rdf.statement, text, strlen(text),
                         cursor->reading->error);
}

/* Inside a graph of TriG, each statement gets braces of its own. */
static bool end_statement(Cursor *cursor) {
    Turtle *turtle = cursor->turtle;
    if (!copy_up(cursor) || (turtle->graphs > 0 && !insert(cursor, "}"))) return false;
    turtle->lines += count_lines(text_in(&turtle->rdf.statement));
    turtle->depth = 0;
    turtle->begun = false;
    return (rdf_parse_statement(&turtle->rdf, cursor->reading) ||
            reading_recover(cursor->reading)) &&
           (turtle->graphs == 0 || insert(cursor, "{"));
}

/* Blanks and comments between statements need not reach serd. */
static void begin_statement(Cursor *cursor) {
    cursor->turtle->lines += count_lines(text_between(cursor->copied, cursor->at));
    cursor->copied = cursor->at;
}

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static bool is_name_byte(char c) {
    return is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80 || c == '_' || c == ':' ||
           c == '-' || c == '%' || c == '\\';
}

static bool is_triple_quote(const Cursor *cursor, char quote) {
    const char *at = cursor->at;
    return at[0] == quote && at[1] == quote && at[2] == quote;
}

/* serd misreads an escape that follows a bare quote, so each such quote is escaped for it. */
static bool skip_long_literal(Cursor *cursor) {
    char quote = cursor->turtle->long_quote;
    for (; cursor->at < cursor->end; cursor->at += *cursor->at == '\\' ? 2 : 1) {
        if (*cursor->at != quote) continue;
        if (is_triple_quote(cursor, quote)) {
            cursor->turtle->long_quote = 0;
            cursor->at += 3;
            break;
        }
        if (!copy_up(cursor) || !insert(cursor, "\\")) return false;
    }
    return true;
}

/* An IRI or a short literal. One that its line leaves open ends the statement, which is bad. */
static bool skip_enclosed(Cursor *cursor, char close) {
    const char *at = cursor->at + 1;
    while (*at != close && !is_line_end(*at))
        at += *at == '\\' && !is_line_end(at[1]) ? 2 : 1;
    cursor->at = at + (*at == close);
    return *at == close || end_statement(cursor);
}

static bool skip_name(Cursor *cursor) {
    const char *at = cursor->at;
    if (at[0] == '_' && at[1] == ':' && label_needs_guard(at[2])) {
        cursor->at += 2;
        if (!copy_up(cursor) || !insert(cursor, (char[]){LABEL_GUARD, '\0'})) return false;
    }
    for (;;) {
        while (is_name_byte(*at))
            at += *at == '\\' && !is_line_end(at[1]) ? 2 : 1;
        const char *dots = at;
        while (*dots == '.')
            dots++;
        if (dots == at || !is_name_byte(*dots)) break;
        at = dots;
    }
    cursor->at = at;
    return true;
}

static bool nest(Cursor *cursor) {
    Turtle *turtle = cursor->turtle;
    if (++turtle->depth <= NESTING_LIMIT) return true;
    if (!copy_up(cursor)) return false;
    cursor->reading->line += count_lines(text_in(&turtle->rdf.statement));
    return PAST_LIMIT(cursor->reading,
                      "blank nodes and lists are nested deeper than the limit of "
                      "%d; give the inner ones labels",
                      NESTING_LIMIT);
}

static bool scan_mark(Cursor *cursor, char mark) {
    Turtle *turtle = cursor->turtle;
    if (mark == '[' || mark == '(') return nest(cursor);
    if (mark == ']' || mark == ')') turtle->depth -= turtle->depth > 0;
    if (mark == '.' && !is_digit(*cursor->at)) return end_statement(cursor);
    if (cursor->reading->dialect->format != FORMAT_TRIG) return true;
    if (mark == '{') turtle->graphs = 1;
    if (mark != '}') return true;
    turtle->graphs = 0;
    return end_statement(cursor);
}

static bool scan_token(Cursor *cursor) {
    char c = *cursor->at;
    if (is_blank(c) || is_line_end(c)) {
        cursor->at++;
        return true;
    }
    if (c == '#') {
        while (!is_line_end(*cursor->at))
            cursor->at++;
        return true;
    }
    if (!cursor->turtle->begun) begin_statement(cursor);
    cursor->turtle->begun = true;
    if (is_name_byte(c)) return skip_name(cursor);
    if (c == '<') return skip_enclosed(cursor, '>');
    if (c != '"' && c != '\'') return scan_mark(cursor, *cursor->at++);
    if (!is_triple_quote(cursor, c)) return skip_enclosed(cursor, c);
    cursor->turtle->long_quote = c;
    cursor->at += 3;
    return true;
}

/* A line past the limit has been cut short, so nothing from it may be parsed. */
static bool check_cut(Reading *reading, const Chunk *chunk) {
    if (chunk->text.length <= LINE_LIMIT) return true;
    for (Text rest = chunk->text, line; take_line(&rest, &line);) {
        reading->line++;
        if (!check_line_length(reading, line.length)) return false;
    }
    return true;
}

static bool parse_turtle(Reading *reading, const Chunk *chunk) {
    Turtle *turtle = reading->state;
    Cursor cursor = {reading, turtle, chunk->text.bytes, chunk->text.bytes, text_end(chunk->text)};
    if (!check_cut(reading, chunk)) return false;
    while (cursor.at < cursor.end)
        if (!(turtle->long_quote ? skip_long_literal : scan_token)(&cursor)) return false;
    if (!turtle->begun) begin_statement(&cursor);
    return copy_up(&cursor);
}

static bool finish_turtle(Reading *reading) {
    Turtle *turtle = reading->state;
    Buffer *statement = &turtle->rdf.statement;
    reading->line = turtle->lines + turtle->begun;
    if (turtle->graphs > 0)
        return BAD_FILE(reading, "the file is truncated: it ends inside a graph; fetch or write it "
                                 "again");
    if (!turtle->begun) return true;
    while (text_closes_with(text_in(statement), "\n"))
        statement->count--;
    return rdf_parse_statement(&turtle->rdf, reading) || reading_recover(reading);
}

static void release_turtle(void *state) {
    rdf_free(&((Turtle *)state)->rdf);
}

const Parser *turtle_parser(void) {
    static const Parser parser = {.state_size = sizeof(Turtle),
                                  .parse = parse_turtle,
                                  .finish = finish_turtle,
                                  .release = release_turtle};
    return &parser;
}

#include "io/read/name_lists.h"

#include "io/read/encoding.h"
#include "io/read/reading.h"
#include "io/read/sniff/sniff.h"
#include "io/read/summary.h"
#include "src/index/names/dictionary.h"

#include <inttypes.h>

enum { CHUNK_BYTES = 1 << 20 };

typedef struct {
    Dictionary names;
    VECTOR(uint64_t) lines; /* [names] where each first stands */
    PrizeTable *prizes;     /* NULL for a list of terminals */
    uint64_t repeats, first_repeat;
} NameList;

static bool parse_prize(Reading *reading, Text name, Text value, Prize *prize) {
    const Dialect *dialect = reading->dialect;
    Text size = without_minus(value);
    DecimalStatus status = parse_number(dialect, size, &prize->size);
    prize->negative = size.length < value.length && prize->size.digits > 0;
    if (status == DECIMAL_OK) return true;
    if (value.length == 0)
        return BAD_FILE(reading, "'%s' has no prize; add it, or remove the line", EXCERPT(name));
    bool is_doubtful = decimal_parse_grouped(size, '.', &prize->size) == DECIMAL_OK ||
                       decimal_parse_grouped(size, ',', &prize->size) == DECIMAL_OK;
    return BAD_FILE(
        reading, "the prize '%s' of '%s' %s", EXCERPT(value), EXCERPT(name),
        is_doubtful
            ? "has a mark that may be a decimal sign or not; write it with a decimal point alone"
            : "is not a finite number; correct it, or remove the line");
}

static bool add_name(Reading *reading, Text name, Text value) {
    NameList *list = reading->state;
    uint32_t number;
    Prize prize = {0};
    if (list->prizes && !parse_prize(reading, name, value, &prize)) return false;
    if (!check_name_length(reading, name) ||
        !dictionary_add(&list->names, name, &number, reading->error))
        return false;
    if (number == list->lines.count)
        return VECTOR_PUSH(&list->lines, reading->error, reading->line) &&
               (!list->prizes || prize_table_add(list->prizes, name, prize, reading->error));
    if (list->repeats++ == 0) list->first_repeat = reading->line;
    return !list->prizes ||
           BAD_FILE(reading, "'%s' has a prize already, from line %" PRIu64 "; keep one of them",
                    EXCERPT(name), list->lines.items[number]);
}

static bool parse_row(Reading *reading, Text record) {
    const Columns *columns = &reading->dialect->columns;
    Fields fields = fields_of(record, reading->dialect->punctuation.delimiter);
    Text name = text_of(""), value = name;
    Field field;
    for (uint32_t column = 0; take_field(&fields, &field); column++) {
        if (column == columns->source) name = field_unquote(field);
        if (column == columns->weight) value = text_trim(field.text);
        if (column >= columns->limit && field.text.length > 0)
            return BAD_FILE(reading,
                            "'%s' lies past the table's %u columns; quote fields that hold a comma",
                            EXCERPT(field.text), columns->limit);
    }
    if (name.length > 0) return add_name(reading, name, value);
    return value.length == 0 ||
           BAD_FILE(reading, "the prize '%s' has no name; add it, or remove the line",
                    EXCERPT(value));
}

static bool parse_file(Input *input, Reading *reading) {
    Buffer chunk = {0};
    bool ok;
    do {
        ok = input_take(input, reading->dialect, CHUNK_BYTES, &chunk, reading->error) &&
             (reading->options->encoding ||
              repair_utf8(&chunk, &reading->tally.counts[COUNT_REPAIRED], reading->error));
        for (Text rest = text_in(&chunk); ok && rest.length > 0;)
            ok = parse_record(reading, &rest, parse_row);
    } while (ok && chunk.count > 0);
    if (!ok) source_find_damage(&input->source, reading->error);
    deallocate(chunk.items);
    return ok;
}

static bool read_names(const char *path, const ReadOptions *given, const Reporter *reporter,
                       NameList *list, Dialect *dialect, Error *error) {
    ReadOptions options = {.encoding = given ? given->encoding : NULL,
                           .decimal = given ? given->decimal : NULL};
    Reading reading = {.name = source_name(path),
                       .dialect = dialect,
                       .options = &options,
                       .state = list,
                       .error = error};
    Input input;
    bool ok = input_open(&input, path, options.encoding, error) &&
              sniff(&input, list->prizes ? CONTENTS_PRIZES : CONTENTS_TERMINALS, &options, dialect,
                    error) &&
              parse_file(&input, &reading);
    reading.tally.counts[COUNT_RECORDS] = list->lines.count;
    if (ok) report_file(reporter, reading.name, dialect, &reading.tally);
    input_close(&input);
    VECTOR_FREE(&list->lines);
    return ok;
}

bool read_terminal_list(const char *path, const ReadOptions *options, const Reporter *reporter,
                        TerminalList *list, Error *error) {
    NameList names = {0};
    Dialect dialect = {0};
    bool ok = read_names(path, options, reporter, &names, &dialect, error);
    *list = (TerminalList){names.names.texts, dialect.doubtful_header};
    names.names.texts = (TextList){0};
    dictionary_free(&names.names);
    if (ok && names.repeats > 0)
        report(reporter, REPORT_WARNING,
               "%s:%" PRIu64 ": the terminal is repeated, and counts once (%" PRIu64 " %s in all)",
               source_name(path), names.first_repeat, names.repeats,
               plural(names.repeats, "repeat", "repeats"));
    return ok;
}

void terminal_list_free(TerminalList *list) {
    text_list_free(&list->words);
}

bool read_prize_table(const char *path, const ReadOptions *options, const Reporter *reporter,
                      PrizeTable *table, Error *error) {
    *table = (PrizeTable){0};
    NameList names = {.prizes = table};
    bool ok = read_names(path, options, reporter, &names, &(Dialect){0}, error);
    dictionary_free(&names.names);
    return ok;
}

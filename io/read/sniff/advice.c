#include "io/read/sniff/advice.h"

#include "io/read/sniff/vocabulary.h"

#include <inttypes.h>
#include <stdio.h>

enum { OPTIONS_SIZE = 2 * SHELL_WORD_SIZE, CAUSE_SIZE = 256 };

/* Returns how many columns fit. */
static uint32_t list_within(const Sample *sample, size_t name_bytes, char list[COLUMN_LIST_SIZE]) {
    enum { RESERVED = 32 };
    uint32_t width = sample_width(sample), column = 0;
    bool by_row = sample->header.width == 0 && sample->body < sample->rows.count;
    size_t length = (size_t)snprintf(list, COLUMN_LIST_SIZE, "the %s",
                                     sample->of_attributes ? "attributes are"
                                     : by_row              ? "columns begin"
                                                           : "columns are");
    for (; column < width && length + name_bytes + RESERVED < COLUMN_LIST_SIZE; column++) {
        Text name = by_row ? cell_at(sample, sample->body, column) : column_name(sample, column);
        const char *shown = excerpt_within(name, name_bytes, (char[EXCERPT_SIZE]){0}),
                   *gap = column ? ", " : " ";
        char *end = list + length;
        length += (size_t)(sample->of_attributes
                               ? snprintf(end, COLUMN_LIST_SIZE - length, "%s%s", gap, shown)
                               : snprintf(end, COLUMN_LIST_SIZE - length, "%s%u (%s)", gap,
                                          column + 1, shown));
    }
    if (column < width)
        snprintf(list + length, COLUMN_LIST_SIZE - length, " and %u more", width - column);
    return column;
}

void list_columns(const Sample *sample, char list[COLUMN_LIST_SIZE]) {
    if (list_within(sample, EXCERPT_SIZE, list) < sample_width(sample))
        list_within(sample, EXCERPT_SIZE / 2, list);
}

static const char *column_word(const Sample *sample, uint32_t column, char word[EXCERPT_SIZE]) {
    if (column == NO_COLUMN) return "";
    if (sample->of_attributes) return excerpt(column_name(sample, column), word);
    snprintf(word, EXCERPT_SIZE, "%u", column + 1);
    return word;
}

/* The ends of an edge with attributes count as columns 1 and 2. */
static void write_columns(const Sample *sample, const Columns *columns,
                          char options[OPTIONS_SIZE]) {
    char value[SHELL_WORD_SIZE], weight[EXCERPT_SIZE], label[EXCERPT_SIZE];
    snprintf(value, sizeof value, "%u,%u,%s,%s", sample->of_attributes ? 1 : columns->source + 1,
             sample->of_attributes ? 2 : columns->target + 1,
             column_word(sample, columns->weight, weight),
             column_word(sample, columns->label, label));
    Text text = text_of(value);
    while (text_closes_with(text, ","))
        text.length--;
    snprintf(options, OPTIONS_SIZE, " --columns %s", SHELL_WORD(text));
}

static void write_weights(const Sample *sample, const Sniffer *sniffer, uint32_t column,
                          char options[OPTIONS_SIZE]) {
    size_t length = strlen(options);
    if (sniffer->dialect->weights.meaning == WEIGHTS_UNSTATED &&
        is_score(quantity_named(column_name(sample, column))))
        snprintf(options + length, OPTIONS_SIZE - length, " --weights %s",
                 suitable_weight_kind(sample, column));
}

static bool stop(const Sample *sample, Sniffer *sniffer, const char *cause, const char *options) {
    char list[COLUMN_LIST_SIZE];
    list_columns(sample, list);
    uint64_t line = sample->header.line                 ? sample->header.line
                    : sample->body < sample->rows.count ? sample->rows.items[sample->body].line
                                                        : 1;
    /* The options come last, so under a long path it is the list that gives way. */
    size_t used = strlen(sniffer->name) + strlen(cause) + strlen(options) + 64;
    int room = used < ERROR_MESSAGE_SIZE ? (int)(ERROR_MESSAGE_SIZE - used) : 0;
    return FAIL(sniffer->error, ERROR_INPUT, "%s:%" PRIu64 ": %s; %.*s; %s%s", sniffer->name, line,
                cause, room, list,
                *options ? "run again with"
                         : "if two of them are the ends, name them with --columns",
                options);
}

bool stop_for_columns(const Sample *sample, Sniffer *sniffer, const char *cause,
                      const Columns *columns) {
    char options[OPTIONS_SIZE] = "";
    if (!columns) return stop(sample, sniffer, cause, options);
    Columns advised = *columns;
    if (strcmp(suitable_weight_kind(sample, advised.weight), "none") == 0)
        advised.weight = NO_COLUMN;
    write_columns(sample, &advised, options);
    write_weights(sample, sniffer, advised.weight, options);
    return stop(sample, sniffer, cause, options);
}

bool accept_weight(const Sample *sample, Sniffer *sniffer, WeightChoice choice, Columns *columns) {
    char cause[CAUSE_SIZE], options[OPTIONS_SIZE] = "";
    columns->weight = choice.column;
    Text name = column_name(sample, choice.column);
    if (choice.verdict == WEIGHT_DOUBTFUL) {
        snprintf(cause, sizeof cause, "several numbers could be the weight, %s%s%s",
                 name.length ? "and '" : "and no name says which, so the options below use none",
                 EXCERPT(name),
                 !name.length                     ? ""
                 : is_score(quantity_named(name)) ? "', the likeliest, is a score and no cost"
                                                  : "' is the likeliest");
        return stop_for_columns(sample, sniffer, cause, columns);
    }
    if (choice.verdict == WEIGHT_SCORE) {
        snprintf(cause, sizeof cause,
                 "'%s' is a score, where more is better, but weights are costs, which the tree "
                 "minimises",
                 EXCERPT(name));
        write_weights(sample, sniffer, choice.column, options);
        return stop(sample, sniffer, cause, options);
    }
    warn_if_score(sample, sniffer, choice.column);
    if (choice.verdict == WEIGHT_ABSENT && choice.reason)
        warn(sniffer, "'%s' %s, so it is not the weight, unless --columns names it",
             EXCERPT(column_name(sample, choice.passed_over)), choice.reason);
    return true;
}

void warn_if_score(const Sample *sample, Sniffer *sniffer, uint32_t column) {
    char options[OPTIONS_SIZE] = "";
    write_weights(sample, sniffer, column, options);
    if (*options)
        warn(sniffer,
             "'%s' is minimised as a cost, which gives the weakest links if more is better; in "
             "that case convert it with%s",
             EXCERPT(column_name(sample, column)), options);
}

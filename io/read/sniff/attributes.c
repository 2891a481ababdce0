#include "io/read/sniff/attributes.h"

#include "io/read/sniff/advice.h"
#include "io/read/sniff/decimal_sign.h"
#include "io/read/sniff/heading.h"

#include <stdio.h>

enum { MOST_KEYS = 256 };

bool attribute_sample_add(AttributeSample *sample, Text key, Text value, Error *error) {
    bool is_full = dictionary_count(&sample->keys) == MOST_KEYS &&
                   dictionary_find(&sample->keys, key) == NO_INDEX;
    if (key.length == 0 || key.length >= KEY_NAME_SIZE || is_full) return true;
    uint32_t column;
    return dictionary_add(&sample->keys, key, &column, error) &&
           VECTOR_PUSH(&sample->columns, error, column) &&
           text_list_add(&sample->values, text_trim(value), error);
}

bool attribute_sample_close(AttributeSample *sample, Error *error) {
    return VECTOR_PUSH(&sample->row_ends, error, (uint32_t)sample->columns.count);
}

void attribute_sample_free(AttributeSample *sample) {
    dictionary_free(&sample->keys);
    text_list_free(&sample->values);
    VECTOR_FREE(&sample->columns);
    VECTOR_FREE(&sample->row_ends);
}

/* The header's cells come first, and then those of each edge. */
static bool lay_out(const AttributeSample *attributes, Sample *table, Error *error) {
    uint32_t width = dictionary_count(&attributes->keys);
    size_t rows = attributes->row_ends.count;
    *table = (Sample){.header = {.line = attributes->line, .width = width}, .of_attributes = true};
    if (!VECTOR_RESERVE(&table->cells, (rows + 1) * width, error)) return false;
    for (size_t at = 0; at < (rows + 1) * width; at++)
        table->cells.items[table->cells.count++] =
            at < width ? text_list_get(&attributes->keys.texts, at) : text_of("");
    for (size_t row = 0, value = 0; row < rows; row++) {
        SampleRow cells = {.line = attributes->line, .first = (row + 1) * width, .width = width};
        if (!VECTOR_PUSH(&table->rows, error, cells)) return false;
        for (; value < attributes->row_ends.items[row]; value++)
            table->cells.items[cells.first + attributes->columns.items[value]] =
                text_list_get(&attributes->values, value);
    }
    return true;
}

static bool find_named(const Sample *table, Sniffer *sniffer, Text name, uint32_t *column) {
    *column = name.length > 0 ? column_named(table, name) : NO_COLUMN;
    if (name.length == 0 || *column != NO_COLUMN || table->rows.count == 0) return true;
    char list[COLUMN_LIST_SIZE] = "they have none";
    if (table->header.width > 0) list_columns(table, list);
    return FAIL(sniffer->error, ERROR_INPUT,
                "%s: the first edges have no attribute '%s', which --columns names; %s",
                sniffer->name, EXCERPT(name), list);
}

static bool choose_in_table(const Sample *table, Sniffer *sniffer, const Text *names,
                            Columns *columns) {
    if (names) {
        if (!find_named(table, sniffer, names[2], &columns->weight) ||
            !find_named(table, sniffer, names[3], &columns->label))
            return false;
        if (sniffer->dialect->weights.meaning == WEIGHTS_NONE) columns->weight = NO_COLUMN;
        warn_if_score(table, sniffer, columns->weight);
        return true;
    }
    columns->label = choose_relation(table, columns);
    return accept_weight(table, sniffer, choose_weight(table, columns, &sniffer->dialect->weights),
                         columns);
}

static void copy_key(const Sample *table, uint32_t column, char key[KEY_NAME_SIZE]) {
    Text name = column_name(table, column);
    snprintf(key, KEY_NAME_SIZE, "%.*s", (int)name.length, name.bytes);
}

bool choose_attributes(const AttributeSample *attributes, Sniffer *sniffer, const Text *columns,
                       AttributeKeys *keys) {
    Sample table;
    Columns chosen = {NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN};
    bool ok = lay_out(attributes, &table, sniffer->error) &&
              choose_in_table(&table, sniffer, columns, &chosen);
    if (ok) {
        copy_key(&table, chosen.weight, keys->weight);
        copy_key(&table, chosen.label, keys->relation);
        choose_point(&table, sniffer, chosen.weight);
        Text name = text_of(keys->weight);
        if (name.length == 0)
            describe(sniffer, ", no weights");
        else
            describe(sniffer, ", weight in the attribute '%s'%s", EXCERPT(name),
                     columns || quantity_named(name) == QUANTITY_COST
                         ? ""
                         : " (assumed; see --columns)");
    }
    sample_free(&table);
    return ok;
}

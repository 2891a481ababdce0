/* Parses label tables, whose rows give texts to the vertices that the graph has. */
#include "io/read/formats/formats.h"
#include "io/read/formats/kgtk.h"

static bool annotate(Reading *reading, Text vertex, Text text, TextRole role) {
    if (text.length == 0) return true;
    reading->tally.counts[COUNT_TEXTS]++;
    return reading->sink->annotation(reading->sink->context, vertex, text, role, reading->error);
}

static bool parse_label_row(Reading *reading, Text record) {
    const Columns *columns = &reading->dialect->columns;
    Fields fields = fields_of_row(record, reading->dialect->punctuation);
    Field field = {0};
    uint32_t column = 0;
    for (; column <= columns->source; column++)
        if (!take_field(&fields, &field)) return true;
    Text vertex = field_unquote(field);
    if (reading->rdf) vertex = iri_without_brackets(vertex);
    if (!check_name_length(reading, vertex)) return false;
    reading->tally.counts[COUNT_RECORDS] += vertex.length > 0;
    /* Without a delimiter, the rest of the line is one text. */
    if (fields.delimiter == ' ') fields.delimiter = '\n';
    for (; take_field(&fields, &field); column++) {
        if (vertex.length == 0 && field.text.length > 0)
            return BAD_LINE(reading, "the row names no vertex; complete it");
        if (!annotate(reading, vertex, field_unquote(field),
                      column == columns->label ? TEXT_LABEL : TEXT_PLAIN))
            return false;
    }
    return true;
}

static bool parse_triple_row(Reading *reading, Text record) {
    const Columns *columns = &reading->dialect->columns;
    Fields fields = fields_of_row(record, reading->dialect->punctuation);
    Text vertex = text_of(""), kind = vertex, text = vertex;
    Field field;
    for (uint32_t column = 0; take_field(&fields, &field); column++) {
        if (column == columns->source) vertex = field_unquote(field);
        if (column == columns->label) kind = field.text;
        if (column == columns->target) text = field_unquote(field);
    }
    if (text.length == 0) return true;
    if (vertex.length == 0) return BAD_LINE(reading, "the row names no vertex; complete it");
    reading->tally.counts[COUNT_RECORDS]++;
    return check_name_length(reading, vertex) &&
           emit_kgtk_texts(reading, vertex, kind, text, reading->sink->annotation);
}

static bool parse_label_table(Reading *reading, const Chunk *chunk) {
    bool triples = reading->dialect->columns.target != NO_COLUMN;
    for (Text rest = chunk->text; rest.length > 0;)
        if (!parse_record(reading, &rest, triples ? parse_triple_row : parse_label_row))
            return false;
    return true;
}

const Parser *labels_parser(void) {
    static const Parser parser = {.parse = parse_label_table};
    return &parser;
}

/* A vertex and its neighbours on each line: adjacency lists, and SIF, which has a relation between
 * them. */
#include "io/read/formats/formats.h"

static bool take_name(Fields *fields, Text *name) {
    for (Field field; take_field(fields, &field);) {
        if (fields->delimiter == ' ' && !field.quoted && text_equal(field.text, text_of("#")))
            break;
        *name = field_unquote(field);
        if (name->length > 0) return true;
    }
    fields->ended = true;
    return false;
}

static bool parse_list(Reading *reading, Text line) {
    line = without_byte_order_mark(line);
    Fields fields = fields_of(line, reading->dialect->punctuation.delimiter);
    Text source, relation = text_of(""), target;
    if (text_opens_with(text_trim(line), "#") || !take_name(&fields, &source)) return true;
    bool related = reading->dialect->columns.label != NO_COLUMN && take_name(&fields, &relation);
    if (!check_name_length(reading, source) || !check_name_length(reading, relation)) return false;
    if (!take_name(&fields, &target))
        return related ? BAD_LINE(reading, "the relation '%s' has no target; complete the line",
                                  EXCERPT(relation))
                       : emit_text(reading, source, text_of(""), TEXT_PLAIN);
    do {
        if (!check_name_length(reading, target) ||
            !emit_related(reading, source, relation, target, DECIMAL_ONE))
            return false;
    } while (take_name(&fields, &target));
    return true;
}

static bool parse_lists(Reading *reading, const Chunk *chunk) {
    return parse_lines(reading, chunk, parse_list);
}

const Parser *lists_parser(void) {
    static const Parser parser = {.parse = parse_lists};
    return &parser;
}

#include "io/read/formats/attributed.h"

#include "io/read/sniff/columns.h"
#include "io/read/sniff/values.h"
#include "io/read/sniff/vocabulary.h"

static Text without_space(Text text) {
    while (text_opens_with(text, " \t\r\n"))
        text = text_after(text, 1);
    while (text_closes_with(text, " \t\r\n"))
        text.length--;
    return text;
}

bool edges_add_attribute(AttributedEdges *edges, Reading *reading, Text key, Text value) {
    if (edges->attributes.bytes.count > LINE_LIMIT)
        return PAST_LIMIT(
            reading, "the attributes of an edge are longer than the limit of %d MiB; shorten them",
            LINE_LIMIT >> 20);
    return text_list_add(&edges->attributes, key, reading->error) &&
           text_list_add(&edges->attributes, without_space(value), reading->error);
}

typedef struct {
    Text weight, relation;
} Chosen;

/* Where the first edges have no weight, a later one that is called so still counts. */
static void pick(const AttributedEdges *edges, const Reading *reading, Text key, Text value,
                 Chosen *chosen) {
    bool is_weight = *edges->keys.weight
                         ? text_equal(key, text_of(edges->keys.weight))
                         : !reading->options->columns && role_fit(key, ROLE_WEIGHT) > 0;
    if (is_weight) chosen->weight = value;
    if (key.length > 0 && text_equal(key, text_of(edges->keys.relation))) chosen->relation = value;
}

static bool emit_chosen(Reading *reading, Text source, Text target, Chosen chosen) {
    Decimal weight = DECIMAL_ONE;
    bool lacks_weight =
        (chosen.weight.length == 0 || reading->dialect->weights.meaning == WEIGHTS_NONE) &&
        may_lack_weight(reading->dialect);
    if ((!lacks_weight && !parse_weight(reading, chosen.weight, &weight)) ||
        !check_name_length(reading, chosen.relation))
        return reading_recover(reading);
    reading->tally.counts[COUNT_UNWEIGHTED] += lacks_weight;
    reading->tally.counts[COUNT_RECORDS]++;
    return emit_related(reading, source, chosen.relation, target, weight);
}

static bool choose_keys(AttributedEdges *edges, Reading *reading) {
    Dialect *dialect = &edges->dialect;
    Text names[COLUMN_ROLES];
    bool is_named =
        reading->options->columns && split_columns_option(reading->options->columns, names);
    *dialect = *reading->dialect;
    *dialect->description = *dialect->warning = '\0';
    Sniffer sniffer = {.name = reading->name,
                       .options = reading->options,
                       .dialect = dialect,
                       .error = reading->error};
    if (!choose_attributes(&edges->sample, &sniffer, is_named ? names : NULL, &edges->keys))
        return false;
    if (*edges->keys.relation)
        describe(&sniffer, ", relation in '%s'", EXCERPT(text_of(edges->keys.relation)));
    memcpy(reading->tally.description, dialect->description, DESCRIPTION_SIZE);
    *reading->tally.description =
        ';'; /* in place of the comma that continues a table's description */
    memcpy(reading->tally.warning, dialect->warning, DESCRIPTION_SIZE);
    memcpy(dialect->description, reading->dialect->description, DESCRIPTION_SIZE);
    reading->dialect = dialect;
    return *edges->keys.weight || edges->lines.count == 0 ||
           !weights_are_converted(&dialect->weights) ||
           FAIL(reading->error, ERROR_INPUT,
                "%s: --weights has nothing to convert, since no attribute of the edges is a "
                "weight; name one with --columns",
                reading->name);
}

bool edges_finish(AttributedEdges *edges, Reading *reading) {
    if (edges->decided) return true;
    edges->decided = true;
    const AttributeSample *sample = &edges->sample;
    uint64_t line = reading->line;
    if (!choose_keys(edges, reading)) return false;
    for (size_t edge = 0, at = 0; edge < edges->lines.count; edge++) {
        Chosen chosen = {text_of(""), text_of("")};
        for (; at < sample->row_ends.items[edge]; at++)
            pick(edges, reading, text_list_get(&sample->keys.texts, sample->columns.items[at]),
                 text_list_get(&sample->values, at), &chosen);
        reading->line = edges->lines.items[edge];
        if (!emit_chosen(reading, text_list_get(&edges->ends, 2 * edge),
                         text_list_get(&edges->ends, 2 * edge + 1), chosen))
            return false;
    }
    reading->line = line;
    return true;
}

static bool add_to_sample(AttributedEdges *edges, Reading *reading, Text source, Text target) {
    const TextList *attributes = &edges->attributes;
    Error *error = reading->error;
    if (edges->lines.count == 0) edges->sample.line = reading->line;
    for (size_t at = 0; at < text_list_count(attributes); at += 2)
        if (!attribute_sample_add(&edges->sample, text_list_get(attributes, at),
                                  text_list_get(attributes, at + 1), error))
            return false;
    return attribute_sample_close(&edges->sample, error) &&
           text_list_add(&edges->ends, source, error) &&
           text_list_add(&edges->ends, target, error) &&
           VECTOR_PUSH(&edges->lines, error, reading->line) &&
           (edges->lines.count < SAMPLE_ROWS || edges_finish(edges, reading));
}

static bool add_edge(AttributedEdges *edges, Reading *reading, Text source, Text target) {
    if (source.length == 0 || target.length == 0)
        return BAD_LINE(reading, "an edge has no %s; complete it",
                        source.length ? "target" : "source") ||
               reading_recover(reading);
    if (!check_name_length(reading, source) || !check_name_length(reading, target))
        return reading_recover(reading);
    if (!edges->decided) return add_to_sample(edges, reading, source, target);
    Chosen chosen = {text_of(""), text_of("")};
    for (size_t at = 0; at < text_list_count(&edges->attributes); at += 2)
        pick(edges, reading, text_list_get(&edges->attributes, at),
             text_list_get(&edges->attributes, at + 1), &chosen);
    return emit_chosen(reading, source, target, chosen);
}

bool edges_add(AttributedEdges *edges, Reading *reading, Text source, Text target) {
    bool ok = add_edge(edges, reading, source, target);
    text_list_clear(&edges->attributes);
    return ok;
}

void edges_free(AttributedEdges *edges) {
    text_list_free(&edges->attributes);
    attribute_sample_free(&edges->sample);
    text_list_free(&edges->ends);
    VECTOR_FREE(&edges->lines);
}

bool emit_vertex(Reading *reading, Text name) {
    if (name.length == 0) return BAD_FILE(reading, "a vertex has no id; give it one");
    if (name.length > NAME_LIMIT)
        return PAST_LIMIT(reading, "the name '%s' is longer than the limit of %d bytes; shorten it",
                          EXCERPT(name), NAME_LIMIT);
    return emit_text(reading, name, text_of(""), TEXT_PLAIN);
}

bool emit_vertex_attribute(Reading *reading, Text vertex, Text key, Text value) {
    size_t fit = role_fit(key, ROLE_SHOWN);
    value = without_space(value);
    if (value.length == 0 || text_equal(value, vertex)) return true;
    if (fit > 0) return emit_text(reading, vertex, value, (TextRole)(TEXT_LABEL + fit - 1));
    bool is_prose = !is_number(value) && !is_boolean(value) && !is_geometry(value) &&
                    !text_opens_with(value, "#");
    return !is_prose || emit_text(reading, vertex, value, TEXT_PLAIN);
}

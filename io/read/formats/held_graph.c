#include "io/read/formats/held_graph.h"

#include "io/read/formats/attributed.h"

#include <stdio.h>

/* A record is its kind, its first key, and then: for a text its role and itself; for an edge the
 * other key, the label and the weight. */
enum { HELD_VERTEX, HELD_TEXT, HELD_EDGE };

static bool record_vertex(void *context, Text key, Error *error) {
    Buffer *records = context;
    return VECTOR_PUSH(records, error, HELD_VERTEX) && text_pack(records, key, error);
}

static bool record_text(void *context, Text key, Text text, TextRole role, Error *error) {
    Buffer *records = context;
    return VECTOR_PUSH(records, error, HELD_TEXT) && text_pack(records, key, error) &&
           VECTOR_PUSH(records, error, role) && text_pack(records, text, error);
}

static bool record_edge(void *context, Text from, Text to, Decimal weight, Text label,
                        Error *error) {
    Buffer *records = context;
    return VECTOR_PUSH(records, error, HELD_EDGE) && text_pack(records, from, error) &&
           text_pack(records, to, error) && text_pack(records, label, error) &&
           buffer_append(records, &weight, sizeof weight, error);
}

void hold_graph(HeldGraph *held, Reading *reading) {
    if (held->sink) return;
    held->sink = reading->sink;
    held->recorder = (GraphSink){.context = &held->records,
                                 .vertex = record_vertex,
                                 .edge = record_edge,
                                 .text = record_text};
    reading->sink = &held->recorder;
}

static bool replay_record(const GraphSink *sink, Reading *reading, KeyNamer name,
                          const unsigned char **cursor) {
    unsigned char kind = *(*cursor)++;
    Text vertex = text_unpack(cursor);
    if (!name(reading, &vertex)) return false;
    if (kind == HELD_VERTEX) return sink->vertex(sink->context, vertex, reading->error);
    if (kind == HELD_TEXT) {
        TextRole role = *(*cursor)++;
        Text text = text_unpack(cursor);
        if (!text_equal(text, vertex))
            return sink->text(sink->context, vertex, text, role, reading->error);
        reading->tally.counts[COUNT_TEXTS]--;
        return true;
    }
    Text other = text_unpack(cursor), label = text_unpack(cursor);
    Decimal weight;
    memcpy(&weight, *cursor, sizeof weight);
    *cursor += sizeof weight;
    return name(reading, &other) &&
           sink->edge(sink->context, vertex, other, weight, label, reading->error);
}

bool replay_graph(HeldGraph *held, Reading *reading, KeyNamer name, bool *more) {
    enum { BATCH_BYTES = 1 << 20 };
    size_t end = count_min(held->records.count, held->replayed + BATCH_BYTES);
    while (held->replayed < end) {
        const unsigned char *cursor = held->records.items + held->replayed;
        if (!replay_record(held->sink, reading, name, &cursor)) return false;
        held->replayed = (size_t)(cursor - held->records.items);
    }
    *more = held->replayed < held->records.count;
    return true;
}

void held_graph_free(HeldGraph *held) {
    VECTOR_FREE(&held->records);
}

bool declare_vertex(LabelledVertices *vertices, Reading *reading, Text id, Text label) {
    uint32_t count = dictionary_count(&vertices->ids), number;
    if (!emit_vertex(reading, id) || !dictionary_add(&vertices->ids, id, &number, reading->error))
        return false;
    if (number < count)
        return BAD_FILE(reading, "vertex '%s' is declared twice; give each its own id",
                        EXCERPT(id));
    vertices->labels_fail |= label.length == 0 || label.length > NAME_LIMIT;
    if (!vertices->labels_fail &&
        !dictionary_add(&vertices->labels, label, &number, reading->error))
        return false;
    vertices->labels_fail |= number < count;
    return label.length == 0 || emit_text(reading, id, label, TEXT_LABEL);
}

void describe_naming(const LabelledVertices *vertices, Reading *reading) {
    char *text = reading->tally.description;
    size_t length = strlen(text);
    if (dictionary_count(&vertices->ids) > 0)
        snprintf(text + length, DESCRIPTION_SIZE - length, "; vertices named by their %s",
                 vertices->labels_fail ? "ids, since not all have a label of their own" : "labels");
}

bool name_by_label(const LabelledVertices *vertices, Reading *reading, Text *id) {
    if (vertices->labels_fail) return true;
    uint32_t number = dictionary_find(&vertices->ids, *id);
    if (number != NO_INDEX) *id = text_list_get(&vertices->labels.texts, number);
    return number != NO_INDEX || dictionary_find(&vertices->labels, *id) == NO_INDEX ||
           FAIL(reading->error, ERROR_INPUT,
                "%s: an edge ends at '%s', which is the id of no vertex but the label of one; "
                "declare that vertex",
                reading->name, EXCERPT(*id));
}

void labelled_vertices_free(LabelledVertices *vertices) {
    dictionary_free(&vertices->ids);
    dictionary_free(&vertices->labels);
}

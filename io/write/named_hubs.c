#include "io/write/named_hubs.h"

#include "io/write/abridge.h"
#include "io/write/escape.h"
#include "src/index/names/names.h"

enum { REPORTED_HUBS = 3 };

bool name_hubs(NamedHubs *named, const Index *index, Team *team, Error *error) {
    *named = (NamedHubs){.hubs = hubs_load(&index->facts)};
    size_t count = named->hubs.count;
    if (count == 0) return true;
    VertexId vertices[MOST_HUBS];
    InputEdge edges[MOST_HUBS];
    for (size_t at = 0; at < count; at++) {
        vertices[at] = named->hubs.items[at].vertex;
        edges[at] = (InputEdge){.tag = (EdgeTag)(2 * named->hubs.items[at].predicate)};
    }
    Names *names = names_open(index, team, error);
    bool ok = names &&
              names_of_vertex_ids(names, vertices, count, &named->names, &named->labels, error) &&
              names_of_edges(names, edges, count, &named->predicates, error) &&
              names_of_predicates(names, &named->predicates, &named->predicate_labels, error);
    for (size_t at = 0; ok && at < count; at++)
        ok = names_add_shortened(names, text_list_get(&named->names, at), false,
                                 &named->short_names, error) &&
             names_add_shortened(names, text_list_get(&named->predicates, at), true,
                                 &named->short_predicates, error);
    names_close(names);
    return ok;
}

void named_hubs_free(NamedHubs *named) {
    text_list_free(&named->names);
    text_list_free(&named->short_names);
    text_list_free(&named->labels);
    text_list_free(&named->predicates);
    text_list_free(&named->short_predicates);
    text_list_free(&named->predicate_labels);
}

static void put_labelled(TextBuffer *buffer, Text name, Text label) {
    bool labelled = label.length && !text_equal(label, name);
    if (labelled) {
        append_abridged(buffer, label);
        append_string(buffer, " <");
    }
    append_abridged(buffer, name);
    if (labelled) append_string(buffer, ">");
}

void append_hub(TextBuffer *buffer, const NamedHubs *named, size_t hub) {
    put_labelled(buffer, text_list_get(&named->short_names, hub),
                 text_list_get(&named->labels, hub));
    append_string(buffer, " has ");
    append_count(buffer, named->hubs.items[hub].edges, "edge", "edges");
    if (!text_list_get(&named->predicates, hub).length) return;
    append_string(buffer, ", ");
    append_number(buffer, named->hubs.items[hub].predicate_edges);
    append_string(buffer, " by ");
    put_labelled(buffer, text_list_get(&named->short_predicates, hub),
                 text_list_get(&named->predicate_labels, hub));
}

const char *hub_advice(const NamedHubs *named) {
    return named->predicates.bytes.count
               ? "trees tend to pass through hubs; query with --avoid, or build with "
                 "--weigh-by-degree, --exclude-predicate or --type-predicate"
               : "trees tend to pass through hubs; query with --avoid, or build with "
                 "--weigh-by-degree";
}

static void put_field(TextBuffer *buffer, const char *key, Text text) {
    if (!text.length) return;
    append_string(buffer, key);
    append_json(buffer, text);
}

void append_hubs_as_json(TextBuffer *buffer, const NamedHubs *named) {
    append_string(buffer, "[");
    for (size_t at = 0; at < named->hubs.count; at++) {
        Text predicate = text_list_get(&named->predicates, at);
        append_string(buffer, at ? ",{\"name\":" : "{\"name\":");
        append_json(buffer, text_list_get(&named->names, at));
        put_field(buffer, ",\"label\":", text_list_get(&named->labels, at));
        append_string(buffer, ",\"edges\":");
        append_number(buffer, named->hubs.items[at].edges);
        put_field(buffer, ",\"predicate\":", predicate);
        if (predicate.length) {
            append_string(buffer, ",\"predicate_edges\":");
            append_number(buffer, named->hubs.items[at].predicate_edges);
        }
        append_string(buffer, "}");
    }
    append_string(buffer, "]");
}

bool report_hubs(const Index *index, Team *team, const Reporter *reporter, Error *error) {
    NamedHubs named;
    TextBuffer line = {.error = error};
    bool ok = name_hubs(&named, index, team, error);
    for (size_t at = 0; ok && at < named.hubs.count && at < REPORTED_HUBS; at++) {
        line.text.count = 0;
        append_hub(&line, &named, at);
        Text text = text_in(&line.text);
        ok = !line.failed;
        if (ok) report(reporter, REPORT_NOTE, "the hub %.*s", (int)text.length, text.bytes);
    }
    if (ok && named.hubs.count) report(reporter, REPORT_NOTE, "%s", hub_advice(&named));
    text_buffer_free(&line);
    named_hubs_free(&named);
    return ok;
}

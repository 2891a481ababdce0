/* Parses node-link JSON, as networkx, d3, Cytoscape and graphology write it. A vertex is named by
 * its id, or without one by its position, as networkx names it. The ends of the links are ids,
 * unless all are numbers below that of the nodes and one of them is no id: then they are positions.
 */
#include "io/read/formats/attributed.h"
#include "io/read/formats/formats.h"
#include "io/read/formats/held_graph.h"
#include "io/read/formats/json_items.h"

#include <stdio.h>

/* A key of the held graph is one of these letters, and then a node's position or an end as written.
 */
enum { KEY_NODE = 'n', KEY_END = 'e' };

typedef struct {
    JsonItems items;
    HeldGraph held;
    AttributedEdges edges;
    TextList names;  /* [nodes] the id, or else the position */
    TextList labels; /* [nodes] what a node without an id is called; else empty */
    Dictionary ids, ends;
    uint64_t positions; /* one more than the greatest end; UINT64_MAX if one is no whole number */
    bool by_position;
    Buffer keys[2];
} NodeLink;

static bool is_number_value(const json_t *value) {
    return json_is_string(value) && string_starts_with(json_string_value(value), JSON_NUMBER_MARK);
}

/* As Python prints it. Empty for null, a list or an object. */
static Text text_of_value(const json_t *value) {
    if (json_is_boolean(value)) return text_of(json_is_true(value) ? "True" : "False");
    if (!json_is_string(value)) return text_of("");
    return text_after((Text){json_string_value(value), json_string_length(value)},
                      is_number_value(value) ? strlen(JSON_NUMBER_MARK) : 0);
}

static bool append(Buffer *buffer, Text text, Error *error) {
    return buffer_append(buffer, text.bytes, text.length, error);
}

/* networkx writes the tuple (0, 'a') as a list. jansson's values are nested no deeper than
 * NESTING_LIMIT. */
static bool append_id(Buffer *name, const json_t *id, bool is_member, Error *error) {
    Text quote = text_of(is_member && json_is_string(id) && !is_number_value(id) ? "'" : "");
    if (!json_is_array(id))
        return append(name, quote, error) && append(name, text_of_value(id), error) &&
               append(name, quote, error);
    bool ok = append(name, text_of("("), error);
    for (size_t at = 0; ok && at < json_array_size(id); at++)
        ok = append(name, text_of(at ? ", " : ""), error) &&
             append_id(name, json_array_get(id, at), true, error);
    return ok && append(name, text_of(json_array_size(id) == 1 ? ",)" : ")"), error);
}

static json_t *member_of(const json_t *object, const char *name, const char *other_name) {
    json_t *member = json_object_get(object, name);
    return member ? member : json_object_get(object, other_name);
}

/* Cytoscape puts everything under "data", and others the attributes under "attributes" or
 * "properties". */
static bool flatten(Reading *reading, json_t *item) {
    static const char *const holders[] = {"data", "attributes", "properties", "metadata"};
    bool ok = true;
    for (size_t at = 0; ok && at < sizeof holders / sizeof *holders; at++) {
        json_t *inner = json_incref(json_object_get(item, holders[at]));
        ok = !json_is_object(inner) || json_object_update_missing(item, inner) == 0;
        json_decref(inner);
    }
    return ok || FAIL(reading->error, ERROR_MEMORY, "%s: out of memory for jansson", reading->name);
}

static bool add_node_name(NodeLink *graph, Reading *reading, const json_t *item, Text position) {
    Error *error = reading->error;
    const json_t *id = json_is_object(item) ? member_of(item, "id", "key") : item;
    Buffer *name = &graph->keys[1];
    name->count = 0;
    if (!append_id(name, id, false, error)) return false;
    bool has_id = name->count > 0;
    Text label = has_id ? text_of("") : text_of_value(member_of(item, "name", "label"));
    if (count_max(name->count, label.length) > NAME_LIMIT)
        return PAST_LIMIT(reading,
                          "the name of a node is longer than the limit of %d bytes; shorten it",
                          NAME_LIMIT);
    return text_list_add(&graph->names, has_id ? text_in(name) : position, error) &&
           text_list_add(&graph->labels, label, error) &&
           (!has_id || dictionary_add(&graph->ids, text_in(name), &(uint32_t){0}, error));
}

static bool add_node(NodeLink *graph, Reading *reading, json_t *item) {
    char digits[NUMBER_DIGITS];
    Text position = text_of_number(text_list_count(&graph->names), digits);
    Buffer *key = &graph->keys[0];
    key->count = 0;
    if (!VECTOR_PUSH(key, reading->error, KEY_NODE) || !append(key, position, reading->error) ||
        !add_node_name(graph, reading, item, position) || !emit_vertex(reading, text_in(key)))
        return false;
    const char *name;
    json_t *value;
    json_object_foreach(item, name, value) {
        if (strcmp(name, "id") != 0 &&
            !emit_vertex_attribute(reading, text_in(key), text_of(name), text_of_value(value)))
            return false;
    }
    return true;
}

/* Leaves the key empty if the end is missing. d3 replaces an end by its node once it has laid the
 * graph out. */
static bool make_end_key(NodeLink *graph, Reading *reading, const json_t *end, Buffer *key) {
    if (json_is_object(end)) end = member_of(end, "id", "index");
    key->count = 0;
    if (!VECTOR_PUSH(key, reading->error, KEY_END) || !append_id(key, end, false, reading->error))
        return false;
    Text name = text_after(text_in(key), 1);
    uint64_t number;
    if (name.length == 0) key->count = 0;
    if (name.length == 0) return true;
    graph->positions = is_number_value(end) && parse_count(name, &number)
                           ? count_max(graph->positions, number + 1)
                           : UINT64_MAX;
    return graph->positions == UINT64_MAX ||
           dictionary_add(&graph->ends, name, &(uint32_t){0}, reading->error);
}

/* A link is an object, or a list of the two ends and perhaps a weight. */
static bool add_link(NodeLink *graph, Reading *reading, json_t *item) {
    bool is_list = json_is_array(item);
    if (!make_end_key(graph, reading,
                      is_list ? json_array_get(item, 0) : member_of(item, "source", "from"),
                      &graph->keys[0]) ||
        !make_end_key(graph, reading,
                      is_list ? json_array_get(item, 1) : member_of(item, "target", "to"),
                      &graph->keys[1]))
        return false;
    json_t *third = json_array_get(item, 2), *value;
    if (is_number_value(third) &&
        !edges_add_attribute(&graph->edges, reading, text_of("weight"), text_of_value(third)))
        return false;
    json_t *attributes = is_list ? third : item;
    const char *name;
    json_object_foreach(attributes, name, value) {
        if (text_of_value(value).length > 0 &&
            !place_among(text_of(name), "source target from to") &&
            !edges_add_attribute(&graph->edges, reading, text_of(name), text_of_value(value)))
            return false;
    }
    return edges_add(&graph->edges, reading, text_in(&graph->keys[0]), text_in(&graph->keys[1]));
}

static bool add_item(Reading *reading, JsonList list, json_t *item) {
    if (!flatten(reading, item)) return false;
    bool is_link =
        list == LIST_LINKS || (list == LIST_ELEMENTS && json_object_get(item, "source") &&
                               json_object_get(item, "target"));
    return (is_link ? add_link : add_node)(reading->state, reading, item);
}

static bool parse_node_link(Reading *reading, const Chunk *chunk) {
    NodeLink *graph = reading->state;
    hold_graph(&graph->held, reading);
    return json_items_parse(&graph->items, reading, chunk->text, add_item);
}

static bool finish_node_link(Reading *reading) {
    NodeLink *graph = reading->state;
    if (!json_items_finish(&graph->items, reading) || !edges_finish(&graph->edges, reading))
        return false;
    for (uint32_t end = 0;
         graph->positions <= text_list_count(&graph->names) && end < dictionary_count(&graph->ends);
         end++)
        graph->by_position |=
            dictionary_find(&graph->ids, text_list_get(&graph->ends.texts, end)) == NO_INDEX;
    size_t length = strlen(reading->tally.description);
    if (graph->by_position)
        snprintf(reading->tally.description + length, DESCRIPTION_SIZE - length,
                 "; ends given by position");
    return true;
}

/* Where links call nodes without an id by name, so are those named. */
static bool name_vertex(Reading *reading, Text *key) {
    const NodeLink *graph = reading->state;
    bool is_position = *key->bytes == KEY_NODE || graph->by_position;
    uint64_t position;
    *key = text_after(*key, 1);
    if (!is_position || !parse_count(*key, &position)) return true;
    Text label = text_list_get(&graph->labels, position);
    *key = graph->positions == UINT64_MAX && label.length > 0
               ? label
               : text_list_get(&graph->names, position);
    return true;
}

static bool flush_node_link(Reading *reading, bool *more) {
    return replay_graph(&((NodeLink *)reading->state)->held, reading, name_vertex, more);
}

static void release_node_link(void *state) {
    NodeLink *graph = state;
    json_items_free(&graph->items);
    held_graph_free(&graph->held);
    edges_free(&graph->edges);
    text_list_free(&graph->names);
    text_list_free(&graph->labels);
    dictionary_free(&graph->ids);
    dictionary_free(&graph->ends);
    VECTOR_FREE(&graph->keys[0]);
    VECTOR_FREE(&graph->keys[1]);
}

const Parser *json_parser(void) {
    static const Parser parser = {sizeof(NodeLink), parse_node_link, finish_node_link,
                                  release_node_link, flush_node_link};
    return &parser;
}

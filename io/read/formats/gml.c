/* Parses GML: keys, each followed by a number, a string or a list in brackets. Only the plain
 * values of graph [ node [ ] edge [ ] ] count. A vertex is named by its label, as networkx names
 * it. */
#include "io/read/formats/attributed.h"
#include "io/read/formats/formats.h"
#include "io/read/formats/held_graph.h"

#include <utf8proc.h>

typedef enum { ITEM_OTHER, ITEM_VERTEX, ITEM_EDGE } Item;

typedef struct {
    HeldGraph held;
    LabelledVertices vertices;
    AttributedEdges edges;
    Buffer key;     /* that waits for its value; empty if none does */
    Buffer string;  /* that is being read, and may go on from the line before */
    TextList pairs; /* of the open item: keys and values in turn */
    Item item;
    size_t depth;
    bool in_string, in_graph, has_graph;
} Gml;

/* The character that &name; stands for, or 0. */
static int32_t entity_code(Text name) {
    /* U+00C0 to U+00FF */
    static const char letters[] = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave "
                                  "Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
                                  "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave "
                                  "Uacute Ucirc Uuml Yacute THORN szlig "
                                  "agrave aacute acirc atilde auml aring aelig ccedil egrave "
                                  "eacute ecirc euml igrave iacute icirc iuml "
                                  "eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave "
                                  "uacute ucirc uuml yacute thorn yuml";
    size_t place = place_among(name, "amp quot lt gt apos");
    if (place > 0) return "&\"<>'"[place - 1];
    if (text_opens_with(name, "#")) {
        bool is_hex = starts_with_word(name, "#x");
        char *end;
        long code = strtol(name.bytes + 1 + is_hex, &end, is_hex ? 16 : 10);
        return end == text_end(name) && code > 0 && code <= 0x10FFFF &&
                       utf8proc_codepoint_valid((int32_t)code)
                   ? (int32_t)code
                   : 0;
    }
    Text rest = text_of(letters);
    for (int32_t code = 0xC0; rest.length > 0; code++)
        if (text_equal(take_word(&rest), name)) return code;
    return 0;
}

/* In place, since a character is shorter than its entity. */
static void expand_entities(Buffer *string) {
    enum { LONGEST = 10 };
    Text rest = text_in(string);
    for (string->count = 0; rest.length > 0;) {
        const char *end = *rest.bytes == '&'
                              ? text_find((Text){rest.bytes, count_min(rest.length, LONGEST)}, ';')
                              : NULL;
        int32_t code = end ? entity_code(text_between(rest.bytes + 1, end)) : 0;
        if (code)
            string->count += (size_t)utf8proc_encode_char(code, string->items + string->count);
        else
            string->items[string->count++] = (unsigned char)*rest.bytes;
        rest = text_between(code ? end + 1 : rest.bytes + 1, text_end(rest));
    }
}

static Text value_of(const Gml *gml, const char *key) {
    for (size_t at = 0; at < text_list_count(&gml->pairs); at += 2)
        if (is_word(text_list_get(&gml->pairs, at), key)) return text_list_get(&gml->pairs, at + 1);
    return text_of("");
}

static bool close_item(Reading *reading) {
    Gml *gml = reading->state;
    bool is_vertex = gml->item == ITEM_VERTEX;
    Text id = value_of(gml, "id");
    if (is_vertex && !declare_vertex(&gml->vertices, reading, id, value_of(gml, "label")))
        return false;
    for (size_t at = 0; at < text_list_count(&gml->pairs); at += 2) {
        Text key = text_list_get(&gml->pairs, at), value = text_list_get(&gml->pairs, at + 1);
        if (place_among(key, is_vertex ? "id label" : "source target")) continue;
        if (is_vertex ? !emit_vertex_attribute(reading, id, key, value)
                      : !edges_add_attribute(&gml->edges, reading, key, value))
            return false;
    }
    return is_vertex ||
           edges_add(&gml->edges, reading, value_of(gml, "source"), value_of(gml, "target"));
}

static bool take_value(Reading *reading, Text value) {
    Gml *gml = reading->state;
    Text key = text_in(&gml->key);
    gml->key.count = 0;
    if (gml->pairs.bytes.count > LINE_LIMIT)
        return PAST_LIMIT(
            reading, "a node or an edge is longer than the limit of %d MiB; close its brackets",
            LINE_LIMIT >> 20);
    return gml->depth != 2 || gml->item == ITEM_OTHER ||
           (text_list_add(&gml->pairs, key, reading->error) &&
            text_list_add(&gml->pairs, value, reading->error));
}

static bool open_list(Reading *reading) {
    Gml *gml = reading->state;
    Text key = text_in(&gml->key);
    gml->key.count = 0;
    if (gml->depth == 0) {
        gml->in_graph = is_word(key, "graph");
        if (gml->in_graph && gml->has_graph)
            return BAD_FILE(reading, "a second graph begins; give each graph a file of its own");
        gml->has_graph |= gml->in_graph;
    } else if (gml->depth == 1) {
        gml->item = gml->in_graph ? (Item)place_among(key, "node edge") : ITEM_OTHER;
        text_list_clear(&gml->pairs);
    }
    return ++gml->depth <= NESTING_LIMIT ||
           PAST_LIMIT(reading, "lists are nested deeper than the limit of %d; flatten them",
                      NESTING_LIMIT);
}

static bool continue_string(Reading *reading, Text *rest) {
    Gml *gml = reading->state;
    const char *close = text_find(*rest, '"');
    Text part = close ? text_between(rest->bytes, close) : *rest;
    *rest = text_after(*rest, part.length + (close != NULL));
    if (!check_line_length(reading, gml->string.count) ||
        !buffer_append(&gml->string, part.bytes, part.length, reading->error))
        return false;
    if (!close) return buffer_append(&gml->string, " ", 1, reading->error);
    gml->in_string = false;
    expand_entities(&gml->string);
    return take_value(reading, text_in(&gml->string));
}

static bool take_token(Reading *reading, Text *rest) {
    Gml *gml = reading->state;
    Text token = {rest->bytes, 1};
    while (!text_opens_with(token, "[]\"") && token.length < rest->length &&
           !is_one_of(rest->bytes[token.length], " \t[]\""))
        token.length++;
    *rest = text_after(*rest, token.length);
    bool wants_key = gml->key.count == 0;
    if (wants_key && (is_letter(*token.bytes) || *token.bytes == '_'))
        return buffer_append(&gml->key, token.bytes, token.length, reading->error);
    if (wants_key != (*token.bytes == ']') || (wants_key && gml->depth == 0))
        return BAD_FILE(reading, "bad GML: expected a %s at '%s'; correct the file",
                        wants_key ? "key" : "value", EXCERPT(token));
    if (*token.bytes == ']')
        return --gml->depth != 1 || gml->item == ITEM_OTHER || close_item(reading);
    if (*token.bytes == '[') return open_list(reading);
    if (*token.bytes != '"') return take_value(reading, token);
    gml->in_string = true;
    gml->string.count = 0;
    return true;
}

static bool parse_line(Reading *reading, Text line) {
    Gml *gml = reading->state;
    for (;;) {
        if (gml->in_string && !continue_string(reading, &line)) return false;
        while (text_opens_with(line, " \t"))
            line = text_after(line, 1);
        if (line.length == 0 || *line.bytes == '#') return true;
        if (!take_token(reading, &line)) return false;
    }
}

static bool parse_gml(Reading *reading, const Chunk *chunk) {
    hold_graph(&((Gml *)reading->state)->held, reading);
    return parse_lines(reading, chunk, parse_line);
}

static bool finish_gml(Reading *reading) {
    Gml *gml = reading->state;
    if (gml->depth > 0 || gml->in_string || gml->key.count > 0)
        return BAD_FILE(reading,
                        "the file is truncated: it ends inside a list; fetch or write it again");
    if (!gml->has_graph)
        return BAD_FILE(reading, "the file has no 'graph ['; name its format with --input-format");
    if (!edges_finish(&gml->edges, reading)) return false;
    describe_naming(&gml->vertices, reading);
    return true;
}

static bool name_vertex(Reading *reading, Text *id) {
    return name_by_label(&((Gml *)reading->state)->vertices, reading, id);
}

static bool flush_gml(Reading *reading, bool *more) {
    return replay_graph(&((Gml *)reading->state)->held, reading, name_vertex, more);
}

static void release_gml(void *state) {
    Gml *gml = state;
    held_graph_free(&gml->held);
    labelled_vertices_free(&gml->vertices);
    edges_free(&gml->edges);
    VECTOR_FREE(&gml->key);
    VECTOR_FREE(&gml->string);
    text_list_free(&gml->pairs);
}

const Parser *gml_parser(void) {
    static const Parser parser = {sizeof(Gml), parse_gml, finish_gml, release_gml, flush_gml};
    return &parser;
}

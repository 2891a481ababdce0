/* Parses GraphML and GEXF as they stream past. Both have <node id> and <edge source target>, and
 * differ in how they write attributes. A vertex is named by its id, as networkx names it. Nested
 * graphs are flattened. */
#include "io/read/formats/declared_keys.h"
#include "io/read/formats/formats.h"
#include "io/read/formats/xml.h"

typedef struct {
    Xml *xml;
    AttributedEdges edges;
    DeclaredKeys vertex_keys, edge_keys;
    TextList vertices; /* the <node> elements that are open, the innermost last */
    TextList ends;     /* of the <edge> that is open, if one is */
    Buffer key;        /* GraphML: of the <data> that is open */
    size_t data_depth; /* GraphML: the elements that are open from <data> on */
    bool declares_for_edges, has_graph;
} XmlGraph;

static bool is_in_edge(const XmlGraph *graph) {
    return text_list_count(&graph->ends) > 0;
}

/* For the edge or the vertex that is open. Those of the graph itself are dropped. */
static bool add_attribute(Reading *reading, Text key, Text value) {
    XmlGraph *graph = reading->state;
    size_t open = text_list_count(&graph->vertices);
    if (is_in_edge(graph)) return edges_add_attribute(&graph->edges, reading, key, value);
    return open == 0 ||
           emit_vertex_attribute(reading, text_list_get(&graph->vertices, open - 1), key, value);
}

static bool add_declared_attribute(Reading *reading, Text id, Text value) {
    const XmlGraph *graph = reading->state;
    return add_attribute(
        reading, keys_name(is_in_edge(graph) ? &graph->edge_keys : &graph->vertex_keys, id), value);
}

static bool open_structure(Reading *reading, Text name, const char **attributes) {
    XmlGraph *graph = reading->state;
    Error *error = reading->error;
    if (!place_among(name, "graph node edge")) return true;
    if (is_in_edge(graph))
        return BAD_FILE(reading, "an edge holds <%s>; move it out", EXCERPT(name));
    if (is_word(name, "node")) {
        Text id = xml_attribute(attributes, "id");
        return emit_vertex(reading, id) && text_list_add(&graph->vertices, id, error);
    }
    if (is_word(name, "edge"))
        return text_list_add(&graph->ends, xml_attribute(attributes, "source"), error) &&
               text_list_add(&graph->ends, xml_attribute(attributes, "target"), error) &&
               keys_apply_defaults(&graph->edge_keys, &graph->edges, reading);
    if (text_list_count(&graph->vertices) > 0) return true;
    if (graph->has_graph)
        return BAD_FILE(reading, "a second graph begins; give each graph a file of its own");
    graph->has_graph = true;
    return true;
}

static bool close_structure(Reading *reading, Text name, Text content) {
    XmlGraph *graph = reading->state;
    TextList *vertices = &graph->vertices;
    if (is_word(name, "default") && graph->declares_for_edges)
        return keys_set_default(&graph->edge_keys, reading, content);
    if (is_word(name, "node")) {
        vertices->bytes.count -= text_list_get(vertices, text_list_count(vertices) - 1).length;
        vertices->ends.count--;
    }
    if (!is_word(name, "edge")) return true;
    bool ok = edges_add(&graph->edges, reading, text_list_get(&graph->ends, 0),
                        text_list_get(&graph->ends, 1));
    text_list_clear(&graph->ends);
    return ok;
}

static bool declare_graphml_key(Reading *reading, const char **attributes) {
    XmlGraph *graph = reading->state;
    Text id = xml_attribute(attributes, "id"), name = xml_attribute(attributes, "attr.name"),
         domain = xml_attribute(attributes, "for");
    bool is_for_all = domain.length == 0 || is_word(domain, "all");
    graph->declares_for_edges = is_for_all || is_word(domain, "edge");
    return (!graph->declares_for_edges || keys_declare(&graph->edge_keys, reading, id, name)) &&
           (!(is_for_all || is_word(domain, "node")) ||
            keys_declare(&graph->vertex_keys, reading, id, name));
}

static bool open_graphml(Reading *reading, Text name, const char **attributes) {
    XmlGraph *graph = reading->state;
    if (graph->data_depth > 0 || is_word(name, "data")) {
        if (graph->data_depth++ > 0) return true;
        Text key = xml_attribute(attributes, "key");
        graph->key.count = 0;
        return buffer_append(&graph->key, key.bytes, key.length, reading->error);
    }
    if (is_word(name, "key")) return declare_graphml_key(reading, attributes);
    if (is_word(name, "hyperedge"))
        return BAD_FILE(
            reading,
            "a hyperedge is no edge; replace it by a vertex with an edge to each of its ends");
    if (is_word(name, "locator"))
        return BAD_FILE(reading, "a locator points to another file, which stein never opens; write "
                                 "the graph in its place");
    return open_structure(reading, name, attributes);
}

/* yEd keeps the label inside its own elements, in <y:NodeLabel>. */
static bool close_graphml(Reading *reading, Text name, Text content) {
    XmlGraph *graph = reading->state;
    if (graph->data_depth == 0) return close_structure(reading, name, content);
    if (--graph->data_depth == 0)
        return add_declared_attribute(reading, text_in(&graph->key), content);
    return !place_among(name, "nodelabel edgelabel") ||
           add_attribute(reading, text_of("label"), content);
}

static bool open_gexf(Reading *reading, Text name, const char **attributes) {
    XmlGraph *graph = reading->state;
    if (is_word(name, "attributes"))
        graph->declares_for_edges = is_word(xml_attribute(attributes, "class"), "edge");
    if (is_word(name, "attribute"))
        return keys_declare(graph->declares_for_edges ? &graph->edge_keys : &graph->vertex_keys,
                            reading, xml_attribute(attributes, "id"),
                            xml_attribute(attributes, "title"));
    if (is_word(name, "attvalue")) {
        Text id = xml_attribute(attributes, "for"); /* GEXF 1.0 calls it "id" */
        return add_declared_attribute(reading, id.length ? id : xml_attribute(attributes, "id"),
                                      xml_attribute(attributes, "value"));
    }
    if (!open_structure(reading, name, attributes)) return false;
    for (; *attributes && place_among(name, "node edge"); attributes += 2)
        if (place_among(text_of(attributes[0]), "label weight") &&
            !add_attribute(reading, text_of(attributes[0]), text_of(attributes[1])))
            return false;
    return true;
}

static const XmlHandlers *handlers_of(const Reading *reading) {
    static const XmlHandlers graphml = {open_graphml, close_graphml},
                             gexf = {open_gexf, close_structure};
    return reading->dialect->format == FORMAT_GRAPHML ? &graphml : &gexf;
}

static bool parse_xml_graph(Reading *reading, const Chunk *chunk) {
    return xml_parse(&((XmlGraph *)reading->state)->xml, reading, handlers_of(reading),
                     chunk->text);
}

static bool finish_xml_graph(Reading *reading) {
    XmlGraph *graph = reading->state;
    return xml_finish(&graph->xml, reading, handlers_of(reading)) &&
           (graph->has_graph ||
            BAD_FILE(reading, "the file has no <graph>; name its format with --input-format")) &&
           edges_finish(&graph->edges, reading);
}

static void release_xml_graph(void *state) {
    XmlGraph *graph = state;
    xml_free(graph->xml);
    edges_free(&graph->edges);
    keys_free(&graph->vertex_keys);
    keys_free(&graph->edge_keys);
    text_list_free(&graph->vertices);
    text_list_free(&graph->ends);
    VECTOR_FREE(&graph->key);
}

const Parser *xml_graph_parser(void) {
    static const Parser parser = {.state_size = sizeof(XmlGraph),
                                  .parse = parse_xml_graph,
                                  .finish = finish_xml_graph,
                                  .release = release_xml_graph};
    return &parser;
}

#include "io/read/sniff/documents.h"

#include "io/read/sniff/columns.h"

/* In the order of DOCUMENT_FORMATS. */
typedef enum {
    KIND_NONE,
    KIND_GRAPHML,
    KIND_GEXF,
    KIND_GML,
    KIND_PAJEK,
    KIND_JSON,
    KIND_RDF_XML
} Kind;

static Text after_space(Text text) {
    while (text_opens_with(text, " \t\r\n"))
        text = text_after(text, 1);
    return text;
}

static Text after_text(Text text, const char *end) {
    const char *found = memmem(text.bytes, text.length, end, strlen(end));
    return text_between(found ? found + strlen(end) : text_end(text), text_end(text));
}

static Text local_element_name(Text tag) {
    Text name = {tag.bytes, 0};
    while (name.length < tag.length && !is_one_of(tag.bytes[name.length], " \t\r\n>["))
        name.length++;
    name.length -= text_closes_with(name, "/");
    const char *colon = text_find(name, ':');
    return colon ? text_between(colon + 1, text_end(name)) : name;
}

/* The root's name without its prefix; empty unless the text is surely XML. <a> could also open a
 * triple. */
static Text xml_root(Text head) {
    bool has_prolog = false;
    for (head = after_space(head); starts_with_word(head, "<?") || starts_with_word(head, "<!--");
         has_prolog = true)
        head = after_space(after_text(head, head.bytes[1] == '?' ? "?>" : "-->"));
    if (starts_with_word(head, "<!doctype")) {
        Text name = local_element_name(after_space(text_after(head, strlen("<!doctype"))));
        return is_word(name, "owl") ? text_of("rdf") : name;
    }
    if (!text_opens_with(head, "<")) return text_of(has_prolog ? "unknown" : "");
    Text name = local_element_name(text_after(head, 1));
    bool is_known = place_among(name, "graphml gexf html") || starts_with_word(head, "<rdf:rdf");
    return has_prolog || is_known ||
                   starts_with_word(after_space(text_between(text_end(name), text_end(head))),
                                    "xmlns")
               ? name
               : text_of("");
}

/* Turtle may open with "[ <p>" and TriG with "{ <a>", but neither with a quote. */
static bool opens_json(Text head) {
    head = after_space(head);
    Text next = after_space(text_after(head, head.length > 0));
    if (text_opens_with(head, "{"))
        return text_opens_with(next, "\"") ||
               (text_opens_with(next, "}") && after_space(text_after(next, 1)).length == 0);
    return text_opens_with(head, "[") && text_opens_with(next, "[{");
}

bool opens_document(Text head) {
    return opens_json(head) || xml_root(head).length > 0;
}

/* GML has some pairs of a key and a value, and then "graph [". */
static bool opens_gml(Text head) {
    Text line;
    for (size_t lines = 0; lines < 8 && take_content(&head, "#", &line, &(uint64_t){0}); lines++) {
        Text rest = text_between(line.bytes, text_end(head));
        if (starts_with_word(rest, "graph"))
            return text_opens_with(after_space(text_after(rest, strlen("graph"))), "[");
        bool is_creator = starts_with_word(line, "creator");
        if (!place_among(take_word(&line), "creator version comment")) return false;
        if (is_creator && text_opens_with(text_trim(line), "\"") && text_holds(line, "graph ["))
            return true;
    }
    return false;
}

static Kind kind_of(Text head) {
    size_t root = place_among(xml_root(head), "graphml gexf rdf");
    if (root > 0) return root == 1 ? KIND_GRAPHML : root == 2 ? KIND_GEXF : KIND_RDF_XML;
    if (opens_json(head)) return KIND_JSON;
    if (opens_gml(head)) return KIND_GML;
    Text line;
    bool is_pajek = take_content(&head, "%#", &line, &(uint64_t){0}) &&
                    place_among(take_word(&line), "*vertices *network");
    return is_pajek ? KIND_PAJEK : KIND_NONE;
}

static UnreadFormat find_unread_json(Text head) {
    bool has_links = text_holds(head, "\"links\"") || text_holds(head, "\"edges\"") ||
                     text_holds(head, "\"nodes\"");
    if (!has_links && (text_holds(head, "\"@context\"") || text_holds(head, "\"@graph\"") ||
                       text_holds(head, "\"@id\"")))
        return UNREAD_JSON_LD;
    return text_opens_with(after_space(head), "[") ? UNREAD_JSON_RECORDS : UNREAD_NONE;
}

/* As ["a", "b", 2] and [1, 2] are. */
static bool is_json_array(Text line) {
    return text_opens_with(line, "[") && text_opens_with(text_after(line, 1), "\"0123456789") &&
           text_find(line, ',') && find_closing_bracket(line) == text_end(line) - 1;
}

/* Of networkx's formats that have dictionaries, only this one opens with a command line and a date.
 */
static bool is_multiline_adjacency(Text head) {
    Text rest = head, line;
    return text_opens_with(rest, "#") && take_line(&rest, &line) &&
           starts_with_word(rest, "# gmt ") && text_find(rest, '{') &&
           take_content(&rest, "#", &line, &(uint64_t){0}) && !text_find(line, '{');
}

UnreadFormat find_unread_document(Text head) {
    if (opens_json(head)) return find_unread_json(head);
    if (kind_of(head) != KIND_NONE) return UNREAD_NONE;
    Text root = xml_root(head), line;
    if (root.length > 0)
        return is_word(root, "html")       ? UNREAD_HTML
               : is_word(root, "ontology") ? UNREAD_OWL_XML
                                           : UNREAD_XML;
    if (is_multiline_adjacency(head)) return UNREAD_MULTILINE_LISTS;
    if (!take_content(&head, "#%/", &line, &(uint64_t){0})) return UNREAD_NONE;
    if (is_json_array(line)) return UNREAD_JSON_LINES;
    bool dot = place_among(take_word(&line), "digraph graph strict") && text_find(line, '{') &&
               (text_closes_with(line, "{") || text_find(line, '-')) && !text_find(line, ':') &&
               !text_find(line, '<');
    return dot ? UNREAD_DOT : UNREAD_NONE;
}

bool looks_like_document(const Sniffer *sniffer) {
    return kind_of(sniffer->head) != KIND_NONE;
}

/* The ends are fixed, so --columns can only choose among the attributes. */
static bool check_columns(Sniffer *sniffer) {
    Text names[COLUMN_ROLES];
    if (!sniffer->options->columns || sniffer->dialect->format == FORMAT_RDF_XML) return true;
    split_columns_option(sniffer->options->columns, names);
    return (place_among(names[0], "1 source") && place_among(names[1], "2 target")) ||
           FAIL(sniffer->error, ERROR_INPUT,
                "%s: this is %s, so --columns can only be 1,2 and then the attributes that are the "
                "weight and the relation",
                sniffer->name, sniffer->dialect->description);
}

bool sniff_document(Sniffer *sniffer) {
    static const struct {
        Format format;
        const char *name;
    } kinds[] = {[KIND_GRAPHML] = {FORMAT_GRAPHML, "GraphML"},
                 [KIND_GEXF] = {FORMAT_GEXF, "GEXF"},
                 [KIND_GML] = {FORMAT_GML, "GML"},
                 [KIND_PAJEK] = {FORMAT_PAJEK, "a Pajek network"},
                 [KIND_JSON] = {FORMAT_JSON, "node-link JSON"},
                 [KIND_RDF_XML] = {FORMAT_RDF_XML, "RDF in RDF/XML"}};
    Kind kind = (Kind)place_among(option_text(sniffer->options->format), DOCUMENT_FORMATS);
    if (kind == KIND_NONE) kind = kind_of(sniffer->head);
    sniffer->dialect->format = kinds[kind].format;
    sniffer->dialect->columns.weight = kind == KIND_RDF_XML ? NO_COLUMN : 2;
    sniffer->dialect->optional_weight = true;
    describe(sniffer, "%s", kinds[kind].name);
    return check_columns(sniffer);
}

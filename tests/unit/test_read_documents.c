#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#define GRAPHML(keys, body) "<graphml>" keys "<graph>\n" body "</graph></graphml>"
#define KEY(id, domain, name, inside)                                                              \
    "<key id='" id "' for='" domain "' attr.name='" name "'>" inside "</key>"
#define DATA(key, value) "<data key='" key "'>" value "</data>"
#define EDGE(data) "<edge source='a' target='b'>" data "</edge>\n"

static void graphml(void) {
    static const ReadCase cases[] = {
        {GRAPHML(KEY("w", "edge", "weight", "<default>4</default>") KEY("n", "node", "name", ""),
                 "<node id='a'>" DATA("n", "A &amp; Co") "</node>" EDGE(DATA("w", " 1.50 "))
                     EDGE("")),
         .items = "a|b|15e-1; a|b|4; label1 a|A & Co; vertex a", .note = "attribute 'weight'"},
        {GRAPHML("", "<node id='g'><graph><node id='a'><data "
                     "key='y'><y:NodeLabel>Ann<y:Model/></y:NodeLabel></data></node></graph>" DATA(
                         "kind", "group") "</node>"),
         .items = "label a|Ann; text g|group; vertex a; vertex g"},
        {"<?xml version='1.0' encoding='windows-1251'?>" GRAPHML("", "<node id='\xC0'/>"),
         .items = "vertex А"},
        {GRAPHML("", EDGE(DATA("year", "1999") DATA("type", "cites"))), .items = "a|b|1|cites"},
        {GRAPHML("", EDGE(DATA("score", "0.5"))), .refusal = "run again with --weights confidence"},
        {GRAPHML("", EDGE(DATA("score", "0.5"))), .options.weights = "strength", .items = "a|b|2"},
        {GRAPHML("", EDGE(DATA("km", "3") DATA("lanes", "2"))),
         .refusal = "run again with --columns 1,2,km"},
        {GRAPHML("", EDGE(DATA("km", "3") DATA("lanes", "2"))), .options.columns = "1,2,km",
         .items = "a|b|3"},
        {GRAPHML("", EDGE(DATA("km", "3"))), .options.columns = "1,2", .items = "a|b"},
        {GRAPHML("", EDGE(DATA("km", "3"))), .options.columns = "1,2,mi",
         .refusal = "attributes are km"},
        {GRAPHML("", EDGE(DATA("weight", "3")) EDGE(DATA("weight", "-3"))),
         .refusal = "input:3: the weight '-3'"},
        {GRAPHML("", "<edge source='a'/>"), .refusal = "input:2: an edge has no target"},
        {GRAPHML("", "<hyperedge/>"), .refusal = "hyperedge"},
        {GRAPHML("", "</graph><graph>"), .refusal = "second graph"},
        {GRAPHML("", "<node id='a'>"), .refusal = "input:2: bad XML"},
        {"<graphml><graph>" EDGE(""), .refusal = "truncated"}};
    CHECK_READ_CASES(cases);
}

static void gexf(void) {
    static const ReadCase cases[] = {
        {"<gexf><graph><attributes class='edge'><attribute id='0' title='length'/></attributes>"
         "<attributes class='node'><attribute id='0' title='town'/></attributes>"
         "<nodes><node id='1' label='Ann'><attvalues><attvalue for='0' "
         "value='Ulm'/></attvalues></node></nodes>"
         "<edges><edge id='9' source='1' target='2' type='directed'><attvalues><attvalue for='0' "
         "value='7'/></attvalues></edge></edges></graph></gexf>",
         .items = "1|2|7; label 1|Ann; text 1|Ulm; vertex 1"},
        {"<gexf><graph><edge source='1' target='2' weight='2.5'/><edge source='2' "
         "target='3'/></graph></gexf>",
         .items = "1|2|25e-1; 2|3", .note = "1 edge without the weight"}};
    CHECK_READ_CASES(cases);
}

static void gml(void) {
    static const ReadCase cases[] = {
        {"Creator \"x\"\ngraph\n[ # note\nedge [ source 1 target 2 value 3 graphics [ width 9 ] ]\n"
         "node [ id 1 label \"M&uuml;ller &#34;&x;\" ] node [id 2 label \"two\nlines\"]]",
         .items = "Müller \"&x;|two lines|3; vertex Müller \"&x;; vertex two lines"},
        {"graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] edge [ source 1 target 2 ] ]",
         .items = "1|2; label 1|a; label 2|a; vertex 1; vertex 2", .note = "by their ids"},
        {"graph [ node [ id 1 ]\nnode [ id 1 ] ]",
         .refusal = "input:2: vertex '1' is declared twice"},
        {"graph [ node [ id 1 label 2 ] edge [ source 1 target 2 ] ]",
         .refusal = "id of no vertex"},
        {"graph [ node [ id ] ]", .refusal = "expected a value"},
        {"graph [ node [ id 1 ]", .refusal = "truncated"},
        {"graph edge\nedge x\n", .items = "edge|x; graph|edge"}};
    CHECK_READ_CASES(cases);
}

static void pajek(void) {
    static const ReadCase cases[] = {
        {"% c\n*Network n\n*Vertices 3\n1 \"a b\" 0.1 0.2 box\n2 c\n*Arcs :1 \"likes\"\n1 2 1.5 c "
         "Blue\n*Edges\n2 03 c Red\n"
         "*Partition p\n*Vertices 3\n1\n1\n2\n",
         .items = "a b|c|15e-1|likes; c|3; vertex a b; vertex c"},
        {"*vertices 3\n*edgeslist\n1 2 3\n", .items = "1|2; 1|3"},
        {"*Vertices 2\n0 a\n7 b\n*Links\n0 7 [1-5]\n", .items = "a|b; vertex a; vertex b"},
        {"*Vertices 3 1\n*Matrix\n0 2\n", .items = "1|3|2"},
        {"*Vertices 2\n*Matrix\n0 2\n", .refusal = "truncated"},
        {"*Vertices 2\n1 a\n", .refusal = "truncated"},
        {"*Vertices 2\n*Edges\n1 3\n", .refusal = "input:3: vertex 3"},
        {"*Vertices 2\n*Edges\n1 2\n*Network m\n*Vertices 2\n", .refusal = "second network"}};
    CHECK_READ_CASES(cases);
}

#define JSON(nodes, links) "{\"nodes\": [" nodes "],\n\"links\": [" links "]}"
#define LINK(source, target, more) "{\"source\": " source ", \"target\": " target more "}"

static void node_link_json(void) {
    static const ReadCase cases[] = {
        {JSON("{\"id\": 1, \"name\": \"é\\\"]\"}, {\"id\": 0}",
              LINK("1", "0", ", \"weight\": 0.1234567890123456789")),
         .items = "1|0|1234567890123456789e-19; label1 1|é\"]; vertex 0; vertex 1"},
        {"{\"edges\": [" LINK("1", "0", "") "], \"graph\": {\"nodes\": [5]}, \"nodes\": [{\"id\": "
                                            "\"a\", \"x\": NaN}, {\"id\": \"b\"}]}",
         .items = "b|a; vertex a; vertex b", .note = "by position"},
        {JSON("{\"name\": \"a\"}, {}", LINK("0", "1", "")),
         .items = "0|1; label1 0|a; vertex 0; vertex 1"},
        {JSON("{\"name\": \"a\"}", LINK("\"a\"", "\"b\"", "")), .items = "a|b; vertex a"},
        {JSON("", LINK("[0, \"x\"]", "123456789012345678901234", ", \"weight\": null")),
         .items = "(0, 'x')|123456789012345678901234"},
        {"{\"elements\": {\"edges\": [{\"data\": " LINK("\"a\"", "\"b\"",
                                                        ", \"interaction\": \"pp\"") "}]}}",
         .items = "a|b|1|pp"},
        {JSON("\"a\"", "[\"a\", \"b\", 2]"), .items = "a|b|2; vertex a"},
        {JSON("", LINK("1", "2", ", \"weight\": NaN")), .refusal = "input:2: the weight 'NaN'"},
        {JSON("", "{\"source\" 1}"), .refusal = "input:2: bad JSON"},
        {"{\"links\": [" LINK("1", "2", ""), .refusal = "truncated"}};
    CHECK_READ_CASES(cases);
}

#define RDF(body)                                                                                  \
    "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='x:'>\n" body        \
    "</rdf:RDF>"
#define PREFIXES "prefix e|x:; prefix rdf|http://www.w3.org/1999/02/22-rdf-syntax-ns#; "

static void rdf_xml(void) {
    static const ReadCase cases[] = {
        {"<!DOCTYPE rdf:RDF [<!ENTITY e 'x:'>]>" RDF(
             "<e:Cat rdf:about='&e;a'><e:label xml:lang='de'>Kater</e:label><e:p "
             "rdf:resource='#b'/>"
             "<e:p rdf:nodeID='anon1'/><e:p rdf:parseType='Resource'/></e:Cat>"),
         .items = "label3 x:a|Kater; " PREFIXES
                  "text x:a|Cat; x:a|#b|1|x:p; x:a|_:anon1|1|x:p; x:a|_:anon_anon1|1|x:p"},
        {"<?xml version='1.0' encoding='ISO-8859-1'?>" RDF(
             "<rdf:Description rdf:about='a' e:p='caf\xE9'/>"),
         .options.base = "h://s/", .items = PREFIXES "text h://s/a|café"},
        {RDF("<e:A rdf:about='a' rdf:nodeID='b'/>"), .refusal = "input:2: bad RDF/XML"}};
    CHECK_READ_CASES(cases);
}

static void unread_formats_are_named_with_a_command(void) {
    static const ReadCase cases[] = {
        {"PAR1\025\004", .refusal = "Parquet, which stein does not read; convert it with: python3"},
        {"$HDT\1<http://purl.org/HDT/hdt#HDTv1>", .refusal = "hdt2rdf /"},
        {"{\n\"@context\": {}, \"@id\": \"x\"}", .refusal = "rdfpipe -i json-ld"},
        {"[\n{\"source\": 1, \"target\": 2}]", .refusal = "read_json"},
        {"{\"nodes\": [], \"adjacency\": []}", .refusal = "adjacency_graph"},
        {"{\"source\": 1}\n{\"source\": 2}\n", .refusal = "lines=True"},
        {"version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 9\n", .name = "it's",
         .refusal = "it'\\''s'"},
        {"<?xml version='1.0'?><Ontology/>", .refusal = "OWL/XML"},
        {"\n<!DOCTYPE html>\n<html>", .refusal = "HTML"},
        {"<?xml version='1.0'?><osm/>", .refusal = "XML other than"}};
    CHECK_READ_CASES(cases);
}

int main(void) {
    static const Test tests[] = {TEST(graphml),
                                 TEST(gexf),
                                 TEST(gml),
                                 TEST(pajek),
                                 TEST(node_link_json),
                                 TEST(rdf_xml),
                                 TEST(unread_formats_are_named_with_a_command)};
    return RUN_SUITE(tests);
}

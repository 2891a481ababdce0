/* Parses RDF/XML with raptor2, as it streams past. Each chunk goes through xml.h first, so raptor2
 * sees only text that is within the limits and has no external entity. */
#include "io/read/formats/formats.h"
#include "io/read/formats/xml.h"
#include "io/read/shared_library.h"

#include <raptor2.h>

/* clang-format off */
#define RAPTOR_FUNCTIONS(F) \
    F(raptor_new_world_internal) F(raptor_world_set_flag) F(raptor_world_set_log_handler) \
    F(raptor_world_set_generate_bnodeid_parameters) F(raptor_world_open) F(raptor_free_world) \
    F(raptor_new_parser) F(raptor_parser_set_option) F(raptor_parser_set_statement_handler) \
    F(raptor_parser_set_namespace_handler) F(raptor_parser_parse_start) \
    F(raptor_parser_parse_chunk) F(raptor_parser_parse_abort) F(raptor_parser_get_locator) \
    F(raptor_free_parser) F(raptor_new_uri) F(raptor_free_uri) F(raptor_uri_as_counted_string) \
    F(raptor_namespace_get_prefix) F(raptor_namespace_get_uri)
/* clang-format on */

/* raptor2 needs a base. Without --base it gets this one, which is cut off again. */
#define NO_BASE "stein://no-base/"
/* Opens the label of a blank node that has none. No label of XML can hold it. */
#define UNLABELLED "#"

enum { SUBJECT, PREDICATE, OBJECT, PLACES };

typedef struct {
    struct {
        RAPTOR_FUNCTIONS(FUNCTION_MEMBER)
    } raptor;
    raptor_world *world;
    raptor_parser *parser;
    Xml *guard;
    Reading *reading;
    Prefixes prefixes;
    Buffer names[PLACES];
    bool failed;
} RdfXml;

static void record_outcome(RdfXml *rdf, bool ok) {
    rdf->failed = !ok;
    if (!ok && rdf->parser) rdf->raptor.raptor_parser_parse_abort(rdf->parser);
}

static void move_to(RdfXml *rdf, const raptor_locator *place) {
    if (place && place->line > 0) rdf->reading->line = (uint64_t)place->line;
}

static Text text_of_iri(const RdfXml *rdf, raptor_uri *iri) {
    Text text = {0};
    text.bytes = (const char *)rdf->raptor.raptor_uri_as_counted_string(iri, &text.length);
    return text_starts_with(text, text_of(NO_BASE)) ? text_after(text, strlen(NO_BASE)) : text;
}

static bool text_of_term(RdfXml *rdf, const raptor_term *term, size_t place, Text *text) {
    Reading *reading = rdf->reading;
    if (term->type == RAPTOR_TERM_TYPE_LITERAL) {
        *text = (Text){(const char *)term->value.literal.string, term->value.literal.string_len};
        return true;
    }
    if (term->type == RAPTOR_TERM_TYPE_URI) {
        *text = text_of_iri(rdf, term->value.uri);
        if (text->length == 0) *text = document_name(reading);
    } else {
        Text label = {(const char *)term->value.blank.string, term->value.blank.string_len};
        bool is_anonymous = text_opens_with(label, UNLABELLED);
        rdf->names[place].count = 0;
        if (!name_blank_node(reading, text_after(label, is_anonymous), is_anonymous,
                             &rdf->names[place]))
            return false;
        *text = text_in(&rdf->names[place]);
    }
    return check_name_length(reading, *text);
}

static void on_statement(void *context, raptor_statement *triple) {
    RdfXml *rdf = context;
    if (rdf->failed || !triple->subject || !triple->predicate || !triple->object) return;
    move_to(rdf, rdf->raptor.raptor_parser_get_locator(rdf->parser));
    Statement statement = {.is_literal = triple->object->type == RAPTOR_TERM_TYPE_LITERAL,
                           .language = text_of("")};
    if (statement.is_literal && triple->object->value.literal.language)
        statement.language = text_of((const char *)triple->object->value.literal.language);
    bool named = text_of_term(rdf, triple->subject, SUBJECT, &statement.subject) &&
                 text_of_term(rdf, triple->predicate, PREDICATE, &statement.predicate) &&
                 text_of_term(rdf, triple->object, OBJECT, &statement.object);
    record_outcome(rdf, named ? emit_statement(rdf->reading, &rdf->prefixes, &statement)
                              : reading_recover(rdf->reading));
}

/* Some writers declare their namespaces again on every element; only a change is passed on. */
static void on_namespace(void *context, raptor_namespace *space) {
    RdfXml *rdf = context;
    Reading *reading = rdf->reading;
    const char *prefix = (const char *)rdf->raptor.raptor_namespace_get_prefix(space);
    raptor_uri *iri = rdf->raptor.raptor_namespace_get_uri(space);
    if (rdf->failed || !iri) return;
    Text name = text_of(prefix ? prefix : "");
    size_t known = text_list_count(&rdf->prefixes.texts);
    bool ok = prefixes_declare(&rdf->prefixes, name, text_of_iri(rdf, iri), reading->error);
    if (ok && text_list_count(&rdf->prefixes.texts) == known) return;
    if (reading->predicates->rules.count > 0) predicates_forget(reading->predicates);
    record_outcome(rdf, ok && reading->sink->prefix(reading->sink->context, name,
                                                    text_of_iri(rdf, iri), reading->error));
}

static void on_message(void *context, raptor_log_message *message) {
    RdfXml *rdf = context;
    if (rdf->failed || message->level < RAPTOR_LOG_LEVEL_ERROR) return;
    move_to(rdf, message->locator);
    record_outcome(rdf, BAD_FILE(rdf->reading, "bad RDF/XML: %s; correct the file",
                                 EXCERPT(text_of(message->text ? message->text : ""))));
}

static bool open_world(RdfXml *rdf) {
    rdf->world = rdf->raptor.raptor_new_world_internal(RAPTOR_VERSION);
    if (!rdf->world) return false;
    rdf->raptor.raptor_world_set_flag(rdf->world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    rdf->raptor.raptor_world_set_flag(rdf->world, RAPTOR_WORLD_FLAG_URI_INTERNING, 0);
    rdf->raptor.raptor_world_set_log_handler(rdf->world, rdf, on_message);
    rdf->raptor.raptor_world_set_generate_bnodeid_parameters(rdf->world, (char[]){UNLABELLED}, 1);
    return rdf->raptor.raptor_world_open(rdf->world) == 0;
}

static bool open_parser(RdfXml *rdf) {
    static const struct {
        raptor_option option;
        int value;
    } options[] = {{RAPTOR_OPTION_NO_NET, 1},
                   {RAPTOR_OPTION_NO_FILE, 1},
                   {RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, 0},
                   {RAPTOR_OPTION_CHECK_RDF_ID, 0} /* which would remember every id */};
    rdf->parser = rdf->raptor.raptor_new_parser(rdf->world, "rdfxml");
    if (!rdf->parser) return false;
    for (size_t at = 0; at < sizeof options / sizeof *options; at++)
        rdf->raptor.raptor_parser_set_option(rdf->parser, options[at].option, NULL,
                                             options[at].value);
    rdf->raptor.raptor_parser_set_statement_handler(rdf->parser, rdf, on_statement);
    rdf->raptor.raptor_parser_set_namespace_handler(rdf->parser, rdf, on_namespace);
    raptor_uri *base = rdf->raptor.raptor_new_uri(rdf->world, rdf->names[SUBJECT].items);
    bool ok = base && rdf->raptor.raptor_parser_parse_start(rdf->parser, base) == 0;
    if (base) rdf->raptor.raptor_free_uri(base);
    return ok;
}

static bool start(RdfXml *rdf, Reading *reading) {
    Text base =
        iri_without_brackets(text_of(reading->options->base ? reading->options->base : NO_BASE));
    if (!load_functions(reading->name, LIBRARY_DIRECTORY, "libraptor2.so.0",
                        RAPTOR_FUNCTIONS(FUNCTION_NAME), &rdf->raptor, reading->error) ||
        !buffer_append(&rdf->names[SUBJECT], base.bytes, base.length, reading->error) ||
        !buffer_append(&rdf->names[SUBJECT], "", 1, reading->error))
        return false;
    return (open_world(rdf) && open_parser(rdf)) ||
           FAIL(reading->error, ERROR_MEMORY, "%s: out of memory for raptor2", reading->name);
}

static bool feed(RdfXml *rdf, Reading *reading, Text chunk, bool is_last) {
    rdf->reading = reading;
    if (!rdf->parser && !start(rdf, reading)) return false;
    int fault = rdf->raptor.raptor_parser_parse_chunk(
        rdf->parser, (const unsigned char *)chunk.bytes, chunk.length, is_last);
    return !rdf->failed && (!fault || BAD_FILE(reading, "bad RDF/XML; correct the file"));
}

static const XmlHandlers NO_HANDLERS = {0};

static bool parse_rdf_xml(Reading *reading, const Chunk *chunk) {
    RdfXml *rdf = reading->state;
    return xml_parse(&rdf->guard, reading, &NO_HANDLERS, chunk->text) &&
           feed(rdf, reading, chunk->text, false);
}

static bool finish_rdf_xml(Reading *reading) {
    RdfXml *rdf = reading->state;
    return xml_finish(&rdf->guard, reading, &NO_HANDLERS) && feed(rdf, reading, text_of(""), true);
}

static void release_rdf_xml(void *state) {
    RdfXml *rdf = state;
    rdf->failed = true; /* no callback may touch the reading now */
    if (rdf->parser) rdf->raptor.raptor_free_parser(rdf->parser);
    if (rdf->world) rdf->raptor.raptor_free_world(rdf->world);
    xml_free(rdf->guard);
    prefixes_free(&rdf->prefixes);
    for (size_t place = 0; place < PLACES; place++)
        VECTOR_FREE(&rdf->names[place]);
}

const Parser *rdf_xml_parser(void) {
    static const Parser parser = {.state_size = sizeof(RdfXml),
                                  .parse = parse_rdf_xml,
                                  .finish = finish_rdf_xml,
                                  .release = release_rdf_xml};
    return &parser;
}

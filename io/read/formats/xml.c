#include "io/read/formats/xml.h"

#include "io/read/shared_library.h"

#include <expat.h>

/* clang-format off */
#define EXPAT_FUNCTIONS(F) \
    F(XML_ParserCreate) F(XML_ParserFree) F(XML_Parse) F(XML_StopParser) F(XML_SetUserData) \
    F(XML_SetElementHandler) F(XML_SetCharacterDataHandler) F(XML_SetEntityDeclHandler) \
    F(XML_SetSkippedEntityHandler) F(XML_GetErrorCode) F(XML_ErrorString) \
    F(XML_GetCurrentLineNumber)
/* clang-format on */

/* expat recurses through entities that refer to each other, so their number bounds its stack. */
enum { ENTITY_LIMIT = 1000 };

struct Xml {
    struct {
        EXPAT_FUNCTIONS(FUNCTION_MEMBER)
    } expat;
    XML_Parser parser;
    Reading *reading;
    const XmlHandlers *handlers;
    Buffer content;                   /* the text of each open element, one after another */
    size_t starts[NESTING_LIMIT + 1]; /* where each of those begins */
    bool after_child;
    size_t depth, entities;
    size_t untagged; /* bytes of the chunks since the last tag, which expat or `content` may be
                        holding */
    bool failed;
};

Text xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0) return text_of(attributes[1]);
    return text_of("");
}

/* The reading at expat's line, or NULL once a handler has failed: expat may call a few more. */
static Reading *enter(Xml *xml) {
    if (xml->failed) return NULL;
    xml->reading->line = xml->expat.XML_GetCurrentLineNumber(xml->parser);
    return xml->reading;
}

static void leave(Xml *xml, bool ok) {
    xml->failed = !ok;
    if (!ok) xml->expat.XML_StopParser(xml->parser, XML_FALSE);
}

static Text without_prefix(const char *name) {
    const char *colon = strchr(name, ':');
    return text_of(colon ? colon + 1 : name);
}

static bool check_size(Reading *reading, size_t bytes) {
    return bytes <= LINE_LIMIT ||
           PAST_LIMIT(reading, "a tag or a text is longer than the limit of %d MiB; shorten it",
                      LINE_LIMIT >> 20);
}

static void on_open(void *context, const char *name, const char **attributes) {
    Xml *xml = context;
    Reading *reading = enter(xml);
    if (!reading) return;
    xml->untagged = 0;
    xml->after_child = false;
    xml->starts[xml->depth] = xml->content.count;
    bool ok = ++xml->depth <= NESTING_LIMIT ||
              PAST_LIMIT(reading, "elements are nested deeper than the limit of %d; flatten them",
                         NESTING_LIMIT);
    leave(xml, ok && (!xml->handlers->open ||
                      xml->handlers->open(reading, without_prefix(name), attributes)));
}

static void on_close(void *context, const char *name) {
    Xml *xml = context;
    Reading *reading = enter(xml);
    if (!reading) return;
    size_t start = xml->starts[--xml->depth];
    leave(xml,
          !xml->handlers->close || xml->handlers->close(reading, without_prefix(name),
                                                        text_after(text_in(&xml->content), start)));
    xml->content.count = start;
    xml->untagged = 0;
    xml->after_child = true;
}

static void on_text(void *context, const char *text, int length) {
    Xml *xml = context;
    if (!xml->failed && !xml->after_child)
        leave(xml, check_size(xml->reading, xml->content.count + (size_t)length) &&
                       buffer_append(&xml->content, text, (size_t)length, xml->reading->error));
}

static void on_entity(void *context, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system, const char *public,
                      const char *notation) {
    (void)length, (void)base, (void)system, (void)public, (void)notation;
    Xml *xml = context;
    Reading *reading = enter(xml);
    if (!reading) return;
    if (!value || is_parameter)
        leave(xml, BAD_FILE(reading,
                            "the entity '%s' is %s entity, which stein never reads; write its text "
                            "in its place",
                            EXCERPT(text_of(name)), value ? "a parameter" : "an external"));
    else
        leave(xml,
              ++xml->entities <= ENTITY_LIMIT ||
                  PAST_LIMIT(reading,
                             "the file declares more than the limit of %d entities; expand them",
                             ENTITY_LIMIT));
}

static void on_unknown_entity(void *context, const char *name, int is_parameter) {
    (void)is_parameter;
    Xml *xml = context;
    Reading *reading = enter(xml);
    if (reading)
        leave(xml,
              BAD_FILE(reading,
                       "the entity '%s' is not declared in this file; write its text in its place",
                       EXCERPT(text_of(name))));
}

static bool start(Xml **place, Reading *reading, const XmlHandlers *handlers) {
    if (!ALLOCATE_ZEROED(*place, 1, reading->error)) return false;
    Xml *xml = *place;
    xml->handlers = handlers;
    if (!load_functions(reading->name, LIBRARY_DIRECTORY, "libexpat.so.1",
                        EXPAT_FUNCTIONS(FUNCTION_NAME), &xml->expat, reading->error))
        return false;
    xml->parser = xml->expat.XML_ParserCreate("UTF-8");
    if (!xml->parser)
        return FAIL(reading->error, ERROR_MEMORY, "%s: out of memory for expat", reading->name);
    xml->expat.XML_SetUserData(xml->parser, xml);
    xml->expat.XML_SetElementHandler(xml->parser, on_open, on_close);
    xml->expat.XML_SetCharacterDataHandler(xml->parser, on_text);
    xml->expat.XML_SetEntityDeclHandler(xml->parser, on_entity);
    xml->expat.XML_SetSkippedEntityHandler(xml->parser, on_unknown_entity);
    return true;
}

static bool feed(Xml *xml, Reading *reading, Text chunk, bool is_last) {
    xml->reading = reading;
    xml->untagged += chunk.length;
    if (xml->expat.XML_Parse(xml->parser, chunk.bytes, (int)chunk.length, is_last) == XML_STATUS_OK)
        return enter(xml) && check_size(reading, xml->untagged);
    if (!enter(xml)) return false;
    enum XML_Error code = xml->expat.XML_GetErrorCode(xml->parser);
    if (code == XML_ERROR_NO_MEMORY)
        return FAIL(reading->error, ERROR_MEMORY, "%s: out of memory for expat", reading->name);
    if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        return PAST_LIMIT(
            reading,
            "entities expand the text beyond the limit of 100 times its size; write them out");
    if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
        code == XML_ERROR_UNCLOSED_CDATA_SECTION)
        return BAD_FILE(
            reading, "the file is truncated: it ends before its XML does; fetch or write it again");
    return BAD_FILE(reading, "bad XML: %s; correct the file", xml->expat.XML_ErrorString(code));
}

static void blank_declaration(Text chunk) {
    enum { LONGEST = 256 }; /* within any first chunk */
    chunk.length = count_min(chunk.length, LONGEST);
    while (text_opens_with(chunk, " \t\n"))
        chunk = text_after(chunk, 1);
    const char *end = starts_with_word(chunk, "<?xml") ? text_find(chunk, '>') : NULL;
    if (!end || end[-1] != '?') return;
    for (char *at = (char *)chunk.bytes; at <= end; at++)
        if (*at != '\n') *at = ' ';
}

bool xml_parse(Xml **xml, Reading *reading, const XmlHandlers *handlers, Text chunk) {
    if (*xml) return feed(*xml, reading, chunk, false);
    blank_declaration(chunk);
    return start(xml, reading, handlers) && feed(*xml, reading, chunk, false);
}

bool xml_finish(Xml **xml, Reading *reading, const XmlHandlers *handlers) {
    return (*xml || start(xml, reading, handlers)) && feed(*xml, reading, text_of(""), true);
}

void xml_free(Xml *xml) {
    if (!xml) return;
    if (xml->parser) xml->expat.XML_ParserFree(xml->parser);
    deallocate(xml->content.items);
    deallocate(xml);
}

/* Streams XML through expat, and calls back for each element. It opens no other file or address: an
 * external entity is an error, and an external DTD is not read. Nesting, the number of entities,
 * their expansion and the size of an element are all bounded. */
#ifndef STEIN_READ_XML_H
#define STEIN_READ_XML_H

#include "io/read/reading.h"

/* Names come without their prefix. `attributes` holds names and values in turn, and ends with NULL.
 * `content` is the element's text, up to any element inside it. Either function may be NULL. */
typedef struct {
    bool (*open)(Reading *reading, Text name, const char **attributes);
    bool (*close)(Reading *reading, Text name, Text content);
} XmlHandlers;

typedef struct Xml Xml;

/* `*xml` is NULL before the first chunk. This blanks the XML declaration, since the text is UTF-8
 * by now whatever that says. */
bool xml_parse(Xml **xml, Reading *reading, const XmlHandlers *handlers, Text chunk);
/* Fails if the document is incomplete. */
bool xml_finish(Xml **xml, Reading *reading, const XmlHandlers *handlers);
void xml_free(Xml *xml);

/* Empty if the element has no such attribute. */
Text xml_attribute(const char **attributes, const char *name);

#endif

/* Detects the formats that nest their data: XML by its root element, JSON by its first brackets,
 * and GML, Pajek and DOT by their first keywords. */
#ifndef STEIN_READ_DOCUMENTS_H
#define STEIN_READ_DOCUMENTS_H

#include "io/read/sniff/sniffer.h"
#include "io/read/unread.h"

/* As --input-format names them. */
#define DOCUMENT_FORMATS "graphml gexf gml pajek json rdfxml"

/* Whether the text opens as XML or JSON does. Such a file may be a single line of any length. */
bool opens_document(Text head);

/* One of these formats that is not read, or UNREAD_NONE. */
UnreadFormat find_unread_document(Text head);

bool looks_like_document(const Sniffer *sniffer);
bool sniff_document(Sniffer *sniffer);

#endif

/* Resolves relative IRIs and expands prefixed names, in time linear in their length. */
#ifndef STEIN_READ_IRI_H
#define STEIN_READ_IRI_H

#include "io/read/scan.h"
#include "src/base/id_map.h"
#include "src/index/names/iri_parts.h"

bool iri_has_scheme(Text iri);

/* Replaces `resolved` by `reference` seen from `base`, as in section 5.2 of RFC 3986. */
bool iri_resolve(Text base, Text reference, Buffer *resolved, Error *error);

/* Empty when zeroed. */
typedef struct {
    TextList texts; /* each name, then its IRI */
    IdMap places;   /* from the hash of a name to its last place in `texts` */
} Prefixes;

bool prefixes_declare(Prefixes *prefixes, Text name, Text iri, Error *error);
/* Splits "prefix:rest" into the prefix's IRI and the rest. False if the prefix is not declared. */
bool prefixes_expand(const Prefixes *prefixes, Text name, Text *iri, Text *rest);
void prefixes_free(Prefixes *prefixes);

/* Never NO_ID. */
uint64_t name_hash(Text name);

#endif

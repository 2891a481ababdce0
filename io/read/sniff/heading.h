/* What stands above the data of a table: titles, and a header that names the columns. */
#ifndef STEIN_READ_HEADING_H
#define STEIN_READ_HEADING_H

#include "io/read/sniff/sample.h"

typedef enum {
    ROLE_SOURCE,
    ROLE_TARGET,
    ROLE_WEIGHT,
    ROLE_RELATION,
    ROLE_VERTEX,   /* of a label table */
    ROLE_SHOWN,    /* a vertex's label */
    ROLE_NO_WEIGHT /* numbers that are times or identifiers */
} Role;

/* How well a column's name fits a role: 1 is best, and 0 not at all. */
size_t role_fit(Text name, Role role);
/* Whether one of `words` is a word of the name. "geneID_2" has the words gene, id and 2. */
bool name_mentions(Text name, const char *words);
/* The column whose name fits best, or NO_COLUMN. */
uint32_t column_in_role(const Sample *sample, Role role);
/* The column of this name, in any case; NO_COLUMN if there is none. */
uint32_t column_named(const Sample *sample, Text name);

/* Sets the sample's header and body, and the dialect's first line. `required` is a column name that
 * the user gave, or empty. */
void find_heading(Sample *sample, Sniffer *sniffer, Text required);
void describe_heading(const Sample *sample, Sniffer *sniffer);

#endif

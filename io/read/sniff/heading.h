/* Finds what stands above the data of a table: titles, and a header that names the columns. A row
 * is a header if its names are those of ends, or if it has words where the rows below have numbers.
 */
#ifndef STEIN_READ_HEADING_H
#define STEIN_READ_HEADING_H

#include "io/read/sniff/sample.h"
#include "io/read/sniff/vocabulary.h"

enum { PAIRED_COLUMNS = 64 }; /* ends are looked for among the first so many */

/* The column whose name fits best, or NO_COLUMN. */
uint32_t column_in_role(const Sample *sample, Role role);
/* The column of this name, in any case; NO_COLUMN if there is none. */
uint32_t column_named(const Sample *sample, Text name);

/* Sets the sample's header and body, and the dialect's first line. `required` is a column name that
 * the user gave, or empty. */
void find_heading(Sample *sample, Sniffer *sniffer, Text required);
void describe_heading(const Sample *sample, Sniffer *sniffer);

#endif

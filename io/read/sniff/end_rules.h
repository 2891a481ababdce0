/* The rules by which the two ends of an edge are found among the columns of a table.
 *
 * 1. Ends are never booleans, geometry or coordinates. Away from the first columns they are not
 * times.
 * 2. Of the pairs of names in the header, the surest wins; see Pairing. Equally sure ones are a
 * doubt.
 * 3. A vaguely named pair gives way to the first two columns, if those share their values or are
 * named as two kinds of vertex.
 * 4. Ends that only their position suggests are in doubt if one is named as a measurement; or if
 * they share no values, the first determines the second, and it is named as an id or other columns
 * do share.
 * 5. In doubt, the likeliest ends are the two columns that share most of their values. */
#ifndef STEIN_READ_END_RULES_H
#define STEIN_READ_END_RULES_H

#include "io/read/sniff/sample.h"

typedef enum { ENDS_ABSENT, ENDS_FOUND, ENDS_DOUBTFUL } EndsVerdict;

/* Rules 1 to 3. In a doubt `columns` gets the likeliest pair. `first` is the first column of data.
 */
EndsVerdict find_named_ends(const Sample *sample, uint32_t first, Columns *columns);

/* Rules 1 and 4: why these are hardly the ends, or NULL. */
const char *doubt_ends(const Sample *sample, const Columns *columns);

/* Rule 5. False if no two columns share values. */
bool find_sharing_ends(const Sample *sample, Columns *columns);

/* Whether the column passes rule 1. */
bool may_be_end(const Sample *sample, uint32_t column);

#endif

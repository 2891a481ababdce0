/* What some collections of graphs write above their edges, in place of a header: the comments of
 * SNAP and KONECT, a line of counts, and the metadata of TNTP. */
#ifndef STEIN_READ_CONVENTIONS_H
#define STEIN_READ_CONVENTIONS_H

#include "io/read/sniff/sample.h"

/* Takes the sample of a TNTP file, whose header is a comment and whose rows end in a semicolon. */
bool sample_tntp(Sample *sample, Sniffer *sniffer);

/* Moves the body past lines that count the vertices or the edges. */
bool take_count_lines(Sample *sample, Sniffer *sniffer);

/* Reads the number of edges that a comment claims. If the collection fixes the columns too, and the
 * options do not, sets them and returns true. */
bool apply_conventions(const Sample *sample, Sniffer *sniffer);

#endif

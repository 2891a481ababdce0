/* Decides from the sample how the cells of the two ends become vertices: which of them are
 * placeholders, and whether equal numbers in the two columns are the same vertex. */
#ifndef STEIN_READ_END_NAMES_H
#define STEIN_READ_END_NAMES_H

#include "io/read/sniff/sample.h"

/* Sets the dialect's `spaces`, `placeholder_words`, `marks_are_names` and `kgtk`, once it has its
 * columns. */
void choose_end_names(const Sample *sample, Sniffer *sniffer);

#endif

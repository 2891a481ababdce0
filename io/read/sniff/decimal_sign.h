/* Decides from the sampled cells of a column whether its numbers have a decimal point or a decimal
 * comma. */
#ifndef STEIN_READ_DECIMAL_SIGN_H
#define STEIN_READ_DECIMAL_SIGN_H

#include "io/read/sniff/sample.h"

/* Sets the dialect's `point`, `grouped_digits` and `point_is_final`. */
void choose_point(const Sample *sample, Sniffer *sniffer, uint32_t column);

#endif

/* Finds the delimiter of a table by splitting its first rows with each candidate in turn. */
#ifndef STEIN_READ_DELIMITER_H
#define STEIN_READ_DELIMITER_H

#include "io/read/sniff/sample.h"

enum { TRIAL_ROWS = 100 };

/* Chooses a delimiter. It may use the sample for its trials. */
typedef bool (*DelimiterRule)(Sample *sample, Sniffer *sniffer, char *delimiter);

/* The rule for edge lists and label tables: the candidate that gives most rows the same width. */
bool detect_delimiter(Sample *sample, Sniffer *sniffer, char *delimiter);

/* Sets the dialect's punctuation, by `detect` unless an option or the file names the delimiter, and
 * splits the head by it. */
bool sample_take(Sample *sample, Sniffer *sniffer, DelimiterRule detect);

#endif

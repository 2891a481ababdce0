/* The wording of a stop. It gives the cause, lists the columns by number and name, and ends in the
 * options that read the file. */
#ifndef STEIN_READ_ADVICE_H
#define STEIN_READ_ADVICE_H

#include "io/read/sniff/weight_rules.h"

/* "the columns are 1 (source), 2 (target)", by the header or else by the first row. */
void list_columns(const Sample *sample, char list[COLUMN_LIST_SIZE]);

/* These return false. The first suggests `columns`, and the kind of their weight if it is a score;
 * with NULL it suggests nothing. */
bool stop_for_columns(const Sample *sample, Sniffer *sniffer, const char *cause,
                      const Columns *columns);

/* Puts the chosen weight into `columns`, or stops on a score or a doubt. */
bool accept_weight(const Sample *sample, Sniffer *sniffer, WeightChoice choice, Columns *columns);

/* For a column that the user has named. */
void warn_if_score(const Sample *sample, Sniffer *sniffer, uint32_t column);

#endif

/* Decides which columns of a table hold the ends, the weight and the relation of an edge. The first
 * of these rules that applies decides; columns.c has them in this order.
 *
 * 1. --columns names them.
 * 2. --input-format triples: head, relation, tail.
 * 3. The header names the ends, wherever they stand (end_rules.h).
 * 4. Cytoscape's edge table has both ends in the name of each edge.
 * 5. The ends come first, after any columns that number or date the rows. The values of the first
 * three columns tell an edge and its weight from a triple. The guess is checked against the rows.
 *
 * Under a header, weight_rules.h then finds the weight. A doubt is a stop, worded by advice.h.
 * Every rule looks only at the sample, and takes O(rows * columns^2) at most. */
#ifndef STEIN_READ_COLUMNS_H
#define STEIN_READ_COLUMNS_H

#include "io/read/sniff/sample.h"

enum { COLUMN_ROLES = 4 };

/* Splits the value of --columns; false if it is not U,V[,W[,LABEL]]. */
bool split_columns_option(const char *option, Text names[COLUMN_ROLES]);

/* Sets the dialect's columns. */
bool choose_columns(const Sample *sample, Sniffer *sniffer);

/* Whether the column holds dictionaries, as networkx writes the attributes of an edge. */
bool holds_attributes(const Sample *sample, uint32_t column);

#endif

/* Finds the weight and the relation among the named attributes of edges, as networkx, GraphML and
 * their kin have them. The first edges are laid out as a table with a column for each key, so that
 * the rules of weight_rules.h decide. */
#ifndef STEIN_READ_ATTRIBUTES_H
#define STEIN_READ_ATTRIBUTES_H

#include "io/read/sniff/sample.h"
#include "src/index/names/dictionary.h"

/* Empty when zeroed. */
typedef struct {
    Dictionary keys;
    TextList values;
    Indices columns;  /* [values] the number of each one's key */
    Indices row_ends; /* where the values of each edge end */
    uint64_t line;    /* of the first edge */
} AttributeSample;

bool attribute_sample_add(AttributeSample *sample, Text key, Text value, Error *error);
/* Ends an edge. At most SAMPLE_ROWS may be added. */
bool attribute_sample_close(AttributeSample *sample, Error *error);
void attribute_sample_free(AttributeSample *sample);

/* Empty for none. */
typedef struct {
    char weight[KEY_NAME_SIZE], relation[KEY_NAME_SIZE];
} AttributeKeys;

/* By the third and fourth names of `columns` where that is not NULL, and else by the rules. Sets
 * the dialect's decimal sign, and adds the weight to its description. */
bool choose_attributes(const AttributeSample *attributes, Sniffer *sniffer, const Text *columns,
                       AttributeKeys *keys);

#endif

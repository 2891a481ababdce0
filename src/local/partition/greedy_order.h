/* Elimination orders for narrow graphs, by least degree or by least fill. */
#ifndef STEIN_PARTITION_GREEDY_ORDER_H
#define STEIN_PARTITION_GREEDY_ORDER_H

#include "src/local/instance/instance.h"

typedef struct {
    bool by_fill;
    uint64_t seed; /* breaks ties */
    uint32_t max_width;
} GreedyRule;

/* Replaces `order`. It stops short of all vertices where each that is left is wider than allowed.
 */
bool greedy_order(const Instance *instance, GreedyRule rule, Indices *order, Error *error);

#endif

/* An elimination order of an instance, by minimum degree or minimum fill. */
#ifndef STEIN_PARTITION_GREEDY_ORDER_H
#define STEIN_PARTITION_GREEDY_ORDER_H

#include "src/base/greedy_elimination.h"
#include "src/local/instance/instance.h"

/* Replaces `order`. It stops short where every vertex that is left is wider than allowed. */
bool greedy_order(const Instance *instance, GreedyRule rule, Indices *order, Error *error);

#endif

/* Seeded random Steiner problems of many shapes. */
#ifndef STEIN_TESTS_RANDOM_INSTANCE_H
#define STEIN_TESTS_RANDOM_INSTANCE_H

#include "src/base/random.h"
#include "src/local/instance/instance.h"

/* A graph of 1 to `max_vertices` vertices, with no groups and no parallel edges: a tree with a few
 * more edges, a grid, a strip, a dense or a hub-ridden graph, at times in several components. Its
 * weights are all 1, or need 8, 16, 32 or 64 bits. */
Instance random_graph(Random *random, uint32_t max_vertices);

/* With no groups, and weights from 1 to `heaviest`. */
Instance random_grid(Random *random, uint32_t rows, uint32_t columns, uint32_t heaviest);
/* A k-tree on `count` vertices, as k numbers for each: the clique of earlier vertices that it
 * joins. A vertex v below k joins only the first v of its numbers. The caller deallocates them. */
uint32_t *random_k_tree(Random *random, uint32_t k, uint32_t count);
/* Adds an edge. */
void instance_join(Instance *instance, uint32_t from, uint32_t to, Cost weight);

/* Gives an instance with groups some of these: prizes, which may be 0, in
 * place of some or all requirements; vertex costs; and weights of 0. */
void random_objective(Random *random, Instance *instance);

/* Replaces the groups by `count` random ones of 1 to `max_size` members, which may repeat. */
void random_groups(Random *random, Instance *instance, uint32_t count, uint32_t max_size);

#endif

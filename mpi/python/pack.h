/* A tree as one run of bytes, which Python copies in one step and parses only as far as it is
 * read. Fetching each array through ctypes would take longer than a quick query. stein/_tree.py
 * reads this layout:
 *
 *   a PackedTree;
 *   as size_t: the sources, the targets and the terminals;
 *   as strings: the cost, objective, lower bound and method; the names, labels and prizes; the
 *   weights and edge labels; the missed, and the unknown. */
#ifndef STEIN_PYTHON_PACK_H
#define STEIN_PYTHON_PACK_H

#define STEIN_NO_MPI
#include <stein.h>

#include <stdbool.h>

typedef struct {
    size_t size; /* of the whole tree, in bytes */
    size_t optimal, components, vertex_count, edge_count, terminal_count, missed_count;
    double seconds;
} PackedTree;

/* Empty when zeroed. The owner frees `data`. */
typedef struct {
    char *data;
    size_t size, capacity;
} Bytes;

/* These append, and return false if memory ran out. */
bool pack_bytes(Bytes *bytes, const void *data, size_t size);
bool pack_string(Bytes *bytes, const char *string);
bool pack_answer(Bytes *bytes, const stein_answer *answer); /* its trees, one after the other */

#endif

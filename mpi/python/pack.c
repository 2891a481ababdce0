#include "mpi/python/pack.h"

#include <stdlib.h>
#include <string.h>

bool pack_bytes(Bytes *bytes, const void *data, size_t size) {
    if (size > bytes->capacity - bytes->size) {
        size_t capacity = 2 * (bytes->size + size);
        char *larger = realloc(bytes->data, capacity);
        if (!larger) return false;
        *bytes = (Bytes){larger, bytes->size, capacity};
    }
    if (size) memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
    return true;
}

bool pack_string(Bytes *bytes, const char *string) {
    return pack_bytes(bytes, string, strlen(string) + 1);
}

static bool pack_strings(Bytes *bytes, const char *const *strings, size_t count) {
    for (size_t at = 0; at < count; at++)
        if (!pack_string(bytes, strings[at])) return false;
    return true;
}

static bool pack_tree(Bytes *bytes, const stein_tree *tree) {
    size_t vertices = tree->vertex_count, edges = tree->edge_count;
    const PackedTree head = {.optimal = tree->optimal != 0,
                             .components = tree->components,
                             .vertex_count = vertices,
                             .edge_count = edges,
                             .terminal_count = tree->terminal_count,
                             .missed_count = tree->missed_count,
                             .seconds = tree->seconds};
    const char *const scalars[] = {tree->cost, tree->objective, tree->lower_bound, tree->method};
    return pack_bytes(bytes, &head, sizeof head) &&
           pack_bytes(bytes, tree->sources, edges * sizeof(size_t)) &&
           pack_bytes(bytes, tree->targets, edges * sizeof(size_t)) &&
           pack_bytes(bytes, tree->terminals, tree->terminal_count * sizeof(size_t)) &&
           pack_strings(bytes, scalars, sizeof scalars / sizeof *scalars) &&
           pack_strings(bytes, tree->names, vertices) &&
           pack_strings(bytes, tree->labels, vertices) &&
           pack_strings(bytes, tree->prizes, vertices) &&
           pack_strings(bytes, tree->weights, edges) &&
           pack_strings(bytes, tree->edge_labels, edges) &&
           pack_strings(bytes, tree->missed, tree->missed_count) &&
           pack_strings(bytes, tree->unknown, tree->unknown_count);
}

bool pack_answer(Bytes *bytes, const stein_answer *answer) {
    const stein_tree *tree = NULL;
    for (size_t number = 0; (tree = stein_answer_tree(answer, number)); number++) {
        size_t start = bytes->size;
        if (!pack_tree(bytes, tree)) return false;
        size_t size = bytes->size - start;
        memcpy(bytes->data + start + offsetof(PackedTree, size), &size, sizeof size);
    }
    return true;
}

/* The scalar types that every layer shares. */
#ifndef STEIN_BASE_TYPES_H
#define STEIN_BASE_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A weight, or a sum of weights. Inside an index every edge costs at least 1 (see
 * src/index/facts.h), so an optimal tree has no cycle and no stray leaf, and every simple path and
 * tree costs less than COST_INFINITE. Three infinities can be added without wrapping. */
typedef uint64_t Cost;
#define COST_INFINITE ((Cost)1 << 62)

static inline Cost cost_min(Cost a, Cost b) {
    return a < b ? a : b;
}

static inline Cost cost_max(Cost a, Cost b) {
    return a > b ? a : b;
}

static inline Cost cost_add(Cost a, Cost b) {
    return cost_min(a + b, COST_INFINITE);
}

/* For what is not a cost. */
static inline uint64_t count_min(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t count_max(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

/* A global id holds a shard in its high half and an index inside that shard in its low half. */
typedef uint64_t GlobalId;
/* A vertex, by its place in the name dictionary. Its shard is the vertex's home. It is a struct so
 * that the compiler tells it from a BagId. */
typedef struct {
    GlobalId id;
} VertexId;
/* A vertex, by its place in the decomposition. Core vertices have one too. */
typedef GlobalId BagId;

#define NO_ID UINT64_MAX
#define NO_INDEX UINT32_MAX

static inline GlobalId id_make(uint32_t shard, uint32_t index) {
    return (uint64_t)shard << 32 | index;
}

static inline uint32_t id_shard(GlobalId id) {
    return (uint32_t)(id >> 32);
}

static inline uint32_t id_index(GlobalId id) {
    return (uint32_t)id;
}

static inline VertexId vertex_at(uint32_t home, uint32_t index) {
    return (VertexId){id_make(home, index)};
}

static inline uint32_t vertex_home(VertexId vertex) {
    return id_shard(vertex.id);
}

static inline uint32_t vertex_index(VertexId vertex) {
    return id_index(vertex.id);
}

/* One key for two indices in either order. */
static inline uint64_t pair_key(uint32_t a, uint32_t b) {
    return a > b ? id_make(a, b) : id_make(b, a);
}

/* What an input edge carries besides its weight: twice the number of its label (0: no label), plus
 * TAG_REVERSED if the input ran against the direction in which the edge is held. */
typedef uint32_t EdgeTag;
enum { TAG_REVERSED = 1 };

/* Borrowed bytes: any encoding, and not terminated. */
typedef struct {
    const char *bytes;
    size_t length;
} Text;

#endif

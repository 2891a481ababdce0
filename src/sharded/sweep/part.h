/* One shard's part of a sweep. Only the nodes that a query needs get a slot, and with it a row and
 * a copy of their arcs, in O(1) steps an arc. Core nodes, ghosts and separators always have the
 * slot of their number; interior nodes follow, each after its parent. */
#ifndef STEIN_SWEEP_PART_H
#define STEIN_SWEEP_PART_H

#include "src/index/core.h"
#include "src/index/skeleton.h"
#include "src/query/query.h"
#include "src/sharded/sweep/rows.h"

typedef struct {
    uint32_t slot, group;
} Seed;

/* A subtree without terminals whose nodes have no slots, and in which the tree may yet branch. */
typedef struct {
    uint32_t node, size; /* its root, and how many nodes it has */
    uint32_t first, end; /* its boundary, in Part.boundary */
    bool may_merge;      /* set by the kernels */
} ClosedSubtree;

typedef VECTOR(ClosedSubtree) ClosedSubtrees;

typedef struct {
    const Bags *bags;
    Core core;
    Skeleton skeleton;
    uint32_t slot_count, path_end; /* slots before path_end lie above a terminal, or are fixed */
    uint32_t *slot_of;             /* [nodes] stale unless node_of agrees, so it is never cleared */
    /* These two are indexed by slot - first_separator; first_arc has one entry more. */
    Indices node_of, first_arc;
    Indices head;   /* slots */
    Aligned weight; /* for each arc 32 bits filled with its weight as lanes, or one 64-bit lane */
    VECTOR(Seed) seeds;
    Indices chain;
    Aligned rows, table;
    Aligned spare_rows; /* for lower_bounds.h */
    Aligned marks;      /* [core nodes] a byte each, padded to whole blocks; see kernels.h */
    Indices open, pushed;
    ClosedSubtrees closed, was_closed;
    Indices boundary; /* slots: the heads of the boundary arcs of the closed subtrees */
    Indices kept;     /* [slots] for part_compact */
} Part;

/* Allocates nothing. */
bool part_open(Part *part, const Shard *shard, const Bags *bags, Error *error);
/* Between queries: gives back all memory. The part stays open. */
void part_shed(Part *part);
/* Allocates and touches the memory for that many slots beyond the core, arcs and table. */
bool part_warm(Part *part, size_t nodes, size_t arcs, size_t table_bytes, Error *error);

/* Starts a query: gives slots to the separators and to all above the groups' members. */
bool part_mark_paths(Part *part, const Groups *groups, uint32_t lane_bytes, Error *error);

/* Makes room for one more slot, with its row and that many arcs. */
bool part_make_room(Part *part, Shape shape, uint32_t arcs, Error *error);

/* Lists the subtree of a checked node with boundary arcs as closed. */
bool part_close_subtree(Part *part, uint32_t node, Error *error);

/* Gives each closed subtree a slot after all others, with no arcs and an infinite row; and takes
 * those slots away again. */
bool part_add_closed_slots(Part *part, Shape shape, Error *error);

static inline void part_drop_closed_slots(Part *part) {
    part->slot_count -= (uint32_t)part->closed.count;
}

/* Keeps the slots above the terminals, those whose `kept` is not 0, and all that arcs lead to from
 * these, with their rows; and takes the others away. The closed subtrees lose their boundaries. */
void part_compact(Part *part, Shape shape);

static inline uint32_t part_arc_count(const Part *part) {
    return part->first_arc.items[part->slot_count - part->skeleton.runs.first_separator];
}

static inline bool part_has_room(const Part *part, Shape shape, uint32_t arcs) {
    size_t slots = (size_t)part->slot_count + 1, all_arcs = (size_t)part_arc_count(part) + arcs;
    size_t places = slots - part->skeleton.runs.first_separator;
    return places <= part->node_of.capacity && places < part->first_arc.capacity &&
           all_arcs <= part->head.capacity && all_arcs * sizeof(Cost) <= part->weight.capacity &&
           slots * shape.row_bytes <= part->rows.capacity;
}

static inline uint32_t part_slot(const Part *part, uint32_t node) {
    return node < part->skeleton.runs.first_interior ? node : part->slot_of[node];
}

static inline uint32_t part_node(const Part *part, uint32_t slot) {
    uint32_t first = part->skeleton.runs.first_separator;
    return slot < first ? slot : part->node_of.items[slot - first];
}

static inline bool part_has_node(const Part *part, uint32_t node) {
    uint32_t slot = part_slot(part, node);
    return slot < part->slot_count && part_node(part, slot) == node;
}

static inline bool part_is_ghost(const Part *part, uint32_t slot) {
    return slot >= part->skeleton.runs.first_ghost && slot < part->skeleton.runs.first_separator;
}

/* These two guard what they read, and return NO_ID or NO_INDEX on failure. */
BagId part_id(const Part *part, uint32_t slot, Error *error);
uint32_t part_node_of_bag(const Part *part, uint32_t bag, Error *error);

static inline void *part_row(const Part *part, Shape shape, uint32_t slot) {
    return part->rows.data + (size_t)slot * shape.row_bytes;
}

static inline Cost part_arc_weight(const Part *part, uint32_t lane_bytes, uint32_t arc) {
    return lane_cost(part->weight.data + (size_t)arc * (lane_bytes == 8 ? 8 : 4), lane_bytes, 0);
}

static inline void store_arc_weight(void *weights, uint32_t lane_bytes, size_t arc, Cost weight) {
    Cost lane = cost_min(weight, lane_infinity(lane_bytes));
    if (lane_bytes == 8) {
        ((uint64_t *)weights)[arc] = lane;
    } else {
        ((uint32_t *)weights)[arc] = (uint32_t)lane * (lane_bytes == 1   ? 0x01010101U
                                                       : lane_bytes == 2 ? 0x00010001U
                                                                         : 1U);
    }
}

/* Gives the next slot to a node, and returns where its arcs go. Room must be reserved. */
static inline uint32_t part_add_slot(Part *part, uint32_t node, uint32_t arc_count) {
    uint32_t place = part->slot_count - part->skeleton.runs.first_separator;
    uint32_t first = part->first_arc.items[place];
    part->node_of.items[place] = node;
    part->first_arc.items[place + 1] = first + arc_count;
    part->slot_of[node] = part->slot_count++;
    return first;
}

#endif

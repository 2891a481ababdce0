/* The Voronoi regions of a set of sources, which give each vertex its nearest source, and from them
 * a minimum spanning tree of the distances between the sources (Mehlhorn). Both take O(m log n). */
#ifndef STEIN_INSTANCE_VORONOI_H
#define STEIN_INSTANCE_VORONOI_H

#include "src/base/heap.h"
#include "src/local/instance/bottleneck.h"
#include "src/local/instance/subproblem.h"

typedef struct {
    Cost distance; /* with the surcharges; COST_INFINITE if no source is in reach */
    uint32_t base; /* the source; NO_INDEX if none is in reach */
    uint32_t via;  /* the first edge on the way there; NO_INDEX at a source */
} Nearest;

#define NOTHING_NEAR ((Nearest){COST_INFINITE, NO_INDEX, NO_INDEX})

/* Fills `nearest` for every vertex within `radius` of a source. The heap is empty and has room. */
void voronoi_grow(Run *run, const Subproblem *problem, const bool *is_source, Cost radius,
                  Heap *heap, Nearest *nearest);

/* The length of the path between two bases that crosses this edge. */
static inline Cost voronoi_crossing(const Nearest *nearest, InstanceEdge edge) {
    return cost_add(nearest[edge.from].distance + nearest[edge.to].distance, edge.weight);
}

/* Mehlhorn's construction, from the regions of the terminals: joins the terminals in `forest`, and
 * appends to `crossings`, unless it is NULL, the edge at which each join changes regions. */
bool voronoi_span(Run *run, const Subproblem *problem, const Nearest *nearest, Bottlenecks *forest,
                  Indices *crossings);

#endif

/* What avoided vertices outside the core do to the shortcuts.
 *
 * A shortcut can pass through such a vertex only if its middle is that vertex or a bag above it.
 * Call those bags, and the shortcuts through them, broken. Both ends of a broken shortcut lie in a
 * broken bag; call such vertices affected. The way that the shortcut had beaten is a displaced
 * input edge between them, or leads through another bag that holds both. So growth leaves out the
 * broken shortcuts and takes in those edges and bags (links.h), which costs a pass over the bags
 * outside the core. */
#ifndef STEIN_GROWTH_DETOURS_H
#define STEIN_GROWTH_DETOURS_H

#include "src/base/id_map.h"
#include "src/query/context.h"

/* The same on all ranks. Empty when zeroed. */
typedef struct {
    IdMap marks;          /* the affected vertices, among them the broken bags */
    InputEdges displaced; /* those between two affected vertices */
} Detours;

enum { MARK_AFFECTED, MARK_BROKEN };

/* Collective, in a round for each shard that the bags above an avoided vertex lead through. */
bool detours_find(Detours *detours, const QueryContext *context, const Query *query, Error *error);
void detours_free(Detours *detours);

static inline bool detours_affect(const Detours *detours, BagId vertex) {
    return id_map_get(&detours->marks, vertex) != NO_INDEX;
}

/* The route and the id that it names must be guarded. */
static inline bool detours_break(const Detours *detours, const Bags *bags, Route route) {
    return route.via != NO_INDEX &&
           id_map_get(&detours->marks, bags_id(bags, route.via)) == MARK_BROKEN;
}

#endif

/* Relaxes the arcs of the bags, d[X][u] = min(d[X][u], d[X][v] + g_v({u})), upwards and then
 * downwards. As in a contraction hierarchy, that gives shortest paths. Each way takes one vector
 * operation an arc, and a round of mail a stage, in which ghosts send their rows to their owners or
 * get them back. */
#ifndef STEIN_SWEEP_SPREAD_H
#define STEIN_SWEEP_SPREAD_H

#include "src/sharded/sweep/workspace.h"

/* Both collective. The way up marks the core nodes that it reaches. */
bool spread_up(Workspace *work, Error *error);
bool spread_down(Workspace *work, Error *error);
/* Collective: up, through the core, and down. */
bool spread_rows(Workspace *work, Error *error);

/* Both local. They continue the way down into the subtrees that may hold a branching vertex, and
 * give slots to their nodes, but leave closed those of up to work->largest_closed nodes. The first
 * starts from the paths above the terminals, and the second from the subtrees that are closed. */
bool spread_into_subtrees(Workspace *work, Error *error);
bool spread_into_closed(Workspace *work, Error *error);

#endif

/* Brings part of a spread graph together in one shard, and a verdict on each vertex back home.
 * All is local; the caller delivers the mail. */
#ifndef STEIN_ORDER_EXCERPT_H
#define STEIN_ORDER_EXCERPT_H

#include "src/build/order/fragment.h"
#include "src/build/order/outline.h"
#include "src/team/mail.h"

/* The subgraph that the posted vertices induce. */
typedef struct {
    Outline outline;
    Components components;
    GlobalId *ids;     /* [vertices] */
    uint32_t *value;   /* [vertices] as posted */
    uint32_t *verdict; /* [vertices] for the caller to fill */
} Excerpt;

typedef struct {
    uint32_t vertex, value;
} Verdict;

/* A shard must post its vertices in ascending order. `value` is most often the mass. */
bool excerpt_post(Mail *mail, uint32_t shard, const Fragment *fragment, uint32_t vertex,
                  uint32_t value, Error *error);
/* Posts every vertex that has mass, of all the rank's fragments, to shard 0. */
bool excerpt_post_all(Mail *mail, const Fragment *graph, Error *error);

/* Empties the inbox. Refuses an excerpt that METIS could not count. The arcs
 * of a `coarse` graph have strengths, and may lack their reverses. Free the excerpt in any case. */
bool excerpt_read(Mail *mail, uint32_t local, bool coarse, Excerpt *excerpt, Error *error);

/* Posts Verdict records. */
bool excerpt_reply(Mail *mail, const Excerpt *excerpt, Error *error);

void excerpt_free(Excerpt *excerpt);

#endif

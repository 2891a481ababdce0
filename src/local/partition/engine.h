/* Runs the dynamic program: makes the partial tables of a schedule from the leaves up, each on the
 * rank that serves its shard, and traces the cheapest tree. A table on b vertices has at most
 * Bell(b + 1) entries before pruning. Each stage ends with one round of mail. */
#ifndef STEIN_PARTITION_ENGINE_H
#define STEIN_PARTITION_ENGINE_H

#include "src/local/partition/requirements.h"
#include "src/local/partition/schedule.h"
#include "src/team/mail.h"

/* All is borrowed, and but for the limits the same on every rank. */
typedef struct {
    const Instance *instance;
    const Requirements *requirements;
    const Schedule *schedule; /* of a finite cost */
    const Site *sites;        /* [vertices]; NULL if all is in shard 0 and stage 0 */
    uint32_t stage_count;
    Mail *mail;
    Limits limits;
    Cost bound; /* only trees of at most this cost are sought */
} TableJob;

typedef struct {
    Solution tree;        /* cost COST_INFINITE if there is none within the bound */
    bool expired;         /* the time or the effort ran out, and there is no tree */
    uint64_t tables_sent; /* from this rank to another */
} TableOutcome;

/* Collective. The caller frees the tree's edges, also after a failure. */
bool make_tables(const TableJob *job, TableOutcome *outcome, Error *error);

#endif

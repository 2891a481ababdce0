/* The distributed dictionary: turns a batch of names into VertexIds, in two rounds. A hash of
 * the name chooses its home shard, which numbers the names in the order of their arrival. */
#ifndef STEIN_INGEST_RESOLVER_H
#define STEIN_INGEST_RESOLVER_H

#include "src/index/names/lexicon_build.h"
#include "src/team/mail.h"

/* Stands for a name until its batch is resolved: its home, and its place among the requests. */
typedef GlobalId Ticket;

enum { RECENT_NAMES = 1 << 10 };

/* A name asked for in this batch. These keep a hub from flooding its home with requests. */
typedef struct {
    Key key;
    Ticket ticket;
    size_t offset; /* of its packed text in the outbox, if the key is hashed */
} RecentName;

typedef struct {
    Mail requests;           /* to shards */
    Mail replies;            /* to ranks, since a rank may read without serving a shard */
    uint32_t *asked;         /* [shards] requests in this batch */
    size_t *first_reply;     /* [shards] */
    const uint32_t *indices; /* the replies to the last batch */
    RecentName recent[RECENT_NAMES];
} Resolver;

/* Local, on a zeroed resolver. After a failure, resolver_close is still allowed. */
bool resolver_open(Resolver *resolver, Team *team, uint32_t shard_total, Error *error);
void resolver_close(Resolver *resolver);

bool resolver_ask(Resolver *resolver, Key key, Text name, Ticket *ticket, Error *error);

/* Collective: ends the batch. New names join `drafts`, one for each of this rank's shards. */
bool resolver_run(Resolver *resolver, LexiconDraft *drafts, Error *error);

/* For a ticket of the batch that was run last. */
static inline VertexId resolver_vertex(const Resolver *resolver, Ticket ticket) {
    uint32_t home = id_shard(ticket);
    return vertex_at(home, resolver->indices[resolver->first_reply[home] + id_index(ticket)]);
}

#endif

/* What one shard knows while the decomposition is made, and the messages that add to it. */
#ifndef STEIN_DECOMPOSE_ELIMINATION_STATE_H
#define STEIN_DECOMPOSE_ELIMINATION_STATE_H

#include "src/build/decompose/remote_bags.h"
#include "src/index/bags.h"
#include "src/team/mail.h"

/* Where the stages begin in every shard. */
typedef struct {
    uint32_t count;
    uint32_t *first;       /* [shards][count + 1] */
    uint64_t *bags_before; /* [shards + 1] in all stages of the earlier shards */
} Stages;

static inline const uint32_t *stages_of_shard(const Stages *stages, uint32_t shard) {
    return &stages->first[(size_t)shard * (stages->count + 1)];
}

static inline uint32_t stage_of(const Stages *stages, BagId bag) {
    const uint32_t *first = stages_of_shard(stages, id_shard(bag));
    uint32_t stage = 0;
    while (id_index(bag) >= first[stage + 1])
        stage++;
    return stage;
}

static inline bool is_in_last_stage(const Stages *stages, BagId bag) {
    return id_index(bag) >= stages_of_shard(stages, id_shard(bag))[stages->count - 1];
}

/* Ascends with the elimination order. */
static inline uint64_t elimination_key(const Stages *stages, BagId bag) {
    return (uint64_t)stage_of(stages, bag) << 56 | bag;
}

/* An input edge or a shortcut that waits to become an arc. */
typedef struct {
    BagRef tail, head;
    Cost weight;
    Route route;
} Link;

typedef VECTOR(Link) Links;

typedef struct {
    Shard *shard;
    uint32_t id, count;
    uint32_t eliminated; /* bags so far */
    const Stages *stages;
    RemoteBags remote;
    Links *links; /* [stages] by the stage of the tail; the last holds core arcs, with heads here */
    /* So many of the first core arcs are input edges, and so many remote bags the ends of one. */
    size_t input_core_links, input_remote_bags;
    VertexId *vertex;
    uint8_t *flags;
    uint32_t *height; /* [count] bags on the longest path below each */
    uint64_t *first_arc;
    VECTOR(BagRef) head;
    VECTOR(Cost) weight;
    VECTOR(Route) route;
    VECTOR(DisplacedEdge) displaced;
} EliminationState;

bool elimination_open(EliminationState *state, Shard *shard, const Stages *stages, Error *error);
void elimination_close(EliminationState *state);
/* Fails with the message for a shard whose bags or arcs pass 32 bits. */
bool refuse_shard_size(Error *error);
/* About the most that the shard takes until it is decomposed, if its fill goes on as it began. */
uint64_t elimination_foresee_bytes(const EliminationState *state);
/* Frees the heights and all room for growth. No message may follow. */
void elimination_end(EliminationState *state);
/* Moves the finished bags into the shard. */
bool elimination_store_bags(EliminationState *state, Error *error);

static inline BagId bag_id_of(const EliminationState *state, BagRef ref) {
    return ref < state->count ? id_make(state->id, ref)
                              : state->remote.ids.items[ref - state->count];
}

/* The reference to a bag, which is added to the remote ones if need be; NO_INDEX for NO_ID. */
bool elimination_find_ref(EliminationState *state, BagId id, BagRef *ref, Error *error);

static inline size_t elimination_ref_count(const EliminationState *state) {
    return state->count + state->remote.ids.count;
}

static inline Links *elimination_core_links(const EliminationState *state) {
    return &state->links[state->stages->count - 1];
}

typedef enum {
    MESSAGE_LINK,     /* to the shard of the tail */
    MESSAGE_CORE_ARC, /* to the shard of the head */
    MESSAGE_HEIGHT,   /* to the shard of the tail, a parent; `detail` is its least height */
} MessageKind;

/* A link between shards. `via` is NO_ID for an input edge. */
typedef struct {
    BagId tail, head, via;
    Cost weight;
    uint32_t detail, kind;
} LinkMessage;

/* Files a link with the shard of its lower end, or as two arcs if that end is in the core. */
bool elimination_send(EliminationState *state, Mail *mail, LinkMessage link, bool in_core,
                      Error *error);
bool send_height(Mail *mail, BagId parent, uint32_t height, Error *error);
/* Files what the mail has delivered. */
bool elimination_receive(EliminationState *state, const Mail *mail, Error *error);

/* Lets `rival` replace `kept`, a link between the same ends, if it is lighter; an input edge wins
 * a tie. With `remember`, an input edge that loses is kept among the displaced ones. */
bool elimination_keep_lighter(EliminationState *state, Link *kept, const Link *rival, bool remember,
                              Error *error);

#endif

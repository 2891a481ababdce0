/* What one shard knows while the decomposition is made, and the messages that add to it. */
#ifndef STEIN_DECOMPOSE_WORKSHEET_H
#define STEIN_DECOMPOSE_WORKSHEET_H

#include "src/index/bags.h"
#include "src/team/mail.h"

/* Where the stages begin in every shard. */
typedef struct {
    uint32_t count;
    uint32_t *first; /* [shards][count + 1] */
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
    VECTOR(BagId) remote;
    Indices remote_slots; /* a hash table of positions in `remote`; NO_INDEX where free */
    Links *links; /* [stages] by the stage of the tail; the last holds core arcs, with heads here */
    VertexId *vertex;
    uint8_t *flags;
    uint32_t *height; /* [count] bags on the longest path below each */
    uint64_t *first_arc;
    VECTOR(BagRef) head;
    VECTOR(Cost) weight;
    VECTOR(Route) route;
    VECTOR(DisplacedEdge) displaced;
} Worksheet;

bool worksheet_open(Worksheet *sheet, Shard *shard, const Stages *stages, Error *error);
void worksheet_close(Worksheet *sheet);
/* Fails with the message for a shard whose bags or arcs pass 32 bits. */
bool refuse_shard_size(Error *error);
/* About the most that the shard takes until it is decomposed, if its fill goes on as it began. */
uint64_t worksheet_foresee_bytes(const Worksheet *sheet);
/* Frees the heights and all room for growth. No notice may follow. */
void worksheet_end_elimination(Worksheet *sheet);
/* Moves the finished bags into the shard. */
bool worksheet_store_bags(Worksheet *sheet, Error *error);

static inline BagId worksheet_id(const Worksheet *sheet, BagRef ref) {
    return ref < sheet->count ? id_make(sheet->id, ref) : sheet->remote.items[ref - sheet->count];
}

static inline size_t worksheet_ref_count(const Worksheet *sheet) {
    return sheet->count + sheet->remote.count;
}

static inline Links *worksheet_core_links(const Worksheet *sheet) {
    return &sheet->links[sheet->stages->count - 1];
}

typedef enum {
    NOTICE_LINK,     /* to the shard of the tail */
    NOTICE_CORE_ARC, /* to the shard of the head */
    NOTICE_HEIGHT,   /* to the shard of the tail, a parent; `detail` is its least height */
} NoticeKind;

/* A link between shards. `via` is NO_ID for an input edge. */
typedef struct {
    BagId tail, head, via;
    Cost weight;
    uint32_t detail, kind;
} Notice;

/* Files a link with the shard of its lower end, or as two arcs if that end is in the core. */
bool worksheet_send(Worksheet *sheet, Mail *mail, Notice link, bool in_core, Error *error);
bool send_height(Mail *mail, BagId parent, uint32_t height, Error *error);
/* Files what the mail has delivered. */
bool worksheet_receive(Worksheet *sheet, const Mail *mail, Error *error);

/* Lets `rival` replace `kept`, a link between the same ends, if it is lighter; an input edge wins
 * a tie. With `remember`, an input edge that loses is kept among the displaced ones. */
bool worksheet_keep_lighter(Worksheet *sheet, Link *kept, const Link *rival, bool remember,
                            Error *error);

#endif

#include "mpi/transport/relay.h"

#include "src/base/types.h"

#include <string.h>

enum { TAG_RELAY = 2 };
static const uint32_t EVERY_RANK = UINT32_MAX;
/* A stage holds a parcel for each rank at most, and its room is taken in advance. Beyond a kilobyte
 * or two, a message of its own costs a parcel less than to be passed on. */
enum { STAGE_BYTES = 1 << 18, LEAST_SHORT_BYTES = 64, MOST_SHORT_BYTES = 2048 };

_Static_assert((32 << (RELAY_SIZE_CLASSES - 1)) <= 16 * RELAY_MOST_VALUES, "a padded message fits");
_Static_assert((int)MOST_VALUES_FOR_A_REDUCER <= (int)RELAY_MOST_VALUES,
               "MPI need not know a ValueReducer");

/* A message is a Heading, its one or two runs of words, and then its parcels, each behind a Label.
 */
typedef struct {
    uint64_t signature;
    uint32_t parcel_count;
    uint16_t word_count;
    uint8_t matched, any_long;
} Heading;

typedef struct {
    uint32_t source, destination;
    uint64_t bytes;
} Label;

/* Reductions of the vote, then the values, over this rank and those just before it. Before the
 * stage of stride w, `window` covers w ranks and `remainder` covers size % w of them. So a sum ends
 * with each rank counted once, also where the size is no power of the radix. */
typedef struct {
    uint64_t signature;
    const Exchange *exchange;
    size_t word_count;
    bool has_remainder; /* the same on all ranks: the size is no multiple of the last stride */
    uint64_t window[1 + RELAY_MOST_VALUES], remainder[1 + RELAY_MOST_VALUES];
} Tally;

static uint32_t stage_count(uint32_t size, uint32_t radix) {
    uint32_t stages = 0;
    for (uint64_t reach = 1; reach < size; reach *= radix)
        stages++;
    return stages;
}

/* The parcels that a rank holds have different distances from source to destination, and so many
 * of the distances have any one digit in the place of `stride`. */
static size_t message_room(const Relay *relay, uint64_t stride) {
    uint64_t period = stride * relay->radix;
    uint64_t parcels = (relay->size + period - 1) / period * stride;
    return sizeof(Heading) + 2 * sizeof(uint64_t[1 + RELAY_MOST_VALUES]) +
           parcels * (sizeof(Label) + relay->short_bytes);
}

static size_t class_bytes(uint32_t size_class) {
    return sizeof(Heading) + sizeof(uint64_t) + ((size_t)32 << size_class);
}

static bool open_stage(Relay *relay, uint32_t stride, Error *error) {
    RelayStage *stage = &relay->stages[relay->stage_count++];
    *stage =
        (RelayStage){.stride = stride,
                     .peers = (uint32_t)count_min(relay->radix - 1, (relay->size - 1) / stride),
                     .room = message_room(relay, stride)};
    for (uint32_t peer = 0; peer < RELAY_MOST_PEERS; peer++) {
        stage->receives[peer] = MPI_REQUEST_NULL;
        for (uint32_t size_class = 0; size_class < RELAY_SIZE_CLASSES; size_class++)
            stage->sends[size_class][peer] = MPI_REQUEST_NULL;
    }
    return ALLOCATE(stage->heard, stage->peers * stage->room, error);
}

bool relay_open(Relay *relay, MPI_Comm comm, uint32_t rank, uint32_t size, Error *error) {
    *relay = (Relay){.comm = comm, .rank = rank, .size = size, .radix = 2};
    uint32_t stages = stage_count(size, RELAY_MOST_PEERS + 1);
    while (stage_count(size, relay->radix) > stages)
        relay->radix++;
    relay->short_bytes =
        count_max(LEAST_SHORT_BYTES, count_min(STAGE_BYTES / size / 8 * 8, MOST_SHORT_BYTES));
    size_t largest = 0;
    if (!ALLOCATE(relay->stages, stages, error)) return false;
    for (uint64_t stride = 1; stride < size; stride *= relay->radix) {
        const RelayStage *stage = &relay->stages[relay->stage_count];
        if (!open_stage(relay, (uint32_t)stride, error)) return false;
        largest = count_max(largest, stage->peers * stage->room);
    }
    return ALLOCATE_ZEROED(relay->posted, largest, error) && ALLOCATE(relay->parcels, size, error);
}

static void free_requests(MPI_Request *requests) {
    for (uint32_t peer = 0; peer < RELAY_MOST_PEERS; peer++)
        if (requests[peer] != MPI_REQUEST_NULL) MPI_Request_free(&requests[peer]);
}

void relay_close(Relay *relay) {
    for (uint32_t at = 0; at < relay->stage_count; at++) {
        RelayStage *stage = &relay->stages[at];
        free_requests(stage->receives);
        for (uint32_t size_class = 0; size_class < RELAY_SIZE_CLASSES; size_class++)
            free_requests(stage->sends[size_class]);
        deallocate(stage->heard);
    }
    deallocate(relay->stages);
    deallocate(relay->posted);
    deallocate(relay->parcels);
}

static size_t carried_bytes(const Relay *relay, uint64_t bytes) {
    return bytes <= relay->short_bytes ? bytes : 0;
}

static size_t padded(size_t bytes) {
    return (bytes + 7) / 8 * 8;
}

static void take_parcel(Relay *relay, uint32_t destination, const Buffer *parcel) {
    if (!parcel) return;
    relay->parcels[relay->parcel_count++] =
        (Parcel){relay->rank, destination, parcel->count, parcel->items};
    relay->any_long |= parcel->count > relay->short_bytes;
}

static void take_own_parcels(Relay *relay, const Exchange *exchange) {
    relay->parcel_count = 0;
    relay->any_long = false;
    if (exchange->is_gather) {
        take_parcel(relay, EVERY_RANK, parcel_for(exchange, relay->rank));
        return;
    }
    for (uint32_t rank = 0; exchange->out && rank < relay->size; rank++)
        if (rank != relay->rank) take_parcel(relay, rank, parcel_for(exchange, rank));
}

static unsigned char *write_heading(const Relay *relay, const Tally *tally, unsigned char *at) {
    size_t run = tally->word_count * sizeof(uint64_t);
    *(Heading *)at = (Heading){tally->signature, 0, (uint16_t)tally->word_count, relay->matched,
                               relay->any_long};
    memcpy(at + sizeof(Heading), tally->window, run);
    if (tally->has_remainder) memcpy(at + sizeof(Heading) + run, tally->remainder, run);
    return at + sizeof(Heading) + (tally->has_remainder ? 2 : 1) * run;
}

static void write_parcel(const Relay *relay, const RelayStage *stage, const Parcel *parcel,
                         uint32_t peer, unsigned char **ends) {
    size_t carried = carried_bytes(relay, parcel->bytes);
    unsigned char *at = ends[peer];
    ((Heading *)(relay->posted + peer * stage->room))->parcel_count++;
    *(Label *)at = (Label){parcel->source, parcel->destination, parcel->bytes};
    memcpy(at + sizeof(Label), parcel->contents, carried);
    memset(at + sizeof(Label) + carried, 0, padded(carried) - carried);
    ends[peer] = at + sizeof(Label) + padded(carried);
}

/* A parcel for every rank has come less than a stride from its source. It goes on to each peer that
 * is short of a full circle from there, and so reaches each rank once. */
static void write_for_all(const Relay *relay, const RelayStage *stage, const Parcel *parcel,
                          unsigned char **ends) {
    uint64_t way = (relay->rank + relay->size - parcel->source) % relay->size;
    for (uint32_t peer = 0; peer < stage->peers && (way += stage->stride) < relay->size; peer++)
        write_parcel(relay, stage, parcel, peer, ends);
}

/* Writes the message for each digit but 0, whose parcels stay. `ends[d - 1]` is where d's ends. */
static void write_messages(Relay *relay, const Tally *tally, const RelayStage *stage,
                           unsigned char **ends) {
    for (uint32_t peer = 0; peer < stage->peers; peer++)
        ends[peer] = write_heading(relay, tally, relay->posted + peer * stage->room);
    uint32_t kept = 0;
    for (const Parcel *parcel = relay->parcels; parcel < relay->parcels + relay->parcel_count;
         parcel++) {
        uint32_t digit = 0;
        if (parcel->destination == EVERY_RANK) {
            write_for_all(relay, stage, parcel, ends);
        } else {
            uint32_t way = (parcel->destination + relay->size - relay->rank) % relay->size;
            digit = way / stage->stride % relay->radix;
        }
        if (digit == 0) {
            relay->parcels[kept++] = *parcel;
        } else {
            write_parcel(relay, stage, parcel, digit - 1, ends);
        }
    }
    relay->parcel_count = kept;
}

static void add_run(const Tally *tally, uint64_t *run, const uint64_t *other) {
    run[0] += other[0];
    if (tally->word_count > 1) exchange_reduce(tally->exchange, run + 1, other + 1);
}

/* The next remainder is as many whole windows as the size's digit says, and then a remainder. */
static void read_message(Relay *relay, Tally *tally, const RelayStage *stage, uint32_t peer) {
    const unsigned char *at = stage->heard + peer * stage->room;
    const Heading *heading = (const Heading *)at;
    relay->matched &= heading->matched && heading->signature == tally->signature &&
                      heading->word_count == tally->word_count;
    if (!relay->matched) return;
    relay->any_long |= heading->any_long;
    const uint64_t *window = (const uint64_t *)(heading + 1);
    if (tally->has_remainder && peer + 1 == relay->size / stage->stride % relay->radix) {
        memcpy(tally->remainder, tally->window, tally->word_count * sizeof(uint64_t));
        if (relay->size % stage->stride)
            add_run(tally, tally->remainder, window + tally->word_count);
    }
    add_run(tally, tally->window, window);
    at = (const unsigned char *)(window + (tally->has_remainder ? 2 : 1) * tally->word_count);
    for (uint32_t left = heading->parcel_count; left > 0; left--) {
        const Label *label = (const Label *)at;
        relay->parcels[relay->parcel_count++] =
            (Parcel){label->source, label->destination, label->bytes, at + sizeof *label};
        at += sizeof *label + padded(carried_bytes(relay, label->bytes));
    }
}

static int peer_at(const Relay *relay, const RelayStage *stage, uint32_t peer, bool ahead) {
    uint32_t distance = (peer + 1) * stage->stride;
    return (int)((relay->rank + (ahead ? distance : relay->size - distance)) % relay->size);
}

/* Makes the persistent requests that are missing. Returns MPI's code. */
static int prepare_requests(const Relay *relay, RelayStage *stage, uint32_t size_class) {
    int code = MPI_SUCCESS;
    for (uint32_t peer = 0; peer < stage->peers && code == MPI_SUCCESS; peer++) {
        if (stage->receives[peer] == MPI_REQUEST_NULL)
            code = MPI_Recv_init(stage->heard + peer * stage->room, (int)stage->room, MPI_BYTE,
                                 peer_at(relay, stage, peer, false), TAG_RELAY, relay->comm,
                                 &stage->receives[peer]);
        if (code == MPI_SUCCESS && size_class < RELAY_SIZE_CLASSES &&
            stage->sends[size_class][peer] == MPI_REQUEST_NULL)
            code = MPI_Send_init(relay->posted + peer * stage->room, (int)class_bytes(size_class),
                                 MPI_BYTE, peer_at(relay, stage, peer, true), TAG_RELAY,
                                 relay->comm, &stage->sends[size_class][peer]);
    }
    return code;
}

static int move_messages(const Relay *relay, RelayStage *stage, unsigned char *const *ends) {
    uint32_t peers = stage->peers, size_class = 0;
    for (uint32_t peer = 0; peer < peers; peer++)
        while (size_class < RELAY_SIZE_CLASSES &&
               relay->posted + peer * stage->room + class_bytes(size_class) < ends[peer])
            size_class++;
    bool is_short = size_class < RELAY_SIZE_CLASSES;
    int code = prepare_requests(relay, stage, size_class);
    MPI_Request requests[2 * RELAY_MOST_PEERS];
    memcpy(requests, stage->receives, peers * sizeof(MPI_Request));
    if (is_short) memcpy(requests + peers, stage->sends[size_class], peers * sizeof(MPI_Request));
    if (code == MPI_SUCCESS) code = MPI_Startall((int)(is_short ? 2 * peers : peers), requests);
    for (uint32_t peer = 0; !is_short && peer < peers && code == MPI_SUCCESS; peer++) {
        const unsigned char *message = relay->posted + peer * stage->room;
        code = MPI_Isend(message, (int)(ends[peer] - message), MPI_BYTE,
                         peer_at(relay, stage, peer, true), TAG_RELAY, relay->comm,
                         &requests[peers + peer]);
    }
    /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it does not know MPI_Startall */
    if (code == MPI_SUCCESS) code = MPI_Waitall(2 * (int)peers, requests, MPI_STATUSES_IGNORE);
    /* MPI may have replaced a request as it started. */
    memcpy(stage->receives, requests, peers * sizeof(MPI_Request));
    if (is_short) memcpy(stage->sends[size_class], requests + peers, peers * sizeof(MPI_Request));
    return code;
}

static int run_stage(Relay *relay, Tally *tally, RelayStage *stage) {
    unsigned char *ends[RELAY_MOST_PEERS];
    write_messages(relay, tally, stage, ends);
    int code = move_messages(relay, stage, ends);
    for (uint32_t peer = 0; peer < stage->peers && code == MPI_SUCCESS; peer++)
        read_message(relay, tally, stage, peer);
    return code;
}

static void begin_tally(Tally *tally, const Exchange *exchange, uint64_t signature) {
    size_t count = exchange->value_count <= RELAY_MOST_VALUES ? exchange->value_count : 0;
    tally->signature = signature;
    tally->exchange = exchange;
    tally->word_count = 1 + count;
    tally->window[0] = exchange->vote;
    if (count) memcpy(tally->window + 1, exchange->values, count * sizeof(uint64_t));
    memset(tally->remainder, 0, tally->word_count * sizeof(uint64_t));
}

int relay_pass(Relay *relay, Exchange *exchange, uint64_t signature) {
    Tally tally;
    begin_tally(&tally, exchange, signature);
    take_own_parcels(relay, exchange);
    relay->matched = true;
    tally.has_remainder = relay->size % relay->stages[relay->stage_count - 1].stride != 0;
    for (uint32_t stage = 0; stage < relay->stage_count; stage++) {
        int code = run_stage(relay, &tally, &relay->stages[stage]);
        if (code != MPI_SUCCESS) return code;
    }
    if (!relay->matched) return MPI_SUCCESS;
    const uint64_t *total = tally.has_remainder ? tally.remainder : tally.window;
    exchange->vote = total[0];
    for (size_t at = 1; at < tally.word_count; at++)
        exchange->values[at - 1] = total[at];
    return MPI_SUCCESS;
}

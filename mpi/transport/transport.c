#include "mpi/transport/transport.h"

#include "mpi/transport/relay.h"
#include "src/base/types.h"

#include <string.h>

enum { DEFAULT_PIECE_BYTES = 1 << 30, TAG_PARCEL = 1 };

/* So many messages keep a link busy. More only lengthen the queues that MPI searches. */
enum { MOST_IN_FLIGHT = 32 };

struct Transport {
    Team team;
    MPI_Comm comm;
    int ranks_on_node;
    size_t piece_bytes;
    Relay relay;
    MPI_Request *requests; /* [MOST_IN_FLIGHT] */
    size_t *offsets; /* [size + 1] where the parcel of each rank lies among those that arrive */
};

static bool succeeded(int code, Error *error) {
    if (code == MPI_SUCCESS) return true;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(code, text, &length);
    return FAIL(error, ERROR_SYSTEM, "MPI failed: %s", text);
}

/* Makes room for the long ones too. */
static bool take_short_parcels(const Transport *transport, Exchange *exchange, Error *error) {
    const Relay *relay = &transport->relay;
    const Parcel *parcels_end = relay->parcels + relay->parcel_count;
    Buffer *in = exchange->in;
    if (!in) return true;
    const Buffer *own = parcel_for(exchange, relay->rank);
    size_t *offsets = memset(transport->offsets, 0, (relay->size + 1) * sizeof *offsets);
    offsets[relay->rank + 1] = own ? own->count : 0;
    for (const Parcel *parcel = relay->parcels; parcel < parcels_end; parcel++)
        offsets[parcel->source + 1] = parcel->bytes;
    for (uint32_t rank = 0; rank < relay->size; rank++)
        offsets[rank + 1] += offsets[rank];
    in->count = 0;
    exchange->own_offset = offsets[relay->rank];
    if (offsets[relay->size] == 0) return true;
    if (!buffer_extend(in, offsets[relay->size], error)) return false;
    if (own) memcpy(in->items + exchange->own_offset, own->items, own->count);
    for (const Parcel *parcel = relay->parcels; parcel < parcels_end; parcel++)
        if (parcel->bytes <= relay->short_bytes)
            memcpy(in->items + offsets[parcel->source], parcel->contents, parcel->bytes);
    return true;
}

/* How much of a parcel travels from `offset` on, in one message. */
static int piece_at(const Transport *transport, size_t bytes, size_t offset) {
    if (bytes <= transport->relay.short_bytes || offset >= bytes) return 0;
    return (int)count_min(bytes - offset, transport->piece_bytes);
}

/* Starts the messages from and to the ranks that are `step` away. Returns MPI's code. */
static int start_pieces(const Transport *transport, const Exchange *exchange, uint32_t step,
                        size_t offset, MPI_Request *requests, int *count) {
    uint32_t rank = transport->team.rank, size = transport->team.size;
    uint32_t from = (rank + size - step) % size, to = (rank + step) % size;
    const size_t *place = &transport->offsets[from];
    const Buffer *out = parcel_for(exchange, to);
    int coming = exchange->in ? piece_at(transport, place[1] - place[0], offset) : 0;
    int going = out ? piece_at(transport, out->count, offset) : 0, code = MPI_SUCCESS;
    if (coming)
        code = MPI_Irecv(exchange->in->items + place[0] + offset, coming, MPI_BYTE, (int)from,
                         TAG_PARCEL, transport->comm, &requests[(*count)++]);
    if (going && code == MPI_SUCCESS)
        code = MPI_Isend(out->items + offset, going, MPI_BYTE, (int)to, TAG_PARCEL, transport->comm,
                         &requests[(*count)++]);
    return code;
}

/* Each rank begins with its own neighbours, so that not all write to the same one at once. Both
 * ends start a message at the same step and wait only for earlier steps, so none waits in a circle.
 */
static int move_long_parcels(Transport *transport, const Exchange *exchange) {
    uint32_t size = transport->team.size;
    int code = MPI_SUCCESS;
    bool has_moved = true;
    for (size_t offset = 0; has_moved && code == MPI_SUCCESS; offset += transport->piece_bytes) {
        has_moved = false;
        for (uint32_t step = 1; step < size && code == MPI_SUCCESS;) {
            int count = 0;
            for (; step < size && count + 2 <= MOST_IN_FLIGHT && code == MPI_SUCCESS; step++)
                code = start_pieces(transport, exchange, step, offset, transport->requests, &count);
            if (code == MPI_SUCCESS && count > 0)
                code = MPI_Waitall(count, transport->requests, MPI_STATUSES_IGNORE);
            has_moved |= count > 0;
        }
    }
    return code;
}

/* The long parcel of a gather if it has just one, and else an empty one. In a gather all ranks
 * learn every length, so they agree on this. */
static Parcel only_long_parcel(const Relay *relay) {
    Parcel found = {0};
    for (const Parcel *at = relay->parcels; at < relay->parcels + relay->parcel_count; at++) {
        if (at->bytes <= relay->short_bytes) continue;
        if (found.bytes) return (Parcel){0};
        found = *at;
    }
    return found;
}

static int broadcast_parcel(const Transport *transport, const Parcel *parcel, Buffer *in) {
    unsigned char *place = in->items + transport->offsets[parcel->source];
    int code = MPI_SUCCESS;
    for (size_t at = 0; code == MPI_SUCCESS && at < parcel->bytes; at += transport->piece_bytes)
        code = MPI_Bcast(place + at, piece_at(transport, parcel->bytes, at), MPI_BYTE,
                         (int)parcel->source, transport->comm);
    return code;
}

static int reduce_many_values(const Transport *transport, const Exchange *exchange) {
    MPI_Op how = exchange->reduction == REDUCE_SUM   ? MPI_SUM
                 : exchange->reduction == REDUCE_MIN ? MPI_MIN
                                                     : MPI_MAX;
    size_t piece = (transport->piece_bytes + 7) / 8;
    int code = MPI_SUCCESS;
    for (size_t at = 0; code == MPI_SUCCESS && at < exchange->value_count; at += piece)
        code = MPI_Allreduce(MPI_IN_PLACE, exchange->values + at,
                             (int)count_min(exchange->value_count - at, piece), MPI_UINT64_T, how,
                             transport->comm);
    return code;
}

static RoundOutcome pass(Relay *relay, Exchange *exchange, uint64_t signature, Error *error) {
    if (!succeeded(relay_pass(relay, exchange, signature), error)) return ROUND_FAILED_HERE;
    return relay->matched ? ROUND_DONE : ROUND_UNMATCHED;
}

static RoundOutcome carry_over_mpi(void *context, Exchange *exchange, uint64_t signature,
                                   Error *error) {
    Transport *transport = context;
    Relay *relay = &transport->relay;
    RoundOutcome outcome = pass(relay, exchange, signature, error);
    if (outcome != ROUND_DONE) return outcome;
    if ((exchange->value_count > RELAY_MOST_VALUES &&
         !succeeded(reduce_many_values(transport, exchange), error)) ||
        !take_short_parcels(transport, exchange, error))
        return ROUND_FAILED_HERE;
    if (!relay->any_long) return ROUND_DONE;
    Parcel single = exchange->is_gather ? only_long_parcel(relay) : (Parcel){0};
    /* A rank that has no room for its long parcels meets this pass with its failure. */
    outcome = pass(relay, &(Exchange){0}, ~signature, error);
    if (outcome != ROUND_DONE) return outcome;
    int code = single.bytes ? broadcast_parcel(transport, &single, exchange->in)
                            : move_long_parcels(transport, exchange);
    return succeeded(code, error) ? ROUND_DONE : ROUND_FAILED_HERE;
}

/* Before there is a team: true if `ok` on all ranks; otherwise all get the same Error. */
static bool all_ok(Transport *transport, bool ok, Error *error) {
    int size = (int)transport->team.size, failing = ok ? size : (int)transport->team.rank;
    if (!succeeded(MPI_Allreduce(MPI_IN_PLACE, &failing, 1, MPI_INT, MPI_MIN, transport->comm),
                   error))
        return false;
    if (failing < size)
        succeeded(MPI_Bcast(error, sizeof *error, MPI_BYTE, failing, transport->comm), error);
    return failing == size;
}

static bool join(Transport *transport, MPI_Comm comm, Error *error) {
    int rank = 0, size = 1;
    MPI_Comm node = MPI_COMM_NULL;
    if (!succeeded(MPI_Comm_dup(comm, &transport->comm), error) ||
        !succeeded(MPI_Comm_set_errhandler(transport->comm, MPI_ERRORS_RETURN), error) ||
        !succeeded(MPI_Comm_rank(transport->comm, &rank), error) ||
        !succeeded(MPI_Comm_size(transport->comm, &size), error) ||
        !succeeded(
            MPI_Comm_split_type(transport->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node),
            error))
        return false;
    MPI_Comm_size(node, &transport->ranks_on_node);
    MPI_Comm_free(&node);
    transport->team =
        (Team){.rank = (uint32_t)rank, .size = (uint32_t)size, .carry = carry_over_mpi};
    return true;
}

static void release(Transport *transport) {
    relay_close(&transport->relay);
    if (transport->comm != MPI_COMM_NULL) MPI_Comm_free(&transport->comm);
    deallocate(transport->requests);
    deallocate(transport->offsets);
}

Transport *transport_open(MPI_Comm comm, Error *error) {
    Transport draft = {.team = team_alone(),
                       .comm = MPI_COMM_NULL,
                       .ranks_on_node = 1,
                       .piece_bytes = DEFAULT_PIECE_BYTES};
    Transport *transport = NULL;
    if (comm != MPI_COMM_NULL && !join(&draft, comm, error)) {
        release(&draft);
        return NULL;
    }
    uint32_t size = draft.team.size;
    bool ok = ALLOCATE(transport, 1, error) &&
              relay_open(&draft.relay, draft.comm, draft.team.rank, size, error) &&
              ALLOCATE(draft.requests, MOST_IN_FLIGHT, error) &&
              ALLOCATE(draft.offsets, (size_t)size + 1, error);
    if ((size > 1 && !all_ok(&draft, ok, error)) || !ok) {
        release(&draft);
        deallocate(transport);
        return NULL;
    }
    *transport = draft;
    transport->team.transport = transport;
    return transport;
}

void transport_close(Transport *transport) {
    if (transport) release(transport);
    deallocate(transport);
}

Team *transport_team(Transport *transport) {
    return &transport->team;
}

MPI_Comm transport_comm(const Transport *transport) {
    return transport->comm;
}

uint32_t transport_ranks_on_node(const Transport *transport) {
    return (uint32_t)transport->ranks_on_node;
}

void transport_set_piece_bytes(Transport *transport, size_t bytes) {
    transport->piece_bytes = bytes && bytes < DEFAULT_PIECE_BYTES ? bytes : DEFAULT_PIECE_BYTES;
}

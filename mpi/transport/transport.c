#include "mpi/transport/transport.h"

#include <string.h>

enum { INLINE_BYTES = 104, DEFAULT_PIECE_BYTES = 1 << 30, TAG_PARCEL = 1 };

typedef enum { SENDER_BRIEF, SENDER_LONG, SENDER_FAILING } SenderState;

/* An exchange opens with a header from each rank to each. Most rounds of a query carry so little
 * that it fits inside, and then the round is a single collective. */
typedef struct {
    uint64_t bytes, vote, state;
    unsigned char payload[INLINE_BYTES];
} Header;

struct Transport {
    Team team;
    MPI_Comm comm;
    int ranks_on_node;
    size_t piece_bytes;
    Header *sent, *received; /* [size] */
    MPI_Request *requests;   /* [2 * size] */
};

static bool succeeded(int code, Error *error) {
    if (code == MPI_SUCCESS) return true;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(code, text, &length);
    return FAIL(error, ERROR_SYSTEM, "MPI failed: %s", text);
}

static bool share_error(Transport *transport, int failing_rank, Error *error) {
    succeeded(MPI_Bcast(error, sizeof *error, MPI_BYTE, failing_rank, transport->comm), error);
    return false;
}

static bool all_ok(Transport *transport, bool ok, Error *error) {
    int size = (int)transport->team.size, failing = ok ? size : (int)transport->team.rank;
    if (!succeeded(MPI_Allreduce(MPI_IN_PLACE, &failing, 1, MPI_INT, MPI_MIN, transport->comm),
                   error))
        return false;
    return failing == size || share_error(transport, failing, error);
}

static void write_headers(Transport *transport, const Exchange *exchange) {
    SenderState state = exchange->failing ? SENDER_FAILING : SENDER_BRIEF;
    for (uint32_t rank = 0; rank < transport->team.size; rank++) {
        const Buffer *out = exchange->out ? exchange->out[rank] : NULL;
        Header *header = &transport->sent[rank];
        header->bytes = out ? out->count : 0;
        header->vote = exchange->vote;
        if (header->bytes > INLINE_BYTES) {
            state = SENDER_LONG;
        } else if (header->bytes) {
            memcpy(header->payload, out->items, header->bytes);
        }
    }
    for (uint32_t rank = 0; rank < transport->team.size; rank++)
        transport->sent[rank].state = state;
}

static bool prepare_inboxes(const Transport *transport, Buffer *in, Error *error) {
    for (uint32_t rank = 0; in && rank < transport->team.size; rank++) {
        const Header *header = &transport->received[rank];
        in[rank].count = 0;
        if (header->bytes == 0) continue;
        void *room = buffer_extend(&in[rank], header->bytes, error);
        if (!room) return false;
        if (header->bytes <= INLINE_BYTES) memcpy(room, header->payload, header->bytes);
    }
    return true;
}

static int piece_at(const Transport *transport, const Header *header, size_t offset) {
    if (header->bytes <= INLINE_BYTES || offset >= header->bytes) return 0;
    size_t rest = header->bytes - offset;
    return (int)(rest < transport->piece_bytes ? rest : transport->piece_bytes);
}

static bool move_long_parcels(Transport *transport, const Exchange *exchange, Error *error) {
    for (size_t offset = 0;; offset += transport->piece_bytes) {
        int count = 0, code = MPI_SUCCESS;
        for (int rank = 0; code == MPI_SUCCESS && rank < (int)transport->team.size; rank++) {
            int incoming = piece_at(transport, &transport->received[rank], offset);
            int outgoing = piece_at(transport, &transport->sent[rank], offset);
            if (incoming && exchange->in)
                code = MPI_Irecv(exchange->in[rank].items + offset, incoming, MPI_BYTE, rank,
                                 TAG_PARCEL, transport->comm, &transport->requests[count++]);
            if (outgoing && exchange->out && code == MPI_SUCCESS)
                code = MPI_Isend(exchange->out[rank]->items + offset, outgoing, MPI_BYTE, rank,
                                 TAG_PARCEL, transport->comm, &transport->requests[count++]);
        }
        if (!succeeded(code, error)) return false;
        if (count == 0) return true;
        if (!succeeded(MPI_Waitall(count, transport->requests, MPI_STATUSES_IGNORE), error))
            return false;
    }
}

/* Room for what comes inline is taken first, so that a brief round cannot fail halfway. */
static bool reserve_inline_room(const Transport *transport, Buffer *in, Error *error) {
    for (uint32_t rank = 0; in && rank < transport->team.size; rank++)
        if (!VECTOR_RESERVE(&in[rank], INLINE_BYTES, error)) return false;
    return true;
}

static bool exchange_over_mpi(void *context, Exchange *exchange, Error *error) {
    Transport *transport = context;
    if (!reserve_inline_room(transport, exchange->in, error))
        *exchange = (Exchange){.failing = true};
    write_headers(transport, exchange);
    if (!succeeded(MPI_Alltoall(transport->sent, sizeof(Header), MPI_BYTE, transport->received,
                                sizeof(Header), MPI_BYTE, transport->comm),
                   error))
        return false;
    bool any_long = false;
    exchange->vote = 0;
    for (uint32_t rank = 0; rank < transport->team.size; rank++) {
        const Header *header = &transport->received[rank];
        if (header->state == SENDER_FAILING) return share_error(transport, (int)rank, error);
        any_long |= header->state == SENDER_LONG;
        exchange->vote += header->vote;
    }
    bool ok = prepare_inboxes(transport, exchange->in, error);
    if (!any_long) return ok;
    return all_ok(transport, ok, error) && move_long_parcels(transport, exchange, error);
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
        (Team){.rank = (uint32_t)rank, .size = (uint32_t)size, .exchange = exchange_over_mpi};
    return true;
}

static void release(Transport *transport) {
    if (transport->comm != MPI_COMM_NULL) MPI_Comm_free(&transport->comm);
    deallocate(transport->sent);
    deallocate(transport->received);
    deallocate(transport->requests);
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
    size_t size = draft.team.size;
    bool ok = ALLOCATE(transport, 1, error) && ALLOCATE_ZEROED(draft.sent, size, error) &&
              ALLOCATE(draft.received, size, error) && ALLOCATE(draft.requests, 2 * size, error);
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

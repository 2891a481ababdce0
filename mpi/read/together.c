/* In each round the ranks hold consecutive chunks, in rank order. So a prefix sum numbers the
 * lines, and the lowest rank that fails has the first bad one. */
#include "mpi/read/rounds.h"

enum { SENT_ROUND_CHUNKS = 32, LEAST_CHUNK_DIVISOR = 16 };

/* What a rank says of its chunk before any is parsed. */
typedef struct {
    Extent extent;
    uint64_t start; /* of a slice */
    uint64_t whole;
} Share;

typedef struct {
    Inputs *inputs;
    Team *team;
    const Dialect *dialect;
    Reading reading;
    Input input;
    bool slicing;
    size_t slice_bytes;
    uint64_t offset;      /* of the next round of slices */
    Extent done;          /* by all ranks, in earlier rounds */
    Buffer *chunks;       /* [team->size] rank 0: the chunks of the next round */
    const Buffer **views; /* [team->size] */
    Buffer chunk;         /* this rank's */
    Buffer shares;
} SharedReading;

/* Of a file that cannot be sliced, rank 0 decompresses the next round while the others parse. So it
 * takes little or none itself. */
static size_t chunk_size(const SharedReading *together, uint32_t rank) {
    size_t bytes = together->inputs->round_bytes, ranks = together->team->size;
    if (rank == 0 && ranks > 1) return ranks == 2 ? bytes / 3 + 1 : 0;
    if (ranks <= SENT_ROUND_CHUNKS) return bytes;
    size_t divisor = ranks / SENT_ROUND_CHUNKS;
    return bytes / (divisor < LEAST_CHUNK_DIVISOR ? divisor : LEAST_CHUNK_DIVISOR) + 1;
}

static bool cut_chunks(SharedReading *together, Error *error) {
    if (together->slicing || together->team->rank > 0) return true;
    bool overlong = false;
    for (uint32_t rank = 0; rank < together->team->size; rank++) {
        size_t bytes = overlong ? 0 : chunk_size(together, rank);
        Buffer *chunk = &together->chunks[rank];
        chunk->count = 0;
        if (bytes > 0 && !input_take(&together->input, together->dialect, bytes, chunk, error))
            return false;
        overlong |= chunk->count > LINE_LIMIT;
    }
    return true;
}

static bool distribute(SharedReading *together, Error *error) {
    Team *team = together->team;
    Exchange exchange = {
        .operation = "chunks of input", .out = together->views, .in = &together->chunk};
    if (team->size > 1 && !team_exchange(team, &exchange, error)) return false;
    if (team->rank > 0) return true;
    Buffer spent = together->chunk;
    together->chunk = together->chunks[0];
    together->chunks[0] = spent;
    return true;
}

static bool get_chunk(SharedReading *together, Error *error) {
    Buffer *chunk = &together->chunk;
    Slice slice = {.whole = true};
    size_t bytes = together->slice_bytes;
    if (together->slicing ? !input_slice(&together->input, together->dialect,
                                         together->offset + together->team->rank * bytes, bytes,
                                         chunk, &slice, error)
                          : !distribute(together, error))
        return false;
    Share share = {extent_of(together->dialect, chunk), slice.start, slice.whole};
    return team_gather(together->team, &share, sizeof share, &together->shares, error);
}

/* A record that spans slices cannot be found from inside, so rank 0 distributes the rest. */
static bool stop_slicing(SharedReading *together, Error *error) {
    const Share *share = (const Share *)together->shares.items;
    while (share->start == UINT64_MAX)
        share++;
    together->slicing = false;
    return (together->team->rank > 0 || input_seek(&together->input, share->start, error)) &&
           cut_chunks(together, error);
}

/* Bad text from an archive may be the sign of damage, which only rank 0 can find. The ranks agree
 * on whether there is any before a failure ends the round, so that its message can come first. */
static bool parse_and_refill(SharedReading *together, Extent before, Error *error) {
    bool ok = parse_chunk(&together->reading, &together->chunk, before);
    if (together->slicing) return ok;
    if (ok && !cut_chunks(together, error)) return false;
    Exchange poll = {.operation = "end of a chunk", .vote = !ok};
    if (!team_exchange(together->team, &poll, error)) return false;
    return (poll.vote == 0 || !source_find_damage(&together->input.source, error)) && ok;
}

static bool read_round(SharedReading *together, const Reporter *reporter, bool *more,
                       Error *error) {
    Team *team = together->team;
    const GraphSink *sink = together->reading.sink;
    if (!get_chunk(together, error)) return false;
    const Share *shares = (const Share *)together->shares.items;
    Extent before = together->done, after = together->done;
    for (uint32_t rank = 0; rank < team->size; rank++) {
        if (!shares[rank].whole) return stop_slicing(together, error);
        if (rank == team->rank) before = after;
        after = extent_add(after, shares[rank].extent);
    }
    together->offset += team->size * together->slice_bytes;
    *more = after.lines > together->done.lines ||
            (together->slicing && together->offset < together->dialect->size);
    if (!*more) return true;
    report_lines(reporter, together->done.lines, after.lines);
    together->done = after;
    return parse_and_refill(together, before, error) && sink->synchronize(sink->context, error);
}

static bool sum_tallies(SharedReading *together, Error *error) {
    Tally *tally = &together->reading.tally;
    uint64_t first_skipped = tally->first_skipped ? tally->first_skipped : UINT64_MAX;
    bool ok = team_sum(together->team, tally->counts, COUNT_KINDS, error) &&
              team_min(together->team, &first_skipped, 1, error);
    tally->first_skipped = first_skipped == UINT64_MAX ? 0 : first_skipped;
    return ok;
}

static bool begin(SharedReading *together, size_t file, Error *error) {
    Team *team = together->team;
    if (!ALLOCATE_ZEROED(together->chunks, team->size, error) ||
        !ALLOCATE_ZEROED(together->views, team->size, error))
        return false;
    for (uint32_t rank = 1; team->rank == 0 && rank < team->size; rank++)
        together->views[rank] = &together->chunks[rank];
    bool reads = together->slicing || team->rank == 0;
    return (!reads || inputs_open_file(together->inputs, file, &together->input, error)) &&
           parse_begin(&together->reading) && cut_chunks(together, error);
}

static void end(SharedReading *together) {
    buffers_free(together->chunks, together->team->size);
    deallocate(together->chunk.items);
    deallocate(together->views);
    deallocate(together->shares.items);
    input_close(&together->input);
    parse_end(&together->reading);
}

/* No rank is idle in the last round. */
static size_t even_slice_bytes(const Inputs *inputs, uint64_t file_bytes) {
    uint64_t share = file_bytes / inputs->team->size + 1;
    uint64_t rounds = (share + inputs->round_bytes - 1) / inputs->round_bytes;
    return (share + rounds - 1) / rounds;
}

bool read_together(Inputs *inputs, size_t file, const GraphSink *sink, const Reporter *reporter,
                   Error *error) {
    const Dialect *dialect = &inputs->files[file].dialect;
    SharedReading together = {.inputs = inputs,
                              .team = inputs->team,
                              .dialect = dialect,
                              .reading = inputs_reading(inputs, file, sink, error),
                              .slicing = dialect->seekable,
                              .slice_bytes = even_slice_bytes(inputs, dialect->size)};
    bool ok = begin(&together, file, error);
    for (bool more = true; ok && more;)
        ok = read_round(&together, reporter, &more, error);
    ok = ok && sum_tallies(&together, error) && parse_finish(&together.reading);
    inputs->files[file].tally = together.reading.tally;
    end(&together);
    return ok;
}

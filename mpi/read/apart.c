/* Gives each file to one rank, and has the ranks read side by side. After a fault, the ranks that
 * are in earlier files read on without the sink, since the fault to report is the first in the
 * order of the files. */
#include "mpi/read/rounds.h"

typedef struct {
    uint64_t file;
    Tally tally;
} FileTally;

typedef struct {
    Inputs *inputs;
    GraphSink sink;
    VECTOR(size_t) files; /* this rank's, ascending */
    size_t next;          /* in `files`: the one being read */
    bool open,
        parsed; /* the file is open; its text has ended, and what it held back is going out */
    Input input;
    Reading reading;
    Extent done;
    Buffer chunk, outcomes;
    uint64_t lines; /* of this round */
    Error fault;
} SeparateReading;

/* Each file goes to the rank that has the fewest bytes so far. */
static bool assign_files(SeparateReading *apart, size_t first, size_t end, Error *error) {
    const Team *team = apart->inputs->team;
    uint64_t *loads;
    bool ok = ALLOCATE_ZEROED(loads, team->size, error);
    for (size_t file = first; ok && file < end; file++) {
        const Dialect *dialect = &apart->inputs->files[file].dialect;
        uint32_t owner = 0;
        for (uint32_t rank = 1; !dialect->stream && rank < team->size; rank++)
            if (loads[rank] < loads[owner]) owner = rank;
        loads[owner] += dialect->size + 1;
        ok = owner != team->rank || VECTOR_PUSH(&apart->files, error, file);
    }
    deallocate(loads);
    return ok;
}

static void close_file(SeparateReading *apart) {
    parse_end(&apart->reading);
    inputs_close_file(apart->inputs, &apart->input);
    apart->open = apart->parsed = false;
}

static bool open_file(SeparateReading *apart) {
    size_t file = apart->files.items[apart->next];
    apart->open = true;
    apart->done = (Extent){0};
    apart->reading = inputs_reading(apart->inputs, file, &apart->sink, &apart->fault);
    return inputs_open_file(apart->inputs, file, &apart->input, &apart->fault) &&
           parse_begin(&apart->reading);
}

static bool finish_file(SeparateReading *apart) {
    bool more;
    if ((!apart->parsed && !parse_finish(&apart->reading)) || !parse_flush(&apart->reading, &more))
        return false;
    apart->parsed = true;
    if (more) return true;
    FileTally outcome = {apart->files.items[apart->next], apart->reading.tally};
    if (!buffer_append(&apart->outcomes, &outcome, sizeof outcome, &apart->fault)) return false;
    close_file(apart);
    apart->next++;
    return true;
}

static bool has_work(const SeparateReading *apart, uint64_t first_failed) {
    return apart->next < apart->files.count && apart->files.items[apart->next] < first_failed;
}

/* Reads about a round's bytes, from as many files as that takes. */
static bool read_some(SeparateReading *apart, uint64_t first_failed) {
    size_t goal = apart->inputs->round_bytes;
    for (size_t bytes = 0; 2 * bytes < goal && has_work(apart, first_failed);) {
        if (!apart->open && !open_file(apart)) return false;
        const Dialect *dialect = apart->reading.dialect;
        if (!input_take(&apart->input, dialect, goal, &apart->chunk, &apart->fault)) return false;
        bytes += apart->chunk.count;
        Extent extent = extent_of(dialect, &apart->chunk);
        if (apart->chunk.count == 0 ? !finish_file(apart)
                                    : !parse_chunk(&apart->reading, &apart->chunk, apart->done))
            return false;
        apart->done = extent_add(apart->done, extent);
        apart->lines += extent.lines;
        if (apart->parsed) break;
    }
    return true;
}

typedef struct {
    uint64_t failed; /* a file, or NO_ID */
    uint64_t next;   /* a file, or NO_ID */
    uint64_t lines;
} Status;

/* The least `failed` and `next` of all ranks, and the sum of their lines. */
static bool combine(Team *team, Status *status, Error *error) {
    Buffer all = {0};
    bool ok = team_gather(team, status, sizeof *status, &all, error);
    status->lines = 0;
    for (uint32_t rank = 0; ok && rank < team->size; rank++) {
        const Status *theirs = (const Status *)all.items + rank;
        if (theirs->failed < status->failed) status->failed = theirs->failed;
        if (theirs->next < status->next) status->next = theirs->next;
        status->lines += theirs->lines;
    }
    deallocate(all.items);
    return ok;
}

static bool read_rounds(SeparateReading *apart, const Reporter *reporter, Error *error) {
    uint64_t failed = NO_ID, lines = 0;
    Status status = {.failed = NO_ID};
    do {
        apart->lines = 0;
        if (!read_some(apart, status.failed)) {
            failed = apart->files.items[apart->next];
            source_find_damage(&apart->input.source, &apart->fault);
        }
        uint64_t next = has_work(apart, NO_ID) ? apart->files.items[apart->next] : NO_ID;
        status = (Status){failed, next, apart->lines};
        if (!combine(apart->inputs->team, &status, error)) return false;
        report_lines(reporter, lines, lines + status.lines);
        lines += status.lines;
        if (status.failed != NO_ID) apart->sink = *discarding_sink();
        if (!apart->sink.synchronize(apart->sink.context, error)) return false;
    } while (status.next < status.failed);
    if (failed == NO_ID || failed != status.failed) return true;
    *error = apart->fault;
    return false;
}

static bool share_outcomes(SeparateReading *apart, Error *error) {
    Buffer *all = &apart->chunk;
    if (!team_gather(apart->inputs->team, apart->outcomes.items, apart->outcomes.count, all, error))
        return false;
    for (size_t at = 0; at < all->count / sizeof(FileTally); at++) {
        const FileTally *outcome = (const FileTally *)all->items + at;
        apart->inputs->files[outcome->file].tally = outcome->tally;
    }
    return true;
}

bool read_apart(Inputs *inputs, size_t first, size_t end, const GraphSink *sink,
                const Reporter *reporter, Error *error) {
    SeparateReading apart = {.inputs = inputs, .sink = *sink};
    bool ok = assign_files(&apart, first, end, error) && read_rounds(&apart, reporter, error) &&
              share_outcomes(&apart, error);
    close_file(&apart);
    VECTOR_FREE(&apart.files);
    deallocate(apart.chunk.items);
    deallocate(apart.outcomes.items);
    return ok;
}

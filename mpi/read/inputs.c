#include "mpi/read/inputs.h"

#include "io/read/sniff/sniff.h"

enum { ROUND_BYTES = 1 << 20 };

static bool list_files(Inputs *inputs, const char *const *paths, Error *error) {
    if (inputs->graph_count == 0) return FAIL(error, ERROR_INPUT, "no graph file is named");
    size_t count = inputs->graph_count + inputs->options->labels.count, standard_inputs = 0;
    if (!ALLOCATE_ZEROED(inputs->files, count, error)) return false;
    inputs->count = count;
    for (size_t at = 0; at < count; at++) {
        const char *path = at < inputs->graph_count
                               ? paths[at]
                               : inputs->options->labels.items[at - inputs->graph_count];
        inputs->files[at].path = path;
        standard_inputs += strcmp(path, "-") == 0;
    }
    return standard_inputs <= 1 ||
           FAIL(error, ERROR_INPUT, "standard input ('-') can be read only once; name a file");
}

/* Only rank 0 has the user's standard input and pipes, so it is the one to ask. */
static bool find_streams(Inputs *inputs, Error *error) {
    Buffer streams = {0};
    bool ok = true;
    for (size_t at = 0; ok && inputs->team->rank == 0 && at < inputs->count; at++)
        ok = VECTOR_PUSH(&streams, error, source_is_stream(inputs->files[at].path));
    ok = ok && team_broadcast(inputs->team, 0, &streams, error);
    for (size_t at = 0; ok && at < streams.count; at++)
        inputs->files[at].dialect.stream = streams.items[at];
    deallocate(streams.items);
    return ok;
}

typedef struct {
    uint64_t file;
    Dialect dialect;
} Finding;

static bool sniff_file(Inputs *inputs, size_t at, Finding *finding, Error *error) {
    InputFile *file = &inputs->files[at];
    Input input;
    finding->file = at;
    bool ok = input_open(&input, file->path, inputs->options->encoding, error) &&
              sniff(&input, at >= inputs->graph_count, inputs->options, &finding->dialect, error);
    finding->dialect.stream = file->dialect.stream;
    finding->dialect.seekable &= !file->dialect.stream;
    ok = ok && (!file->dialect.stream || ALLOCATE(file->held, 1, error));
    if (file->held)
        *file->held = input;
    else
        input_close(&input);
    return ok;
}

static bool sniff_files(Inputs *inputs, Error *error) {
    Team *team = inputs->team;
    Buffer own = {0}, all = {0};
    uint64_t failed = NO_ID;
    Error fault = {0};
    for (size_t at = 0; failed == NO_ID && at < inputs->count; at++) {
        if (team->rank != (inputs->files[at].dialect.stream ? 0 : at % team->size)) continue;
        Finding finding = {0};
        if (!sniff_file(inputs, at, &finding, &fault) ||
            !buffer_append(&own, &finding, sizeof finding, &fault))
            failed = at;
    }
    uint64_t first_failed = failed;
    bool ok = team_min(team, &first_failed, 1, error);
    if (ok && failed != NO_ID && failed == first_failed) {
        *error = fault;
        ok = false;
    }
    ok = ok && team_gather(team, own.items, own.count, &all, error);
    for (size_t at = 0; ok && at < all.count / sizeof(Finding); at++) {
        const Finding *finding = (const Finding *)all.items + at;
        inputs->files[finding->file].dialect = finding->dialect;
        inputs->rdf |= format_is_rdf(finding->dialect.format);
    }
    deallocate(own.items);
    deallocate(all.items);
    return ok;
}

bool inputs_open(Inputs *inputs, Team *team, const char *const *paths, size_t count,
                 const ReadOptions *options, Error *error) {
    *inputs = (Inputs){.team = team,
                       .options = options,
                       .graph_count = count,
                       .round_bytes = options->round_bytes ? options->round_bytes : ROUND_BYTES};
    return check_read_options(options, error) &&
           predicates_open(&inputs->predicates, options, error) &&
           list_files(inputs, paths, error) && find_streams(inputs, error) &&
           sniff_files(inputs, error);
}

void inputs_close(Inputs *inputs) {
    for (size_t at = 0; at < inputs->count; at++) {
        if (inputs->files[at].held) input_close(inputs->files[at].held);
        deallocate(inputs->files[at].held);
    }
    deallocate(inputs->files);
    predicates_close(&inputs->predicates);
}

bool inputs_open_file(Inputs *inputs, size_t file, Input *input, Error *error) {
    Input *held = inputs->files[file].held;
    if (!held) return input_open(input, inputs->files[file].path, inputs->options->encoding, error);
    *input = *held;
    *held = (Input){0};
    return true;
}

Reading inputs_reading(Inputs *inputs, size_t file, const GraphSink *sink, Error *error) {
    return (Reading){.name = source_name(inputs->files[file].path),
                     .dialect = &inputs->files[file].dialect,
                     .options = inputs->options,
                     .sink = sink,
                     .predicates = &inputs->predicates,
                     .scope = inputs->graph_count > 1 ? file + 1 : 0,
                     .rdf = inputs->rdf,
                     .error = error};
}

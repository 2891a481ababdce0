#include "mpi/read/inputs.h"

#include "io/read/agreement.h"
#include "io/read/check_options.h"
#include "io/read/parts.h"
#include "io/read/sniff/sniff.h"
#include "src/team/texts.h"

enum { ROUND_BYTES = 1 << 20 };

/* Rank 0 lists the parts of directories and archives. `ends` gets the count of files after each
 * path. */
static bool list_paths(Inputs *inputs, const char *const *paths, size_t count, Buffer *ends,
                       Error *error) {
    if (count + inputs->options->labels.count == 0)
        return FAIL(error, ERROR_INPUT, "no graph file is named");
    for (size_t at = 0, listed = 0; inputs->team->rank == 0 && at < count; at++) {
        if (!list_parts(paths[at], &inputs->paths, error) ||
            !check_part_names(paths[at], &inputs->paths, listed, error))
            return false;
        listed = text_list_count(&inputs->paths);
        if (!buffer_append(ends, &listed, sizeof listed, error)) return false;
    }
    return text_list_gather(&inputs->paths, inputs->team, error) &&
           team_broadcast(inputs->team, 0, ends, error);
}

static bool list_files(Inputs *inputs, const size_t *ends, Error *error) {
    inputs->graph_count = text_list_count(&inputs->paths);
    size_t count = inputs->graph_count + inputs->options->labels.count, standard_inputs = 0;
    if (!ALLOCATE_ZEROED(inputs->files, count, error)) return false;
    inputs->count = count;
    for (size_t at = 0, whole = 0; at < count; at++) {
        if (at < inputs->graph_count && at == ends[whole]) whole++;
        inputs->files[at].whole = whole;
        const char *path = at < inputs->graph_count
                               ? text_list_get(&inputs->paths, at).bytes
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
} DetectedDialect;

static bool sniff_file(Inputs *inputs, size_t at, DetectedDialect *detected, Error *error) {
    InputFile *file = &inputs->files[at];
    Input input;
    detected->file = at;
    bool ok =
        input_open_next(&input, file->path, inputs->options->encoding, &inputs->archive, error) &&
        sniff(&input, at < inputs->graph_count ? CONTENTS_GRAPH : CONTENTS_LABELS, inputs->options,
              &detected->dialect, error);
    detected->dialect.stream = file->dialect.stream;
    detected->dialect.seekable &= !file->dialect.stream;
    ok = ok && (!file->dialect.stream || ALLOCATE(file->held, 1, error));
    if (file->held)
        *file->held = input;
    else
        inputs_close_file(inputs, &input);
    return ok;
}

static bool sniff_files(Inputs *inputs, Error *error) {
    Team *team = inputs->team;
    Buffer own = {0}, all = {0};
    uint64_t failed = NO_ID;
    Error fault = {0};
    for (size_t at = 0; failed == NO_ID && at < inputs->count; at++) {
        if (team->rank != (inputs->files[at].dialect.stream ? 0 : at % team->size)) continue;
        DetectedDialect detected = {0};
        if (!sniff_file(inputs, at, &detected, &fault) ||
            !buffer_append(&own, &detected, sizeof detected, &fault))
            failed = at;
    }
    uint64_t first_failed = failed;
    bool ok = team_min(team, &first_failed, 1, error);
    if (ok && failed != NO_ID && failed == first_failed) {
        *error = fault;
        ok = false;
    }
    ok = ok && team_gather(team, own.items, own.count, &all, error);
    for (size_t at = 0; ok && at < all.count / sizeof(DetectedDialect); at++) {
        const DetectedDialect *detected = (const DetectedDialect *)all.items + at;
        inputs->files[detected->file].dialect = detected->dialect;
        inputs->rdf |= format_is_rdf(detected->dialect.format);
    }
    deallocate(own.items);
    deallocate(all.items);
    return ok;
}

static bool reconcile_files(Inputs *inputs, Error *error) {
    KnownSpaces spaces = {0};
    const InputFile *model = NULL;
    for (size_t at = 0; at < inputs->graph_count; at++) {
        const InputFile *file = &inputs->files[at];
        note_id_spaces(&spaces, &file->dialect.spaces);
        if (!shows_layout(&file->dialect)) continue;
        if (!model || model->whole != file->whole) model = file;
        if (!check_parts_agree(file->path, &file->dialect, model->path, &model->dialect, error))
            return false;
    }
    for (size_t at = 0; inputs->graph_count > 1 && at < inputs->graph_count; at++)
        align_id_spaces(&spaces, &inputs->files[at].dialect.spaces);
    return true;
}

bool inputs_open(Inputs *inputs, Team *team, const char *const *paths, size_t count,
                 const ReadOptions *options, Error *error) {
    *inputs = (Inputs){.team = team,
                       .options = options,
                       .round_bytes = options->round_bytes ? options->round_bytes : ROUND_BYTES};
    Buffer ends = {0};
    bool ok = check_read_options(options, error) &&
              predicates_open(&inputs->predicates, options, error) &&
              list_paths(inputs, paths, count, &ends, error) &&
              list_files(inputs, (const size_t *)ends.items, error) &&
              find_streams(inputs, error) && sniff_files(inputs, error) &&
              reconcile_files(inputs, error);
    deallocate(ends.items);
    /* Reading begins again at an archive's first member. */
    container_close(inputs->archive);
    inputs->archive = NULL;
    return ok;
}

void inputs_close(Inputs *inputs) {
    for (size_t at = 0; at < inputs->count; at++) {
        if (inputs->files[at].held) input_close(inputs->files[at].held);
        deallocate(inputs->files[at].held);
    }
    deallocate(inputs->files);
    text_list_free(&inputs->paths);
    container_close(inputs->archive);
    predicates_close(&inputs->predicates);
}

bool inputs_open_file(Inputs *inputs, size_t file, Input *input, Error *error) {
    Input *held = inputs->files[file].held;
    if (!held)
        return input_open_next(input, inputs->files[file].path, inputs->options->encoding,
                               &inputs->archive, error);
    *input = *held;
    *held = (Input){0};
    return true;
}

void inputs_close_file(Inputs *inputs, Input *input) {
    input_close_keeping(input, &inputs->archive);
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

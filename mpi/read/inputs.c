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
        if (!list_parts(paths[at], &inputs->paths, &inputs->left_out, error) ||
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
    uint64_t file, is_unclear;
    Dialect dialect;
} DetectedDialect;

static bool sniff_file(Inputs *inputs, size_t at, const ReadOptions *options, Dialect *dialect,
                       Error *error) {
    InputFile *file = &inputs->files[at];
    Input input;
    bool ok = input_open_next(&input, file->path, options->encoding, &inputs->archive, error) &&
              sniff(&input, at < inputs->graph_count ? CONTENTS_GRAPH : CONTENTS_LABELS, options,
                    dialect, error);
    dialect->stream = file->dialect.stream;
    dialect->seekable &= !file->dialect.stream;
    ok = ok && (!file->dialect.stream || ALLOCATE(file->held, 1, error));
    if (!file->held) {
        inputs_close_file(inputs, &input);
        return ok;
    }
    *file->held = input;
    return !input.container || container_list_left_out(input.container, &inputs->left_out, error);
}

size_t inputs_end_of_whole(const Inputs *inputs, size_t first) {
    size_t end = first + 1;
    while (end < inputs->graph_count && inputs->files[end].whole == inputs->files[first].whole)
        end++;
    return end;
}

/* A row of words that opens every part is their header, though one part alone may not show it.
 * Returns whether any part is to be detected again. */
static bool plan_second_pass(Inputs *inputs) {
    bool any = false;
    for (size_t first = 0, end; first < inputs->graph_count; first = end) {
        end = inputs_end_of_whole(inputs, first);
        uint64_t opening = 0;
        size_t alike = 0, unlike = 0;
        for (const InputFile *part = inputs->files + first; part < inputs->files + end; part++) {
            if (!opening) opening = part->dialect.opening_words;
            if (opening && part->dialect.opening_words == opening)
                alike++;
            else
                unlike += part->dialect.opening_words || shows_layout(&part->dialect);
        }
        for (InputFile *part = inputs->files + first; part < inputs->files + end; part++) {
            part->has_common_header = alike > 1 && unlike == 0 && part->dialect.opening_words &&
                                      part->dialect.header_length == 0;
            any |= part->has_common_header || part->is_unclear;
        }
    }
    return any;
}

static bool has_sibling(const Inputs *inputs, size_t at) {
    size_t whole = inputs->files[at].whole;
    return at < inputs->graph_count &&
           ((at > 0 && inputs->files[at - 1].whole == whole) ||
            (at + 1 < inputs->graph_count && inputs->files[at + 1].whole == whole));
}

/* The first pass leaves the stop of a part that may have a header to the second, which takes only
 * such parts and those that turn out to have one. */
static bool sniff_files(Inputs *inputs, bool is_second_pass, Error *error) {
    Team *team = inputs->team;
    Buffer own = {0}, all = {0};
    uint64_t failed = NO_ID;
    Error fault = {0};
    for (size_t at = 0; failed == NO_ID && at < inputs->count; at++) {
        const InputFile *file = &inputs->files[at];
        if (team->rank != (file->dialect.stream ? 0 : at % team->size) ||
            (is_second_pass && !file->is_unclear && !file->has_common_header))
            continue;
        ReadOptions options = *inputs->options;
        if (file->has_common_header) options.header = "yes";
        DetectedDialect detected = {.file = at};
        bool ok = sniff_file(inputs, at, &options, &detected.dialect, &fault);
        detected.is_unclear = !ok && !is_second_pass && fault.kind == ERROR_INPUT &&
                              detected.dialect.opening_words && has_sibling(inputs, at);
        if (detected.is_unclear) fault = (Error){0};
        if (!(ok || detected.is_unclear) ||
            !buffer_append(&own, &detected, sizeof detected, &fault))
            failed = at;
    }
    inputs_close_archive(inputs);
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
        inputs->files[detected->file].is_unclear = detected->is_unclear;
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
        InputFile *file = &inputs->files[at];
        note_id_spaces(&spaces, &file->dialect.spaces);
        if (!shows_layout(&file->dialect)) continue;
        if (!model || model->whole != file->whole) model = file;
        if (!check_parts_agree(file->path, &file->dialect, model->path, &model->dialect, error))
            return false;
        /* A part without a header continues the first. */
        if (file->dialect.format == FORMAT_TABLE && file->dialect.header_length == 0 &&
            !*file->dialect.spaces.names[0])
            file->dialect.spaces = model->dialect.spaces;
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
              find_streams(inputs, error) && sniff_files(inputs, false, error);
    deallocate(ends.items);
    if (!ok) return false;
    return (!plan_second_pass(inputs) || sniff_files(inputs, true, error)) &&
           reconcile_files(inputs, error);
}

void inputs_close(Inputs *inputs) {
    for (size_t at = 0; at < inputs->count; at++) {
        if (inputs->files[at].held) input_close(inputs->files[at].held);
        deallocate(inputs->files[at].held);
    }
    deallocate(inputs->files);
    text_list_free(&inputs->paths);
    container_close(inputs->archive);
    text_list_free(&inputs->left_out);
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

void inputs_close_archive(Inputs *inputs) {
    container_close(inputs->archive);
    inputs->archive = NULL;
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

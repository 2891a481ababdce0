#include "mpi/read/read.h"

#include "mpi/read/inputs.h"

#include <math.h>

enum { SAMPLE_ROUNDS = 8, MOST_NAMES = 80000 };

/* A sink that counts. To stay small, it keeps only the names whose hash is a multiple of `step`,
 * each standing for so many. */
typedef struct {
    IdMap names; /* their lengths, by hash */
    uint64_t step, name_bytes, text_bytes;
} Census;

static bool note_name(Census *census, uint64_t hash, uint32_t length, Error *error) {
    if (hash & (census->step - 1)) return true;
    uint32_t *known = id_map_entry(&census->names, hash, error);
    if (!known) return false;
    if (*known == NO_INDEX) census->name_bytes += census->step * length;
    *known = length;
    return true;
}

static bool thin_out(Census *census, Error *error) {
    IdMap all = census->names;
    *census = (Census){.step = 2 * census->step, .text_bytes = census->text_bytes};
    bool ok = true;
    for (size_t slot = 0; ok && slot < all.capacity; slot++)
        ok = all.keys[slot] == NO_ID || note_name(census, all.keys[slot], all.values[slot], error);
    id_map_free(&all);
    return ok;
}

static bool count_vertex(void *context, Text name, Error *error) {
    Census *census = context;
    return note_name(census, name_hash(name), (uint32_t)name.length, error) &&
           (census->names.count < MOST_NAMES || thin_out(census, error));
}

static bool count_edge(void *context, Text from, Text to, Decimal weight, Text label,
                       Error *error) {
    (void)weight, (void)label;
    return count_vertex(context, from, error) && count_vertex(context, to, error);
}

static bool count_annotation(void *context, Text vertex, Text text, TextRole role, Error *error) {
    (void)vertex, (void)role, (void)error;
    ((Census *)context)->text_bytes += text.length;
    return true;
}

static bool count_text(void *context, Text vertex, Text text, TextRole role, Error *error) {
    return count_vertex(context, vertex, error) &&
           count_annotation(context, vertex, text, role, error);
}

enum { EDGES, VERTICES, NAME_BYTES, TEXT_BYTES, SAMPLED_FILES, SUMS };

/* The share of the file on disk that the chunks taken so far came from. */
static double share_taken(const Input *input, uint64_t taken) {
    const Source *source = &input->source;
    double used = (double)(source->fetched - (source->ahead.count - source->used));
    double decoded = (double)(taken + input->text.count - input->taken);
    return fmin(1, used / (double)source->size * (double)taken / decoded);
}

/* New names thin out as a file goes on. They are taken to follow the power law that leads from the
 * middle of the sample to its end. */
static void scale_up(const Reading *reading, const Census *census, size_t halfway_names,
                     double scale, uint64_t sums[SUMS]) {
    const Dialect *dialect = reading->dialect;
    double names = (double)(census->names.count * census->step), vertices = names;
    if (scale > 1 && halfway_names > 0)
        vertices *= pow(scale, fmin(1, log2(names / (double)halfway_names)));
    if (dialect->vertices > 0) vertices = fmin(vertices, (double)dialect->vertices);
    sums[EDGES] += (uint64_t)((double)reading->tally.counts[COUNT_EDGES] * scale);
    sums[VERTICES] += (uint64_t)vertices;
    sums[NAME_BYTES] += (uint64_t)((double)census->name_bytes * (vertices / fmax(1, names)));
    sums[TEXT_BYTES] += (uint64_t)((double)census->text_bytes * scale);
}

static bool sample_file(Inputs *inputs, size_t file, uint64_t sums[SUMS], Error *error) {
    Census census = {.step = 1};
    GraphSink sink = *discarding_sink();
    sink.context = &census;
    sink.vertex = count_vertex;
    sink.edge = count_edge;
    sink.text = count_text;
    sink.annotation = count_annotation;
    Reading reading = inputs_reading(inputs, file, &sink, error);
    Input input;
    Buffer chunk = {0};
    Extent done = {0};
    uint64_t taken = 0;
    size_t halfway_names = 0;
    bool ok = inputs_open_file(inputs, file, &input, error) && parse_begin(&reading), more = true;
    for (int round = 0; ok && more && round < SAMPLE_ROUNDS; round++) {
        if (round == SAMPLE_ROUNDS / 2) halfway_names = census.names.count * census.step;
        ok = input_take(&input, reading.dialect, inputs->round_bytes, &chunk, error);
        more = chunk.count > 0;
        taken += chunk.count;
        Extent extent = extent_of(reading.dialect, &chunk);
        ok = ok && (more ? parse_chunk(&reading, &chunk, done) : parse_finish(&reading));
        done = extent_add(done, extent);
    }
    if (ok)
        scale_up(&reading, &census, halfway_names, more ? 1 / share_taken(&input, taken) : 1, sums);
    sums[SAMPLED_FILES] += more;
    parse_end(&reading);
    input_close(&input);
    deallocate(chunk.items);
    id_map_free(&census.names);
    return ok;
}

bool estimate_input(Team *team, const char *const *paths, size_t count, const ReadOptions *options,
                    InputEstimate *estimate, Error *error) {
    Inputs inputs;
    uint64_t sums[SUMS] = {0};
    bool ok = inputs_open(&inputs, team, paths, count, options, error);
    for (size_t file = 0; ok && file < inputs.count; file++)
        if (inputs.files[file].dialect.stream)
            ok = FAIL(error, ERROR_INPUT, "%s: the size of a pipe cannot be estimated; name a file",
                      source_name(inputs.files[file].path));
    for (size_t file = team->rank; ok && file < inputs.count; file += team->size)
        ok = sample_file(&inputs, file, sums, error);
    ok = ok && team_sum(team, sums, SUMS, error);
    *estimate = (InputEstimate){sums[EDGES], sums[VERTICES], sums[NAME_BYTES], sums[TEXT_BYTES],
                                sums[SAMPLED_FILES] == 0};
    inputs_close(&inputs);
    return ok;
}

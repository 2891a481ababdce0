/* Estimates the size of a graph from the first few megabytes of each file, for `build --dry-run`.
 */
#include "mpi/read/read.h"

#include "mpi/read/inputs.h"

#include <math.h>

enum { SAMPLE_ROUNDS = 8, MOST_KEPT = 80000 };

/* Counts distinct things. To stay small, it keeps only those whose hash is a multiple of `step`,
 * each standing for so many. */
typedef struct {
    IdMap lengths; /* by hash */
    uint64_t step, bytes;
    uint64_t halfway; /* the count in the middle of the sample */
} Distinct;

static uint64_t distinct_count(const Distinct *distinct) {
    return distinct->lengths.count * distinct->step;
}

static bool keep(Distinct *distinct, uint64_t hash, uint32_t length, Error *error) {
    if (hash & (distinct->step - 1) || hash == NO_ID) return true;
    uint32_t *known = id_map_entry(&distinct->lengths, hash, error);
    if (!known) return false;
    if (*known == NO_INDEX) distinct->bytes += distinct->step * length;
    *known = length;
    return true;
}

static bool distinct_add(Distinct *distinct, uint64_t hash, uint32_t length, Error *error) {
    if (!keep(distinct, hash, length, error)) return false;
    if (distinct->lengths.count < MOST_KEPT) return true;
    IdMap all = distinct->lengths;
    *distinct = (Distinct){.step = 2 * distinct->step, .halfway = distinct->halfway};
    bool ok = true;
    for (size_t slot = 0; ok && slot < all.capacity; slot++)
        ok = all.keys[slot] == NO_ID || keep(distinct, all.keys[slot], all.values[slot], error);
    id_map_free(&all);
    return ok;
}

/* The count of distinct things is assumed to grow as bytes^a, with 0 <= a <= 1 fitted to the counts
 * at the middle and at the end of the sample. `scale` is the file's size over the sample's. */
static double distinct_in_file(const Distinct *distinct, double scale) {
    double count = (double)distinct_count(distinct);
    if (distinct->halfway == 0) return count;
    return count * pow(scale, fmax(0, fmin(1, log2(count / (double)distinct->halfway))));
}

/* A sink that counts. */
typedef struct {
    Distinct names, edges;
    uint64_t text_bytes;
} Counts;

static bool count_vertex(void *context, Text name, Error *error) {
    return distinct_add(&((Counts *)context)->names, name_hash(name), (uint32_t)name.length, error);
}

static bool count_edge(void *context, Text from, Text to, Decimal weight, Text label,
                       Error *error) {
    (void)weight, (void)label;
    Counts *counts = context;
    uint64_t one = name_hash(from), other = name_hash(to);
    return distinct_add(&counts->names, one, (uint32_t)from.length, error) &&
           distinct_add(&counts->names, other, (uint32_t)to.length, error) &&
           distinct_add(&counts->edges, scramble(one + other), 0, error);
}

static bool count_annotation(void *context, Text vertex, Text text, TextRole role, Error *error) {
    (void)vertex, (void)role, (void)error;
    ((Counts *)context)->text_bytes += text.length;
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

/* Unless most edges are repeats, as in a log of events, the rest of the file brings new ones. */
static double edges_in_file(const Reading *reading, const Distinct *edges, double scale) {
    bool is_log = 4 * distinct_count(edges) < reading->tally.counts[COUNT_EDGES];
    return is_log ? distinct_in_file(edges, scale) : (double)distinct_count(edges) * scale;
}

static void scale_up(const Reading *reading, const Counts *counts, double scale,
                     uint64_t sums[SUMS]) {
    const Dialect *dialect = reading->dialect;
    double names = (double)distinct_count(&counts->names);
    double vertices = distinct_in_file(&counts->names, scale);
    if (dialect->vertices > 0) vertices = fmin(vertices, (double)dialect->vertices);
    sums[EDGES] += (uint64_t)edges_in_file(reading, &counts->edges, scale);
    sums[VERTICES] += (uint64_t)vertices;
    sums[NAME_BYTES] += (uint64_t)((double)counts->names.bytes * (vertices / fmax(1, names)));
    sums[TEXT_BYTES] += (uint64_t)((double)counts->text_bytes * scale);
}

static bool sample_file(Inputs *inputs, size_t file, uint64_t sums[SUMS], Error *error) {
    Counts counts = {.names.step = 1, .edges.step = 1};
    GraphSink sink = *discarding_sink();
    sink.context = &counts;
    sink.vertex = count_vertex;
    sink.edge = count_edge;
    sink.text = count_text;
    sink.annotation = count_annotation;
    Reading reading = inputs_reading(inputs, file, &sink, error);
    Input input = {0};
    Buffer chunk = {0};
    Extent done = {0};
    uint64_t taken = 0;
    bool ok = inputs_open_file(inputs, file, &input, error) && parse_begin(&reading), more = true;
    bool is_held = format_is_held(reading.dialect->format);
    for (uint64_t round = 0; ok && more && (round < SAMPLE_ROUNDS || is_held); round++) {
        if (round == SAMPLE_ROUNDS / 2) {
            counts.names.halfway = distinct_count(&counts.names);
            counts.edges.halfway = distinct_count(&counts.edges);
        }
        ok = input_take(&input, reading.dialect, inputs->round_bytes, &chunk, error);
        more = chunk.count > 0;
        taken += chunk.count;
        Extent extent = extent_of(reading.dialect, &chunk);
        ok = ok && (more ? parse_chunk(&reading, &chunk, done) : parse_finish(&reading));
        done = extent_add(done, extent);
    }
    for (bool left = is_held; ok && left;)
        ok = parse_flush(&reading, &left);
    if (ok) scale_up(&reading, &counts, more ? 1 / share_taken(&input, taken) : 1, sums);
    sums[SAMPLED_FILES] += more || counts.names.step > 1 || counts.edges.step > 1;
    parse_end(&reading);
    inputs_close_file(inputs, &input);
    deallocate(chunk.items);
    id_map_free(&counts.names.lengths);
    id_map_free(&counts.edges.lengths);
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

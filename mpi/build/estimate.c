#include "mpi/build/estimate.h"

#include "mpi/build/memory_limit.h"
#include "mpi/read/read.h"
#include "src/base/ledger.h"
#include "src/base/text.h"
#include "src/index/names/layout.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* Bytes, as a linear function of the input. */
typedef struct {
    double per_edge, per_vertex, per_text_byte;
} Model;

/* Fitted to builds of road, social, tree and RDF graphs: see docs/cluster.md. No graph has been
 * seen to do with the least memory, and only the fill of a mesh takes more than the ample. */
static const Model LEAST_MEMORY = {44, 46, 0}, AMPLE_MEMORY = {56, 170, 2},
                   INDEX_SIZE = {25, 130, 2.5};

/* How much more than its share the largest rank has. */
static const double IMBALANCE = 1.25;

/* No real file, however well packed, takes more memory than this for each of its bytes. */
static const double MEMORY_PER_FILE_BYTE = 200;

static double bytes_for(const Model *model, const InputEstimate *input) {
    return model->per_edge * (double)input->edges + model->per_vertex * (double)input->vertices +
           model->per_text_byte * (double)(input->name_bytes + input->text_bytes);
}

/* Ranks beyond the shards hold nothing. */
static uint32_t working_ranks(uint32_t shards, const Team *team) {
    return shards && shards < team->size ? shards : team->size;
}

static double largest_share(double bytes, uint32_t ranks) {
    return ranks == 1 ? bytes : bytes * IMBALANCE / ranks;
}

/* 0 if no number of ranks would do. */
static uint64_t ranks_needed(double bytes, uint64_t limit) {
    double room = (double)limit - PROCESS_BYTES;
    double ranks = !limit || bytes <= room ? 1 : room > 0 ? ceil(bytes * IMBALANCE / room) : 0;
    return ranks <= SHARD_LIMIT ? (uint64_t)ranks : 0;
}

static BuildEstimate estimate_from(const InputEstimate *input, uint32_t ranks, uint64_t limit) {
    double graph = bytes_for(&AMPLE_MEMORY, input);
    return (BuildEstimate){.vertices = input->vertices,
                           .edges = input->edges,
                           .memory_bytes = (uint64_t)graph + (uint64_t)ranks * PROCESS_BYTES,
                           .rank_bytes = (uint64_t)largest_share(graph, ranks) + PROCESS_BYTES,
                           .ranks_needed = ranks_needed(graph, limit),
                           .index_bytes = (uint64_t)bytes_for(&INDEX_SIZE, input)};
}

static bool sample_files(const GraphSource *source, const BuildOptions *options, Team *team,
                         InputEstimate *input, Error *error) {
    return TEAM_ATTEMPT(
        team, error,
        estimate_input(team, source->paths, source->path_count, &options->read, input, error));
}

bool build_estimate(const GraphSource *source, const BuildOptions *options, Team *team,
                    BuildEstimate *estimate, Error *error) {
    InputEstimate input;
    if (source->feed) return FAIL(error, ERROR_INPUT, "a dry run needs the graph in files");
    if (!sample_files(source, options, team, &input, error)) return false;
    *estimate = estimate_from(&input, working_ranks(options->shards, team), options->memory_limit);
    return true;
}

static bool may_fit(const InputEstimate *input, uint32_t ranks, uint64_t limit) {
    return bytes_for(&LEAST_MEMORY, input) / ranks <= (double)memory_allowance(limit);
}

/* `foreseen` is what a rank is known to need, where that is more than the model says. */
static bool refuse(const InputEstimate *input, uint32_t ranks, uint64_t limit, double foreseen,
                   Error *error) {
    double share = fmax(largest_share(bytes_for(&AMPLE_MEMORY, input), ranks), foreseen);
    uint64_t more_ranks = ranks_needed(ranks == 1 ? share : share * ranks / IMBALANCE, limit);
    char needed[SIZE_TEXT_SIZE], allowed[SIZE_TEXT_SIZE], other_way[64] = "";
    if (more_ranks)
        snprintf(other_way, sizeof other_way, ", or use %" PRIu64 " ranks and shards", more_ranks);
    return FAIL(error, ERROR_LIMIT,
                "building %s%" PRIu64 " edges on %u rank%s needs about %s of memory a rank, and "
                "the limit is %s; raise --memory%s",
                input->exact ? "" : "some ", input->edges, ranks, plural(ranks, "", "s"),
                size_text(share + PROCESS_BYTES, needed), size_text((double)limit, allowed),
                other_way);
}

static bool add_file_sizes(OptionList paths, uint64_t *bytes) {
    for (size_t at = 0; at < paths.count; at++) {
        struct stat status;
        if (strcmp(paths.items[at], "-") == 0 || stat(paths.items[at], &status) != 0 ||
            !S_ISREG(status.st_mode))
            return false;
        *bytes += (uint64_t)status.st_size;
    }
    return true;
}

/* Collective. Gives 0 unless all input is in plain files: a sample would use up a pipe. */
static bool measure_files(const GraphSource *source, const BuildOptions *options, Team *team,
                          uint64_t *bytes, Error *error) {
    *bytes = 0;
    if (team->rank == 0 &&
        !(add_file_sizes((OptionList){source->paths, source->path_count}, bytes) &&
          add_file_sizes(options->read.labels, bytes)))
        *bytes = 0;
    return team_sum(team, bytes, 1, error);
}

bool check_memory_for_files(const GraphSource *source, const BuildOptions *options, Team *team,
                            Error *error) {
    if (source->feed || !options->memory_limit) return true;
    uint32_t ranks = working_ranks(options->shards, team);
    uint64_t bytes;
    if (!measure_files(source, options, team, &bytes, error)) return false;
    /* Sampling would only slow a build that is sure to fit. */
    if ((double)bytes * MEMORY_PER_FILE_BYTE / ranks <= (double)options->memory_limit) return true;
    InputEstimate input;
    /* What is wrong with the input is for the reading to say. */
    if (!sample_files(source, options, team, &input, error)) return error->kind == ERROR_INPUT;
    /* The files may have every edge twice, and the sample may overrate the vertices. */
    return may_fit(&input, ranks, 2 * options->memory_limit) ||
           refuse(&input, ranks, options->memory_limit, 0, error);
}

static bool measure_graph(const Index *index, Team *team, InputEstimate *input, Error *error) {
    *input = (InputEstimate){.edges = facts_number(&index->facts, FACT_EDGES),
                             .vertices = facts_number(&index->facts, FACT_VERTICES),
                             .exact = true};
    for (uint32_t local = 0; local < index->range.count; local++) {
        const Array *names = shard_find(&index->shards[local], LIST_NAMES "_bytes");
        const Array *texts = shard_find(&index->shards[local], LIST_TEXTS "_bytes");
        input->text_bytes += (names ? names->rows : 0) + (texts ? texts->rows : 0);
    }
    return team_sum(team, &input->text_bytes, 1, error);
}

bool check_memory_for_graph(const Index *index, const BuildOptions *options, Team *team,
                            Error *error) {
    InputEstimate input;
    uint32_t ranks = working_ranks(index->range.total, team);
    uint64_t limit = options->memory_limit;
    return measure_graph(index, team, &input, error) &&
           (!limit || may_fit(&input, ranks, limit) || refuse(&input, ranks, limit, 0, error));
}

void explain_lack_of_memory(const GraphSource *source, const Index *index, uint64_t foreseen,
                            const BuildOptions *options, Team *team, Error *error) {
    InputEstimate input;
    Error other;
    uint64_t file_bytes, figures[] = {count_max(foreseen, ledger_refused() / 4 * 5),
                                      facts_number(&index->facts, FACT_EDGES) == 0};
    if (!team_max(team, figures, 2, &other)) return;
    bool is_read = !figures[1];
    if (is_read ? !measure_graph(index, team, &input, &other)
                : !measure_files(source, options, team, &file_bytes, &other) || file_bytes == 0 ||
                      !sample_files(source, options, team, &input, &other))
        return;
    refuse(&input, working_ranks(is_read ? index->range.total : options->shards, team),
           options->memory_limit, (double)figures[0], error);
}

uint64_t memory_for_phases(const BuildOptions *options) {
    return memory_allowance(options->memory_limit ? options->memory_limit : (uint64_t)1 << 60);
}

bool warn_of_overrun(uint64_t peak_before, const BuildOptions *options, Team *team, Error *error) {
    uint64_t peak = peak_memory(), used = peak > peak_before ? peak - peak_before : 0;
    if (!team_max(team, &used, 1, error)) return false;
    char taken[SIZE_TEXT_SIZE], allowed[SIZE_TEXT_SIZE];
    if (options->memory_limit && used > options->memory_limit)
        report(options->reporter, REPORT_WARNING,
               "a rank took %s, which is more than was foreseen and than the limit of %s; allow "
               "for that next time, or use more ranks",
               size_text((double)used, taken), size_text((double)options->memory_limit, allowed));
    return true;
}

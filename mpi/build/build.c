#include "mpi/build/build.h"

#include "io/write/named_hubs.h"
#include "mpi/build/checkpoint.h"
#include "mpi/build/fingerprint.h"
#include "mpi/build/memory_limit.h"
#include "mpi/read/read.h"
#include "src/base/clock.h"
#include "src/base/huge_pages.h"
#include "src/base/text.h"
#include "src/build/decompose/decompose.h"
#include "src/build/ingest/find_hubs.h"
#include "src/build/order/order.h"
#include "src/build/sets/sets_build.h"

#include <inttypes.h>

typedef struct {
    const GraphSource *source;
    const BuildOptions *options;
    Team *team;
    Index *index;
    GivenProblem *given;      /* may be NULL */
    Checkpoints *checkpoints; /* NULL for a build in memory */
    uint64_t foreseen_bytes;  /* that this rank needs, if a phase has failed and can tell */
} Build;

static bool feed_graph(const Build *build, const GraphSink *sink, Error *error) {
    const GraphSource *source = build->source;
    if (source->feed) return source->feed(source->context, sink, error);
    return read_graph(build->team, source->paths, source->path_count, &build->options->read, sink,
                      build->options->reporter, error);
}

static bool run_read(Build *build, Error *error) {
    const BuildOptions *options = build->options;
    uint32_t shards = options->shards ? options->shards : build->team->size;
    if (shards > SHARD_LIMIT)
        return FAIL(error, ERROR_INPUT, "an index has at most %d shards; ask for fewer (--shards)",
                    SHARD_LIMIT);
    if (!check_memory_for_files(build->source, options, build->team, error) ||
        !index_create(build->index, build->team, shards, error))
        return false;
    IngestOptions settings = {.memory_limit = options->memory_limit,
                              .weigh_by_degree = options->weigh_by_degree,
                              .reporter = options->reporter};
    Ingest *ingest = ingest_create(build->index, build->team, &settings, error);
    if (!ingest) return false;
    GraphSink sink = ingest_sink(ingest);
    bool ok = feed_graph(build, &sink, error) && ingest_finish(ingest, build->given, error);
    ingest_free(ingest);
    return ok && check_memory_for_graph(build->index, options, build->team, error) &&
           (!build->checkpoints || find_hubs(build->index, build->team, error));
}

static bool run_order(Build *build, Error *error) {
    OrderOptions settings = {.memory_limit = memory_for_phases(build->options),
                             .max_width = build->options->max_width,
                             .reporter = build->options->reporter};
    return order_vertices(build->index, build->team, &settings, error);
}

static bool run_decompose(Build *build, Error *error) {
    DecomposeOptions settings = {.max_width = build->options->max_width,
                                 .foreseen_bytes = &build->foreseen_bytes,
                                 .reporter = build->options->reporter};
    return decompose(build->index, build->team, &settings, error);
}

static bool run_sets(Build *build, Error *error) {
    SetsOptions settings = {.order = build->options->set_order,
                            .byte_budget = build->options->set_budget,
                            .memory_limit = memory_for_phases(build->options),
                            .reporter = build->options->reporter};
    return sets_build(build->index, build->team, &settings, error);
}

static bool run_phases(Build *build, Phase first, Error *error) {
    static bool (*const run[PHASE_COUNT])(Build *, Error *) = {run_read, run_order, run_decompose,
                                                               run_sets};
    Phase end = build->options->skip_sets ? PHASE_SETS : PHASE_COUNT;
    uint64_t peak_before = peak_memory();
    for (Phase phase = first; phase < end; phase++) {
        report(build->options->reporter, REPORT_PHASE, "%s", phase_name(phase));
        if (!TEAM_ATTEMPT(build->team, error, run[phase](build, error))) {
            if (error->kind == ERROR_CEILING)
                explain_lack_of_memory(build->source, build->index, build->foreseen_bytes,
                                       build->options, build->team, error);
            return false;
        }
        for (uint32_t local = 0; local < build->index->range.count; local++)
            shard_trim(&build->index->shards[local]);
        /* After the last phase, the shards themselves are the checkpoint. */
        if (build->checkpoints && phase + 1 < end &&
            !checkpoint_offer(build->checkpoints, build->index, phase, error))
            return false;
    }
    bool ok = warn_of_overrun(peak_before, build->options, build->team, error);
    return team_check(build->team, ok, error);
}

bool build_in_memory(const GraphSource *source, const BuildOptions *options, Team *team,
                     Index *index, GivenProblem *given, Error *error) {
    *index = (Index){0};
    huge_pages_prefer(true);
    bool ok = run_phases(&(Build){source, options, team, index, given, NULL, 0}, PHASE_READ, error);
    huge_pages_prefer(false);
    return ok;
}

/* Whether the directory has a sound index of this very input and options. */
static bool find_finished(const Saver *saver, const BuildOptions *options, bool *finished,
                          Error *error) {
    const char *directory = saver->staging.directory;
    Store *store = store_open(directory, saver->team, STORE_SPREAD, error);
    bool ok = store != NULL;
    if (ok && store_summary(store)->fingerprint == saver->fingerprint &&
        (!options->shards || options->shards == store_summary(store)->shards))
        ok = *finished = TEAM_ATTEMPT(saver->team, error, store_check_in_passing(store, error));
    store_close(store);
    if (*finished) {
        if (saver->team->rank == 0) staging_tidy(directory);
        report(options->reporter, REPORT_NOTE,
               "%s is finished already, from the same input and options", directory);
    }
    return ok || !error_is_of_memory(error);
}

static bool prepare(Saver *saver, const Build *build, bool *finished, Error *error) {
    const BuildOptions *options = build->options;
    bool ok = build_fingerprint(build->source, options, saver->team, &saver->fingerprint, error);
    if (!team_check(saver->team, ok, error)) return false;
    if (options->resume && !saver->fingerprint)
        report(options->reporter, REPORT_WARNING,
               "--resume has no effect: only input from files can be checked to be the same");
    saver->staging.resume = options->resume && saver->fingerprint;
    if (saver->staging.resume && !find_finished(saver, options, finished, error)) return false;
    return *finished || saver_begin(saver, error);
}

static bool compute_and_write(Build *build, Saver *saver, Error *error) {
    Phase next = PHASE_READ;
    if ((saver->staging.resume &&
         !checkpoint_restore(build->checkpoints, build->index, &next, error)) ||
        !run_phases(build, next, error) ||
        !report_hubs(build->index, build->team, build->options->reporter, error))
        return false;
    report(build->options->reporter, REPORT_PHASE, "write");
    return checkpoint_check_held(build->checkpoints, error) &&
           saver_write(saver, build->index, error);
}

static bool publish(Saver *saver, const Facts *facts, const Reporter *reporter, Error *error) {
    if (saver->reused_shards)
        report(reporter, REPORT_NOTE, "reused %" PRIu64 " of %u shards", saver->reused_shards,
               saver->range.total);
    report(reporter, REPORT_PHASE, "publish");
    if (!saver_publish(saver, error)) return false;
    char size[SIZE_TEXT_SIZE];
    report(reporter, REPORT_NOTE,
           "wrote %s: %s in %u shard%s, width %" PRIu64 ", %" PRIu64 " vertices in the core",
           saver->staging.directory, size_text((double)saver->bytes, size), saver->range.total,
           plural(saver->range.total, "", "s"), facts_number(facts, FACT_WIDTH),
           facts_number(facts, FACT_CORE_VERTICES));
    return true;
}

bool build_index(const GraphSource *source, const char *directory, const BuildOptions *options,
                 Team *team, Error *error) {
    Saver saver = {.team = team, .staging = {.directory = directory, .force = options->force}};
    Checkpoints checkpoints = {.saver = &saver, .options = options, .since = clock_seconds()};
    Index index = {0};
    Build build = {source, options, team, &index, NULL, &checkpoints, 0};
    bool finished = false;
    huge_pages_prefer(true);
    bool ok = TEAM_ATTEMPT(team, error,
                           prepare(&saver, &build, &finished, error) &&
                               (finished || compute_and_write(&build, &saver, error)));
    /* NFS cannot remove a file while it is mapped. */
    store_close(checkpoints.held);
    ok = ok &&
         (finished || TEAM_ATTEMPT(team, error,
                                   team_check(team, true, error) &&
                                       publish(&saver, &index.facts, options->reporter, error)));
    index_free(&index);
    huge_pages_prefer(false);
    saver_end(&saver);
    /* Else a launcher could see another rank fail, and kill rank 0 while it clears up. */
    return team_check(team, ok, error);
}

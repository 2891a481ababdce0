/* An index that is built for one process or job, and touches no disk. */
#include "io/store/format.h"
#include "mpi/api/edge_arrays.h"
#include "mpi/api/index.h"

static bool sum_up(stein_index *index, Error *error) {
    const Index *built = &index->in_memory;
    for (uint32_t local = 0; local < built->range.count; local++)
        index->memory_bytes += shard_bytes(&built->shards[local]);
    index->summary = (StoreSummary){.format_version = FORMAT_VERSION,
                                    .shards = built->range.total,
                                    .bytes = index->memory_bytes};
    return team_sum(index->context->team, &index->summary.bytes, 1, error) &&
           team_max(index->context->team, &index->memory_bytes, 1, error);
}

stein_index *index_build_in_memory(stein_context *context, const GraphSource *source,
                                   GivenProblem *given, Error *error) {
    BuildOptions options = context_build_options(context);
    /* Steiner sets repay only many queries, so they are built only if an option asks for them. */
    options.skip_sets = !options.set_order && !options.set_budget;
    stein_index *index = NULL;
    bool ok = ALLOCATE_ZEROED(index, 1, error);
    if (ok)
        *index = (stein_index){.context = context,
                               .spread = {.index = &index->in_memory, .team = context->team}};
    ok = team_check(context->team, ok, error) && ok &&
         build_in_memory(source, &options, context->team, &index->in_memory, given, error) &&
         sum_up(index, error);
    if (!ok) stein_close(index);
    return ok ? index : NULL;
}

static stein_status build_from(stein_context *context, const GraphSource *source, bool ok,
                               stein_index **index) {
    *index = ok ? index_build_in_memory(context, source, NULL, &context->error) : NULL;
    stein_status status = context_end(context, *index != NULL);
    if (status != STEIN_OK) {
        stein_close(*index);
        *index = NULL;
    }
    return status;
}

stein_status stein_build_in_memory(stein_context *context, size_t count, const char *const *files,
                                   stein_index **index) {
    bool ok = require_strings(files, count, "graph file", context_begin(context, NULL));
    return build_from(context, &(GraphSource){.paths = files, .path_count = count}, ok, index);
}

stein_status stein_build_edges_in_memory(stein_context *context, size_t count,
                                         const int64_t *sources, const int64_t *targets,
                                         const double *weights, const char *const *names,
                                         stein_index **index) {
    context_begin(context, NULL);
    EdgeArrays arrays = {context, count, sources, targets, weights, names};
    return build_from(context, &(GraphSource){.feed = feed_edge_arrays, .context = &arrays}, true,
                      index);
}

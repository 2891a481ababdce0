/* The public functions that build an index, or say what that would take. */
#include "io/write/named_values.h"
#include "mpi/api/context.h"
#include "mpi/api/edge_arrays.h"

static stein_status build_from(stein_context *context, const GraphSource *source, const char *path,
                               bool ok) {
    Error *error = &context->error;
    const BuildOptions options = context_build_options(context);
    ok = ok && require_strings(&path, 1, "path for the index", error);
    ok = team_check(context->team, ok, error) &&
         build_index(source, path, &options, context->team, error);
    return context_end(context, ok);
}

stein_status stein_build(stein_context *context, const char *path, size_t count,
                         const char *const *files) {
    bool ok = require_strings(files, count, "graph file", context_begin(context, NULL));
    return build_from(context, &(GraphSource){.paths = files, .path_count = count}, path, ok);
}

stein_status stein_build_edges(stein_context *context, const char *path, size_t count,
                               const int64_t *sources, const int64_t *targets,
                               const double *weights, const char *const *names) {
    context_begin(context, NULL);
    EdgeArrays arrays = {context, count, sources, targets, weights, names};
    return build_from(context, &(GraphSource){.feed = feed_edge_arrays, .context = &arrays}, path,
                      true);
}

static void put_estimate(TextBuffer *buffer, const stein_context *context,
                         const BuildEstimate *estimate) {
    const NamedValue values[] = {
        {"vertices", .number = estimate->vertices},
        {"edges", .number = estimate->edges},
        {"index_bytes", .number = estimate->index_bytes, .is_size = true},
        {"memory", .number = estimate->memory_bytes, .is_size = true},
        {"ranks", .number = context->team->size},
        {"memory_per_rank", .number = estimate->rank_bytes, .is_size = true},
        {"memory_limit", .number = context_memory(context), .is_size = true},
        {"ranks_needed", .number = estimate->ranks_needed},
    };
    bool json = context_format(context) == OUTPUT_JSON;
    if (!json) append_string(buffer, "Estimated from a sample of the input; nothing was built.\n");
    append_values(buffer, json, values, sizeof values / sizeof *values);
    if (!json && estimate->ranks_needed == 0)
        append_string(buffer, "No number of ranks stays within the limit; raise --memory.\n");
}

stein_status stein_write_estimate(stein_context *context, size_t count, const char *const *files,
                                  FILE *out) {
    TextBuffer buffer = {.error = context_begin(context, "estimate")};
    const BuildOptions options = context_build_options(context);
    BuildEstimate estimate;
    bool ok = require_strings(files, count, "graph file", buffer.error) &&
              build_estimate(&(GraphSource){.paths = files, .path_count = count}, &options,
                             context->team, &estimate, buffer.error);
    if (ok) put_estimate(&buffer, context, &estimate);
    return context_end_with_text(context, ok, &buffer, out);
}

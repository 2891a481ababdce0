#include "mpi/api/index.h"

#include "io/write/decomposition.h"
#include "src/build/sets/sets_build.h"
#include "src/index/inspect/verify.h"

static void mapping_close(Mapping *mapping) {
    runner_close(&mapping->runner);
    if (mapping->store) store_close(mapping->store);
    *mapping = (Mapping){0};
}

stein_status stein_open(stein_context *context, const char *path, stein_index **index) {
    Error *error = context_begin(context, "open");
    stein_index *opened = NULL;
    bool ok = require_strings(&path, 1, "path of the index", error) &&
              ALLOCATE_ZEROED(opened, 1, error) && ALLOCATE(opened->path, strlen(path) + 1, error);
    if (team_check(context->team, ok, error) && ok) {
        memcpy(opened->path, path, strlen(path) + 1);
        opened->context = context;
        opened->alone = team_alone();
        opened->spread.team = context->team;
        opened->spread.store = store_open(path, context->team, STORE_SPREAD, error);
    }
    if (ok && opened->spread.store) {
        opened->spread.index = store_index(opened->spread.store);
        opened->summary = *store_summary(opened->spread.store);
    }
    stein_status status = context_end(context, ok && opened->spread.store);
    if (status != STEIN_OK) stein_close(opened);
    *index = status == STEIN_OK ? opened : NULL;
    return status;
}

void stein_close(stein_index *index) {
    if (!index) return;
    mapping_close(&index->whole);
    mapping_close(&index->spread);
    index_free(&index->in_memory);
    deallocate(index->path);
    deallocate(index);
}

/* The sets join the shards as arrays in memory, which voids the runner's views. */
static bool build_deferred_sets(Mapping *mapping, stein_context *context, Error *error) {
    runner_close(&mapping->runner);
    report(&context->reporter, REPORT_PHASE, "sets");
    return sets_build_deferred((Index *)mapping->index, mapping->team,
                               context_query_memory(context), &context->reporter, error);
}

static bool make_ready(Mapping *mapping, bool preload, Error *error) {
    bool ok = (!preload || !mapping->store || store_check_all(mapping->store, error)) &&
              (mapping->runner.solver ||
               runner_open(&mapping->runner, mapping->index, mapping->team, error));
    if (ok && preload) solver_warm(mapping->runner.solver, &mapping->runner.answer);
    return ok;
}

bool mapping_prepare(Mapping *mapping, stein_context *context, bool preload, Error *error) {
    preload &= !mapping->preloaded;
    bool lacks_sets =
        context->options.method == METHOD_CLIMB && sets_are_deferred(&mapping->index->facts);
    if (mapping->runner.solver && !preload && !lacks_sets) return true;
    if (preload) report(&context->reporter, REPORT_PHASE, "preload");
    bool ok = TEAM_ATTEMPT(mapping->team, error,
                           (!lacks_sets || build_deferred_sets(mapping, context, error)) &&
                               make_ready(mapping, preload, error));
    if (mapping->team != context->team) ok = team_check(context->team, ok, error);
    if (!ok) runner_close(&mapping->runner);
    mapping->preloaded |= ok && preload;
    return ok;
}

bool index_map_whole(stein_index *index, Error *error) {
    if (index->whole.store) return true;
    Store *store =
        store_open(store_directory(index->spread.store), index->context->team, STORE_WHOLE, error);
    if (!store) return false;
    if (store_summary(store)->build != index->summary.build) {
        store_close(store);
        return FAIL(error, ERROR_SYSTEM, "%s has been replaced since it was opened; open it again",
                    index->path);
    }
    index->whole = (Mapping){.store = store, .index = store_index(store), .team = &index->alone};
    return true;
}

static uint64_t mapped_bytes(const StoreSummary *summary, uint32_t ranks) {
    return summary->bytes / (ranks < summary->shards ? ranks : summary->shards);
}

/* The ranks of a node share the pages of a whole index, so by default it is compared with the
 * node's memory. A limit that the user gave applies to each rank's resident pages, shared or not.
 */
bool index_fits(const stein_index *index, StoreLayout layout) {
    const stein_context *context = index->context;
    bool pooled = layout == STORE_WHOLE && !context->options.build.memory_limit;
    uint64_t bytes = mapped_bytes(&index->summary, layout == STORE_WHOLE ? 1 : context->team->size);
    return bytes <= (pooled ? context->node_memory : context_memory(context)) / 2;
}

/* Mapped pages do not count, preloaded or not: the system can drop them, and a query must get the
 * same plan alone as in a batch that has preloaded them. */
uint64_t index_query_memory(const stein_index *index) {
    uint64_t limit = context_query_memory(index->context);
    return limit - count_min(index->memory_bytes, limit - 1);
}

stein_status stein_verify(stein_index *index) {
    stein_context *context = index->context;
    Error *error = context_begin(context, "checksums");
    Store *store = index->spread.store;
    bool ok = team_check(context->team, !store || store_check_all(store, error), error);
    if (ok) report(&context->reporter, REPORT_PHASE, "verify");
    ok = ok && verify_decomposition(index->spread.index, context->team, error);
    return context_end(context, ok);
}

stein_status stein_write_decomposition(stein_index *index, FILE *out) {
    stein_context *context = index->context;
    Error *error = context_begin(context, "export");
    bool ok = out || context->team->rank != 0 ||
              FAIL(error, ERROR_INPUT, "rank 0 was given no stream to write to");
    ok = ok &&
         write_decomposition(out, index->spread.index, context->team, context->options.nice, error);
    return context_end(context, ok);
}

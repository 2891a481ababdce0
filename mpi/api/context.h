/* The context behind the public handle, and the frame that each public call runs in. */
#ifndef STEIN_API_CONTEXT_H
#define STEIN_API_CONTEXT_H

#include "io/write/formats.h"
#include "mpi/api/options.h"
#include "mpi/api/statistics.h"
#include "mpi/transport/transport.h"

#include <stein.h>

struct stein_context {
    Transport *transport;
    Team *team;
    Options options;
    uint64_t default_memory; /* of one rank; the least over all */
    uint64_t node_memory;    /* the same, of all ranks on one node together */
    Error error;
    Reporter reporter; /* leads to the statistics and the listener */
    stein_listener listener;
    void *listener_data;
    Statistics statistics;
};

/* Starts a collective call, in the named phase unless that is NULL. Returns its Error. */
Error *context_begin(stein_context *context, const char *phase);
/* Collective: ends it, with the same status and message on all ranks. */
stein_status context_end(stein_context *context, bool ok);
/* The same, once rank 0 has written the page to `out`. Frees the page. */
stein_status context_end_with_page(stein_context *context, bool ok, Page *page, FILE *out);

stein_status status_of_error(const Error *error);
stein_status status_of_result(const Result *result);

/* The limit of one rank. */
uint64_t context_memory(const stein_context *context);
/* The part of it that a method may plan with. */
uint64_t context_query_memory(const stein_context *context);
BuildOptions context_build_options(const stein_context *context);

static inline OutputFormat context_format(const stein_context *context) {
    return (OutputFormat)context->options.format;
}

/* Fails unless the array and its strings are all there. */
bool require_strings(const char *const *strings, size_t count, const char *what, Error *error);

#endif

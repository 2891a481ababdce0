/* The context behind the public handle, and how each public call begins and ends. */
#ifndef STEIN_API_CONTEXT_H
#define STEIN_API_CONTEXT_H

#include "io/write/formats.h"
#include "mpi/api/options.h"
#include "mpi/api/statistics.h"
#include "mpi/transport/transport.h"

#include <stdatomic.h>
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
    atomic_bool interrupted;
};

/* Starts a collective call, in the named phase unless that is NULL. Returns its Error. */
Error *context_begin(stein_context *context, const char *phase);
/* Collective: ends it, with the same status and message on all ranks. */
stein_status context_end(stein_context *context, bool ok);
/* The same, once rank 0 has written the buffer to `out`. Frees the buffer. */
stein_status context_end_with_text(stein_context *context, bool ok, TextBuffer *buffer, FILE *out);

/* Rewords a message that is about to leave the library. */
void context_reword(const stein_context *context, Error *error);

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

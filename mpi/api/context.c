#include "mpi/api/context.h"

#include "mpi/api/wording.h"
#include "mpi/build/memory_limit.h"
#include "src/base/clock.h"
#include "src/base/ledger.h"

const char *stein_version(void) {
    return STEIN_VERSION;
}

static void relay(void *data, ReportKind kind, const char *text) {
    static const stein_event events[] = {[REPORT_PHASE] = STEIN_EVENT_PHASE,
                                         [REPORT_PROGRESS] = STEIN_EVENT_PROGRESS,
                                         [REPORT_NOTE] = STEIN_EVENT_NOTE,
                                         [REPORT_WARNING] = STEIN_EVENT_WARNING};
    stein_context *context = data;
    if (kind == REPORT_PHASE) statistics_enter(&context->statistics, text);
    if (!context->listener || context->team->rank != 0) return;
    char reworded[LONGEST_MESSAGE];
    if (kind == REPORT_NOTE || kind == REPORT_WARNING) {
        snprintf(reworded, sizeof reworded, "%s", text);
        reword_message((Wording)context->options.wording, reworded, sizeof reworded);
        text = reworded;
    }
    context->listener(context->listener_data, events[kind], text);
}

static bool mpi_is_running(void) {
    int started = 0, ended = 0;
    return MPI_Initialized(&started) == MPI_SUCCESS && MPI_Finalized(&ended) == MPI_SUCCESS &&
           started && !ended;
}

stein_status stein_context_create(MPI_Comm comm, stein_context **context) {
    *context = NULL;
    if (comm != MPI_COMM_NULL && !mpi_is_running()) return STEIN_BAD_INPUT;
    ledger_set_limit(0);
    Error error;
    Transport *transport = transport_open(comm, &error);
    if (!transport) return STEIN_FAILED;
    Team *team = transport_team(transport);
    uint32_t neighbours = transport_ranks_on_node(transport);
    uint64_t share = limit_left_by_process(default_memory_limit(neighbours));
    uint64_t memory[] = {share, default_memory_limit(1)};
    stein_context *made = NULL;
    bool ok = ALLOCATE_ZEROED(made, 1, &error) && team_min(team, memory, 2, &error);
    if (!team_agree(team, ok, &error) || !ok) {
        deallocate(made);
        transport_close(transport);
        return STEIN_FAILED;
    }
    made->transport = transport;
    made->team = team;
    made->default_memory = memory[0];
    made->node_memory = memory[1];
    made->reporter = (Reporter){relay, made};
    made->statistics.created = clock_seconds();
    *context = made;
    return STEIN_OK;
}

stein_status stein_context_create_alone(stein_context **context) {
    return stein_context_create(MPI_COMM_NULL, context);
}

stein_status stein_context_create_fortran(int64_t comm, stein_context **context) {
    *context = NULL;
    return mpi_is_running() ? stein_context_create(MPI_Comm_f2c((MPI_Fint)comm), context)
                            : STEIN_BAD_INPUT;
}

void stein_context_free(stein_context *context) {
    if (!context) return;
    options_free(&context->options);
    transport_close(context->transport);
    deallocate(context);
}

const char *stein_message(const stein_context *context) {
    return context ? context->error.message : "there is no context: MPI or memory is missing";
}

static Error *forget_error(stein_context *context) {
    context->error.kind = ERROR_NONE;
    context->error.message[0] = '\0';
    return &context->error;
}

void stein_interrupt(stein_context *context) {
    atomic_store(&context->interrupted, true);
}

stein_status stein_set(stein_context *context, const char *option, const char *value) {
    Error *error = forget_error(context);
    ledger_set_limit(context_memory(context));
    bool ok = require_strings(&option, 1, "option", error) &&
              options_set(&context->options, option, value, error);
    if (!ok) context_reword(context, error);
    return ok ? STEIN_OK : status_of_error(error);
}

void stein_listen(stein_context *context, stein_listener listener, void *data) {
    context->listener = listener;
    context->listener_data = data;
}

stein_status stein_write_statistics(stein_context *context, FILE *out) {
    TextBuffer buffer = {.error = context_begin(context, NULL)};
    bool json = context_format(context) == OUTPUT_JSON;
    bool ok = statistics_write(&context->statistics, context->team, json, &buffer);
    return context_end_with_text(context, ok, &buffer, out);
}

Error *context_begin(stein_context *context, const char *phase) {
    forget_error(context);
    atomic_store_explicit(&context->interrupted, false, memory_order_relaxed);
    interrupt_flag = &context->interrupted;
    ledger_set_limit(context_memory(context));
    if (phase) relay(context, REPORT_PHASE, phase);
    return &context->error;
}

/* An interrupt makes an allocation fail, which its caller may report as a lack of memory. */
static void name_any_interrupt(stein_context *context) {
    uint64_t any = atomic_load(&context->interrupted);
    Error ignored;
    if (TEAM_ATTEMPT(context->team, &ignored, team_max(context->team, &any, 1, &ignored)) && any)
        error_set(&context->error, ERROR_SYSTEM, "the call was interrupted");
}

stein_status context_end(stein_context *context, bool ok) {
    ok = team_agree(context->team, ok, &context->error);
    statistics_enter(&context->statistics, NULL);
    interrupt_flag = NULL;
    if (!ok) {
        name_any_interrupt(context);
        context_reword(context, &context->error);
        return status_of_error(&context->error);
    }
    forget_error(context); /* of any failure that was overcome */
    return STEIN_OK;
}

void context_reword(const stein_context *context, Error *error) {
    reword_message((Wording)context->options.wording, error->message, sizeof error->message);
}

stein_status context_end_with_text(stein_context *context, bool ok, TextBuffer *buffer, FILE *out) {
    ok = ok && (context->team->rank != 0 || text_buffer_flush(buffer, out));
    text_buffer_free(buffer);
    return context_end(context, ok);
}

stein_status status_of_error(const Error *error) {
    return error->kind == ERROR_INPUT ? STEIN_BAD_INPUT : STEIN_FAILED;
}

stein_status status_of_result(const Result *result) {
    if (result->tree_count) return STEIN_OK;
    return result->problem.kind == ERROR_NONE ? STEIN_NO_TREE : status_of_error(&result->problem);
}

uint64_t context_memory(const stein_context *context) {
    uint64_t chosen = context->options.build.memory_limit;
    return chosen ? chosen : context->default_memory;
}

/* The rest of the allowance is for messages, names and the answer. */
uint64_t context_query_memory(const stein_context *context) {
    uint64_t allowance = memory_allowance(context_memory(context));
    return allowance - allowance / 8;
}

BuildOptions context_build_options(const stein_context *context) {
    BuildOptions options = context->options.build;
    options.memory_limit = context_memory(context);
    options.ranks_on_node = transport_ranks_on_node(context->transport);
    options.reporter = &context->reporter;
    return options;
}

bool require_strings(const char *const *strings, size_t count, const char *what, Error *error) {
    if (count == 0) return FAIL(error, ERROR_INPUT, "no %s is given", what);
    for (size_t i = 0; i < count; i++)
        if (!strings || !strings[i]) return FAIL(error, ERROR_INPUT, "a %s is NULL", what);
    return true;
}

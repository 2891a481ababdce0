#include "mpi/cli/commands.h"

#include "mpi/cli/advice.h"

typedef struct {
    stein_context *context;
    const Arguments *arguments;
    FILE *out;
} Invocation;

/* Turns the status of the library's last call into an outcome, and prints its message. */
static Outcome outcome_of(const Invocation *invocation, stein_status status) {
    const char *message = stein_message(invocation->context);
    bool failed = status != STEIN_OK && *message;
    if (failed && invocation->out) complain_with_command(message, invocation->arguments->words);
    return (Outcome){status, !failed};
}

static Outcome write_answer(const Invocation *invocation, stein_status status,
                            stein_answer *answer) {
    bool json = wants_format(invocation->arguments, "json");
    bool shown = status == STEIN_OK ||
                 (status == STEIN_NO_TREE && (json || wants_format(invocation->arguments, "text")));
    Outcome outcome = shown ? (Outcome){status, true} : outcome_of(invocation, status);
    /* A script that reads JSON finds an error there too. */
    if (answer && (shown || json)) {
        stein_status written = stein_write_answer(invocation->context, answer, invocation->out);
        if (written != STEIN_OK && shown) outcome = outcome_of(invocation, written);
    }
    stein_answer_free(answer);
    return outcome;
}

static Outcome ask(const Invocation *invocation, stein_index *index) {
    const Arguments *arguments = invocation->arguments;
    bool searches = arguments->command == COMMAND_SEARCH;
    if (arguments->batch)
        return outcome_of(invocation,
                          searches ? stein_search_batch(index, arguments->batch, invocation->out)
                                   : stein_query_batch(index, arguments->batch, invocation->out));
    size_t count = arguments->operand_count - 1;
    const char *const *words = arguments->operands + 1;
    if (arguments->list)
        return outcome_of(invocation, stein_write_matches(index, count, words, invocation->out));
    stein_answer *answer = NULL;
    stein_status status = searches ? stein_search(index, count, words, &answer)
                                   : stein_query(index, count, words, NULL, &answer);
    return write_answer(invocation, status, answer);
}

static Outcome verify(const Invocation *invocation, stein_index *index) {
    stein_status status = stein_verify(index);
    if (status == STEIN_OK && invocation->out)
        fputs(wants_format(invocation->arguments, "json")
                  ? "{\"status\":\"ok\"}\n"
                  : "ok: the checksums match, and the bags form a tree decomposition\n",
              invocation->out);
    return outcome_of(invocation, status);
}

static Outcome use_index(const Invocation *invocation, stein_index *index) {
    switch (invocation->arguments->command) {
    case COMMAND_QUERY:
    case COMMAND_SEARCH:
        return ask(invocation, index);
    case COMMAND_VERIFY:
        return verify(invocation, index);
    case COMMAND_EXPORT:
        return outcome_of(invocation, stein_write_decomposition(index, invocation->out));
    default:
        return outcome_of(invocation, stein_write_info(index, invocation->out));
    }
}

static Outcome open_and_use(const Invocation *invocation, const char *path) {
    stein_index *index = NULL;
    stein_status status = stein_open(invocation->context, path, &index);
    Outcome outcome =
        status == STEIN_OK ? use_index(invocation, index) : outcome_of(invocation, status);
    stein_close(index);
    return outcome;
}

static Outcome build(const Invocation *invocation) {
    const Arguments *arguments = invocation->arguments;
    size_t count = arguments->operand_count;
    if (arguments->dry_run)
        return outcome_of(invocation, stein_write_estimate(invocation->context, count,
                                                           arguments->operands, invocation->out));
    stein_status status =
        stein_build(invocation->context, arguments->index, count, arguments->operands);
    /* With --json or --output, the build also writes what `info` would. */
    if (status == STEIN_OK && (arguments->output || wants_format(arguments, "json")))
        return open_and_use(invocation, arguments->index);
    return outcome_of(invocation, status);
}

static Outcome solve(const Invocation *invocation) {
    const char *const *operands = invocation->arguments->operands;
    stein_answer *answer = NULL;
    stein_status status =
        stein_solve(invocation->context, operands[0], invocation->arguments->operand_count - 1,
                    operands + 1, &answer);
    return write_answer(invocation, status, answer);
}

Outcome run_command(stein_context *context, const Arguments *arguments, FILE *out) {
    const Invocation invocation = {context, arguments, out};
    if (arguments->command == COMMAND_BUILD) return build(&invocation);
    if (arguments->command == COMMAND_SOLVE) return solve(&invocation);
    return open_and_use(&invocation, arguments->operands[0]);
}

/* The stein program. Of the library it uses only the public header. */
#include "mpi/cli/commands.h"
#include "mpi/cli/complain.h"
#include "mpi/cli/help.h"
#include "mpi/cli/launch.h"
#include "mpi/cli/output.h"
#include "mpi/cli/picture.h"
#include "mpi/cli/progress.h"
#include "mpi/cli/signals.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

static stein_status worse(stein_status a, stein_status b) {
    return a > b ? a : b;
}

/* No progress is shown while queries come from a pipe, since the process may just be waiting. */
static bool waits_for_queries(const Arguments *arguments) {
    struct stat file;
    return arguments->batch && (strcmp(arguments->batch, "-") == 0 ||
                                stat(arguments->batch, &file) != 0 || !S_ISREG(file.st_mode));
}

static bool overwrites_input(const Arguments *arguments) {
    bool found = is_same_file(arguments->output, arguments->batch) ||
                 is_same_file(arguments->output, arguments->prizes) ||
                 is_same_file(arguments->output, arguments->terminals_from);
    size_t files = arguments->command == COMMAND_BUILD ? arguments->operand_count : 1;
    for (size_t i = 0; i < files && i < arguments->operand_count; i++)
        found |= is_same_file(arguments->output, arguments->operands[i]);
    return found;
}

/* `*out` is what the library writes to: the output, or the DOT text of a picture. */
static stein_status prepare_output(const Arguments *arguments, Output *output, FILE **out) {
    if (overwrites_input(arguments)) {
        complain("%s is both input and output; choose another --output", arguments->output);
        return STEIN_BAD_INPUT;
    }
    stein_status status = output_open(output, arguments->output);
    if (status != STEIN_OK) return status;
    bool builds = arguments->command == COMMAND_BUILD && !arguments->dry_run;
    report_signals(builds ? "; build again with --resume to carry on" : "", output->temporary);
    *out = wants_format(arguments, "svg") ? tmpfile() : output->stream;
    if (*out) return STEIN_OK;
    complain("cannot make a temporary file for Graphviz: %s", strerror(errno));
    output_close(output, false);
    return STEIN_FAILED;
}

static stein_status finish_output(Output *output, FILE *out, bool complete) {
    stein_status status = STEIN_OK;
    if (out != output->stream) {
        if (complete) status = draw_picture(out, output->stream);
        fclose(out);
    }
    return worse(status, output_close(output, complete && status == STEIN_OK));
}

/* Left to itself, glibc keeps freed blocks of up to 32 MiB, which adds up over many ranks.
 * Returning them costs page faults, so a few ranks do without. */
static void return_freed_memory(MPI_Comm comm) {
    enum { MANY_RANKS = 4, MAPPED_BYTES = 1 << 20, KEPT_BYTES = 4 << 20 };
    int ranks = 1;
    if (comm != MPI_COMM_NULL) MPI_Comm_size(comm, &ranks);
    if (ranks < MANY_RANKS) return;
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, MAPPED_BYTES);
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
#endif
}

static stein_status run(const Launch *launch, stein_context *context, const Arguments *arguments) {
    static Output output; /* the signal handler may look at it until the process ends */
    FILE *out = NULL;
    stein_status status = launch->speaks ? prepare_output(arguments, &output, &out) : STEIN_OK;
    status = launch_share(launch, status);
    if (status != STEIN_OK) return status;

    if (arguments->command == COMMAND_BUILD) return_freed_memory(launch->comm);
    Progress progress;
    progress_begin(&progress, arguments->quiet, launch->speaks && !waits_for_queries(arguments));
    stein_listen(context, progress_listen, &progress);
    Outcome outcome = run_command(context, arguments, out);
    stein_listen(context, NULL, NULL);
    progress_end(&progress);

    status = outcome.status;
    if (out) status = worse(status, finish_output(&output, out, outcome.complete));
    if (arguments->stats) {
        if (!wants_format(arguments, "json")) stein_set(context, "format", "text");
        status = worse(status, stein_write_statistics(context, stderr));
    }
    return status;
}

static stein_status print_version_or_help(const Arguments *arguments) {
    Output output;
    output_open(&output, NULL);
    if (arguments->version) {
        printf("stein %s\n", stein_version());
    } else {
        print_help(arguments->command, stdout);
    }
    return output_close(&output, true);
}

static stein_status parse_and_run(const Launch *launch, int argc, char **argv) {
    stein_context *context = NULL;
    stein_status status = stein_context_create(launch->comm, &context);
    Arguments arguments = {0};
    if (status != STEIN_OK) {
        if (launch->speaks) complain("cannot start: out of memory, or MPI has failed");
    } else if (!parse_arguments(argc, argv, context, &arguments)) {
        if (launch->speaks) complain("%s", arguments.problem);
        status = STEIN_BAD_INPUT;
    } else if (!arguments.help && !arguments.version) {
        status = run(launch, context, &arguments);
    } else if (launch->speaks) {
        status = print_version_or_help(&arguments);
    }
    free_arguments(&arguments);
    stein_context_free(context);
    return status;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* so that a file size limit is an error with a message */
    Launch launch;
    stein_status status = launch_begin(&launch);
    if (status == STEIN_OK) status = launch_secure_input(&launch, argc, argv);
    if (status == STEIN_OK) status = parse_and_run(&launch, argc, argv);
    return launch_end(&launch, status);
}

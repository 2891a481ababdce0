/* Each command, as calls to the library. */
#ifndef STEIN_CLI_COMMANDS_H
#define STEIN_CLI_COMMANDS_H

#include "mpi/cli/arguments.h"

typedef struct {
    stein_status status;
    bool complete; /* the output is the whole result, even if that is not a tree */
} Outcome;

/* Collective. Only rank 0 has an `out`, and it prints any message. */
Outcome run_command(stein_context *context, const Arguments *arguments, FILE *out);

#endif

/* Starts MPI only under a launcher, since MPI_Init costs a lone process a third of a second. */
#ifndef STEIN_CLI_LAUNCH_H
#define STEIN_CLI_LAUNCH_H

#include "mpi/cli/launcher.h"

#include <stein.h>

typedef struct {
    MPI_Comm comm; /* MPI_COMM_NULL when alone */
    bool speaks;   /* this is the one process that prints */
    Launcher launcher;
} Launch;

/* Refuses, with a message, if several processes were started that cannot form one MPI job. */
stein_status launch_begin(Launch *launch);

/* Collective, before the arguments are reordered. Refuses, with a message, a standard input that
 * the launcher may spoil. */
stein_status launch_secure_input(const Launch *launch, int argc, char **argv);

/* Collective: the status of the process that speaks. */
stein_status launch_share(const Launch *launch, stein_status status);

/* Collective: this process's exit status. */
int launch_end(const Launch *launch, stein_status status);

#endif

/* Finds the launcher that started this process, and what it says about the job.
 *
 * Launchers nest, and each passes on the variables of those around it. So the nearest is looked for
 * among the ancestors of the process, and only its own variables count. */
#ifndef STEIN_CLI_LAUNCHER_H
#define STEIN_CLI_LAUNCHER_H

#include <stdbool.h>
#include <sys/types.h>

typedef enum {
    LAUNCHER_NONE,
    LAUNCHER_OPEN_MPI,
    LAUNCHER_SLURM,
    LAUNCHER_HYDRA, /* MPICH, Intel MPI, and any other that speaks PMI */
    LAUNCHER_PALS,  /* Cray */
    LAUNCHER_PMIX,  /* any other that speaks PMIx */
} LauncherKind;

typedef struct {
    LauncherKind kind;
    long rank;
    long size; /* how many processes run this command: at least so many, unless `is_exact` */
    bool is_exact;
    bool serves_mpi; /* MPI_Init can reach the other processes through it */
    pid_t task;      /* its child: this process or an ancestor; 0 if that cannot be seen */
} Launcher;

Launcher find_launcher(void);

#endif

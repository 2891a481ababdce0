#include "mpi/cli/launcher.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TEXT_SIZE = 256, MOST_ANCESTORS = 64 };

static long number_in(const char *variable) {
    const char *value = getenv(variable);
    return value ? strtol(value, NULL, 10) : 0;
}

static bool starts_with(const char *text, const char *start) {
    return text && strncmp(text, start, strlen(start)) == 0;
}

/* The start of /proc/PROCESS/NAME; empty if it cannot be read. */
static const char *read_of_process(pid_t process, const char *name, char text[TEXT_SIZE]) {
    snprintf(text, TEXT_SIZE, "/proc/%d/%s", (int)process, name);
    int descriptor = open(text, O_RDONLY | O_CLOEXEC);
    ssize_t length = descriptor < 0 ? 0 : read(descriptor, text, TEXT_SIZE - 1);
    if (descriptor >= 0) close(descriptor);
    text[length > 0 ? length : 0] = '\0';
    return text;
}

static LauncherKind kind_of_program(const char *name) {
    static const struct {
        const char *start;
        LauncherKind kind;
    } programs[] = {{"slurmstepd", LAUNCHER_SLURM}, {"hydra_", LAUNCHER_HYDRA},
                    {"palsd", LAUNCHER_PALS},       {"orted", LAUNCHER_OPEN_MPI},
                    {"orterun", LAUNCHER_OPEN_MPI}, {"prte", LAUNCHER_OPEN_MPI},
                    {"mpirun", LAUNCHER_OPEN_MPI},  {"mpiexec", LAUNCHER_OPEN_MPI}};
    for (size_t at = 0; at < sizeof programs / sizeof *programs; at++)
        if (starts_with(name, programs[at].start)) return programs[at].kind;
    return LAUNCHER_NONE;
}

/* The nearest launcher among the ancestors, and its child. */
static LauncherKind find_ancestor(pid_t *daemon, pid_t *task) {
    *task = getpid();
    *daemon = getppid();
    for (int depth = 0; depth<MOST_ANCESTORS && * daemon> 0; depth++) {
        char text[TEXT_SIZE]; /* PID (NAME) STATE PARENT ... */
        const char *name = strchr(read_of_process(*daemon, "stat", text), '(');
        const char *end = strrchr(text, ')');
        if (!name || !end || strlen(end) < sizeof ") S ") break;
        LauncherKind kind = kind_of_program(name + 1);
        if (kind != LAUNCHER_NONE) return kind;
        *task = *daemon;
        *daemon = (pid_t)strtol(end + strlen(") S "), NULL, 10);
    }
    *daemon = *task = 0;
    return LAUNCHER_NONE;
}

static bool reads_a_terminal(pid_t process) {
    char path[TEXT_SIZE], target[TEXT_SIZE] = "";
    snprintf(path, sizeof path, "/proc/%d/fd/0", (int)process);
    return readlink(path, target, sizeof target - 1) > 0 && starts_with(target, "/dev/pts/");
}

static bool has_own_terminal(void) {
    int descriptor = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    return descriptor >= 0 && close(descriptor) == 0;
}

/* What a batch script runs, or a user types into the shell of `srun --pty`, runs once, whatever the
 * size of the step. An interactive shell gives each command a process group of its own. */
static bool runs_once_in_slurm(pid_t daemon, pid_t task) {
    char title[TEXT_SIZE];
    if (daemon && strstr(read_of_process(daemon, "cmdline", title), ".batch]")) return true;
    if (!getenv("SLURM_PTY_PORT") || number_in("SLURM_PROCID") != 0) return false;
    if (!task) return has_own_terminal();
    return reads_a_terminal(task) && getpgid(task) != getpgrp();
}

/* The variables of PMI and PMIx may be left over from the step in which this one was started. */
static bool slurm_serves_mpi(long size) {
    const char *job = getenv("SLURM_JOB_ID"), *step = getenv("SLURM_STEP_ID");
    const char *space = getenv("PMIX_NAMESPACE");
    char own[TEXT_SIZE];
    snprintf(own, sizeof own, "slurm.pmix.%s.%s", job ? job : "", step ? step : "");
    if (getenv("PMIX_RANK") && (!starts_with(space, "slurm.pmix.") || strcmp(space, own) == 0))
        return true;
    struct stat channel;
    return getenv("PMI_RANK") && (!getenv("PMI_SIZE") || number_in("PMI_SIZE") == size) &&
           (!getenv("PMI_FD") ||
            (fstat((int)number_in("PMI_FD"), &channel) == 0 && S_ISSOCK(channel.st_mode)));
}

static Launcher with_size(LauncherKind kind, const char *rank, const char *size, bool is_exact) {
    return (Launcher){kind, number_in(rank), number_in(size), is_exact, true, 0};
}

/* What the variables of one launcher say; LAUNCHER_NONE if they are not set. */
static Launcher described_by(LauncherKind kind) {
    if (kind == LAUNCHER_OPEN_MPI && getenv("OMPI_COMM_WORLD_SIZE"))
        return with_size(kind, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", true);
    if (kind == LAUNCHER_SLURM && getenv("SLURM_STEP_NUM_TASKS")) {
        Launcher slurm = with_size(kind, "SLURM_PROCID", "SLURM_STEP_NUM_TASKS", true);
        slurm.serves_mpi = slurm_serves_mpi(slurm.size);
        return slurm;
    }
    if (kind == LAUNCHER_HYDRA && getenv("PMI_PORT"))
        return with_size(kind, "PMI_ID", "MPI_LOCALNRANKS", false);
    if (kind == LAUNCHER_HYDRA && (getenv("PMI_RANK") || getenv("PMI_SIZE")))
        return with_size(kind, "PMI_RANK", "PMI_SIZE", getenv("PMI_SIZE") != NULL);
    if (kind == LAUNCHER_PALS && getenv("PALS_RANKID"))
        return with_size(kind, "PALS_RANKID", "PALS_LOCAL_SIZE", false);
    if (kind == LAUNCHER_PMIX && getenv("PMIX_RANK"))
        return (Launcher){.kind = kind, .rank = number_in("PMIX_RANK"), .serves_mpi = true};
    return (Launcher){.size = 1, .is_exact = true};
}

/* Where the ancestors are hidden, as in a container. mpirun is the one that usually runs inside
 * others; of the rest the largest job counts, so that copies are never taken for one process. */
static Launcher guess_from_variables(void) {
    Launcher best = described_by(LAUNCHER_OPEN_MPI);
    if (best.kind != LAUNCHER_NONE) return best;
    for (LauncherKind kind = LAUNCHER_SLURM; kind <= LAUNCHER_PALS; kind++) {
        Launcher other = described_by(kind);
        if (best.kind == LAUNCHER_NONE || other.size > best.size ||
            (best.size == 1 && !other.is_exact))
            best = other;
    }
    return best.kind != LAUNCHER_NONE ? best : described_by(LAUNCHER_PMIX);
}

Launcher find_launcher(void) {
    Launcher launcher = guess_from_variables();
    if (launcher.kind == LAUNCHER_NONE) return launcher;
    pid_t daemon, task;
    Launcher nearest = described_by(find_ancestor(&daemon, &task));
    if (nearest.kind != LAUNCHER_NONE) {
        launcher = nearest;
        launcher.task = task;
    }
    if (launcher.kind == LAUNCHER_SLURM && runs_once_in_slurm(daemon, launcher.task))
        return described_by(LAUNCHER_NONE);
    return launcher;
}

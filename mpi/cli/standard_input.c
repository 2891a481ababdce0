#include "mpi/cli/standard_input.h"

#include "mpi/cli/complain.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Open MPI 5 repeats parts of its input once the pipe to the rank, of 64 KiB, has been full. */
enum { TRUSTED_BYTES = 56 << 10, DIALOGUE_MILLISECONDS = 3000, DRAIN_STACK_BYTES = 256 << 10 };

static bool is_one_of(const char *word, size_t length, const char *const *choices) {
    while (*choices && (strlen(*choices) != length || strncmp(word, *choices, length) != 0))
        choices++;
    return *choices != NULL;
}

/* Whether some file to read is the standard input, and whether that is a batch of queries. */
static bool names_standard_input(int argc, char **argv, bool *is_batch) {
    static const char *const names[] = {"-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0", NULL};
    static const char *const not_inputs[] = {"-o", "--output", "--delimiter", NULL};
    for (int at = 1; at < argc; at++) {
        const char *equals = argv[at][0] == '-' ? strchr(argv[at], '=') : NULL;
        const char *value = equals ? equals + 1 : argv[at], *flag = argv[equals ? at : at - 1];
        size_t length = strcspn(flag, "=");
        *is_batch = is_one_of(flag, length, (const char *const[]){"--batch", NULL});
        if (is_one_of(value, strlen(value), names) && !is_one_of(flag, length, not_inputs))
            return true;
    }
    return false;
}

/* Not so a file, or a pipe that a script inside the job has made. */
static bool comes_from_launcher(const Launcher *launcher) {
    struct stat own, given;
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/fd/0", (int)launcher->task);
    if (fstat(STDIN_FILENO, &own) != 0 || !(S_ISFIFO(own.st_mode) || S_ISSOCK(own.st_mode)))
        return false;
    return !launcher->task || stat(path, &given) != 0 || given.st_ino == own.st_ino;
}

/* As read(), but waits at most `milliseconds`, unless that is negative. */
static ssize_t read_some(char *bytes, size_t room, int milliseconds) {
    for (;;) {
        int ready = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, milliseconds);
        if (ready == 0) return -1;
        ssize_t count = ready > 0 ? read(STDIN_FILENO, bytes, room) : -1;
        if (count >= 0 || (errno != EINTR && errno != EAGAIN)) return count;
    }
}

static void *drain(void *unused) {
    char bytes[1 << 16];
    while (read_some(bytes, sizeof bytes, -1) > 0)
        continue;
    return unused;
}

/* srun sends the input to every task, and stalls unless all take it. */
static bool start_draining(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, DRAIN_STACK_BYTES);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    int code = pthread_create(&thread, &attributes, drain, NULL);
    pthread_attr_destroy(&attributes);
    if (code != 0) complain("cannot start a thread: %s; use 'srun --input=0'", strerror(code));
    return code == 0;
}

/* Takes the whole input if it is short enough to be sound, and makes a copy the standard input. */
static bool take_short_input(bool is_batch) {
    static char bytes[TRUSTED_BYTES + 1];
    size_t total = 0;
    ssize_t count = 1;
    while (count > 0 && total <= TRUSTED_BYTES) {
        count =
            read_some(bytes + total, sizeof bytes - total, is_batch ? DIALOGUE_MILLISECONDS : -1);
        if (count > 0) total += (size_t)count;
    }
    int copy = count == 0 ? memfd_create("standard input", MFD_CLOEXEC) : -1;
    bool ok = copy >= 0 && write(copy, bytes, total) == (ssize_t)total &&
              lseek(copy, 0, SEEK_SET) == 0 && dup2(copy, STDIN_FILENO) >= 0;
    if (copy >= 0) close(copy);
    if (!ok)
        complain(
            "the mpirun of Open MPI 5 can repeat parts of a standard input that is longer than "
            "%d KiB, and this one %s; name a file instead, or a pipe made by mkfifo",
            TRUSTED_BYTES >> 10, count > 0 ? "is" : "has not ended");
    return ok;
}

bool secure_standard_input(const Launcher *launcher, bool is_reader, int argc, char **argv) {
    bool drains = launcher->kind == LAUNCHER_SLURM && !is_reader;
    bool distrusts = launcher->kind == LAUNCHER_OPEN_MPI && getenv("PRTE_LAUNCHED") && is_reader;
    bool is_batch = false;
    if (!(drains || distrusts) || !names_standard_input(argc, argv, &is_batch) ||
        !comes_from_launcher(launcher))
        return true;
    return drains ? start_draining() : take_short_input(is_batch);
}

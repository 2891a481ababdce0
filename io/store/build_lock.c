/* The file holds one line: "process 12 on node7", and under Slurm ", job 345 of CLUSTER, run 0". */
#include "io/store/build_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { JOB_SIZE = 128 };

/* What precedes the number of the run; empty outside Slurm. */
static const char *name_job(char text[JOB_SIZE]) {
    const char *job = getenv("SLURM_JOB_ID"), *cluster = getenv("SLURM_CLUSTER_NAME");
    *text = '\0';
    if (job)
        snprintf(text, JOB_SIZE, ", job %.20s of %.64s, run ", job, cluster ? cluster : "Slurm");
    return text;
}

static long own_run(void) {
    const char *restarts = getenv("SLURM_RESTART_COUNT");
    return restarts ? strtol(restarts, NULL, 10) : 0;
}

int build_lock_take(const char *work, Error *error) {
    Path path;
    if (!path_join(&path, work, LOCK_FILE, error)) return -1;
    int descriptor = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        file_error(error, path.text, "create");
        return -1;
    }
    (void)flock(descriptor, LOCK_EX);
    char host[HOST_NAME_MAX + 1] = "", job[JOB_SIZE];
    (void)gethostname(host, HOST_NAME_MAX);
    /* The lock serves without this line. The sync takes it to the server. */
    dprintf(descriptor, "process %d on %s%s", (int)getpid(), host, name_job(job));
    if (*job) dprintf(descriptor, "%ld", own_run());
    dprintf(descriptor, "\n");
    (void)fdatasync(descriptor);
    return descriptor;
}

bool build_lock_is_held(const char *work, LockHolder *holder) {
    Error ignored;
    if (!path_join(&holder->file, work, LOCK_FILE, &ignored)) return false;
    int descriptor = file_open_existing(holder->file.text, O_RDONLY);
    if (descriptor < 0) return false;
    bool held = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    char line[HOLDER_SIZE] = "", job[JOB_SIZE];
    file_read_at(descriptor, line, sizeof line - 1, 0);
    close(descriptor);
    char *end = strchr(line, '\n');
    *(end ? end : line) = '\0';
    *holder->description = '\0';
    if (*line) snprintf(holder->description, sizeof holder->description, " (%s)", line);
    const char *same_job = *name_job(job) ? strstr(line, job) : NULL;
    return held && !(same_job && strtol(same_job + strlen(job), NULL, 10) < own_run());
}

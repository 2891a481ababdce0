#include "mpi/build/memory_limit.h"

#include "io/store/files.h"
#include "src/base/ledger.h"
#include "src/base/text.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_SIZE = 128, KIBIBYTE = 1024 };

/* A build may use all of its limit, so this part of a node is left to the system. */
enum { SYSTEM_SHARE = 16 };

/* UINT64_MAX for anything but a positive number, such as "max". */
static uint64_t limit_in(const char *text) {
    uint64_t value = text ? strtoull(text, NULL, 10) : 0;
    return value ? value : UINT64_MAX;
}

static uint64_t limit_in_file(const char *mount, const char *tree, const char *group,
                              const char *name) {
    Path path;
    Error ignored;
    char text[32];
    if (!path_format(&path, &ignored, "%s%s%s/%s", mount, tree, group, name)) return UINT64_MAX;
    FILE *file = fopen(path.text, "re");
    if (!file) return UINT64_MAX;
    uint64_t limit = limit_in(fgets(text, sizeof text, file));
    fclose(file);
    return limit;
}

/* Slurm limits the job, some levels above the task. Shortens `group`. */
static uint64_t limit_on_ancestors(const char *mount, const char *tree, char *group,
                                   const char *name) {
    for (uint64_t limit = UINT64_MAX;;) {
        limit = count_min(limit, limit_in_file(mount, tree, group, name));
        char *slash = strrchr(group, '/');
        if (!slash) return limit;
        *slash = '\0';
    }
}

uint64_t cgroup_memory_limit(const char *membership_file, const char *mount) {
    uint64_t limit = UINT64_MAX;
    FILE *file = fopen(membership_file, "re");
    if (!file) return limit;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        /* NUMBER:CONTROLLERS:GROUP, with no controllers in version 2 */
        char *group = line;
        strsep(&group, ":");
        const char *controllers = strsep(&group, ":");
        if (!group) continue;
        group[strcspn(group, "\n")] = '\0';
        if (*controllers == '\0') {
            limit = count_min(limit, limit_on_ancestors(mount, "", group, "memory.max"));
        } else if (strstr(controllers, "memory")) {
            limit = count_min(limit,
                              limit_on_ancestors(mount, "/memory", group, "memory.limit_in_bytes"));
        }
    }
    fclose(file);
    return limit;
}

static uint64_t times(uint64_t a, uint64_t b) {
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

/* Not every cluster enforces its allocations through cgroups. Slurm counts in MiB. */
static uint64_t slurm_node_limit(uint32_t ranks_on_node) {
    uint64_t cpus = limit_in(getenv("SLURM_CPUS_ON_NODE"));
    if (cpus == UINT64_MAX) cpus = ranks_on_node;
    return times(count_min(limit_in(getenv("SLURM_MEM_PER_NODE")),
                           times(limit_in(getenv("SLURM_MEM_PER_CPU")), cpus)),
                 1 << 20);
}

uint64_t default_memory_limit(uint32_t ranks_on_node) {
    uint64_t node = times((uint64_t)sysconf(_SC_PHYS_PAGES), (uint64_t)sysconf(_SC_PAGESIZE));
    node -= node / SYSTEM_SHARE;
    node = count_min(node, cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
    node = count_min(node, slurm_node_limit(ranks_on_node));
    struct rlimit address_space = {.rlim_cur = RLIM_INFINITY};
    (void)getrlimit(RLIMIT_AS, &address_space);
    return count_min(node / ranks_on_node, address_space.rlim_cur);
}

/* 0 if the kernel does not say. */
static uint64_t bytes_in_status(const char *key) {
    uint64_t kibibytes = 0;
    FILE *status = fopen("/proc/self/status", "re");
    for (char line[LINE_SIZE]; status && fgets(line, sizeof line, status);)
        if (string_starts_with(line, key)) kibibytes = strtoull(line + strlen(key), NULL, 10);
    if (status) fclose(status);
    return kibibytes * KIBIBYTE;
}

uint64_t limit_left_by_process(uint64_t limit) {
    uint64_t resident = bytes_in_status("VmRSS:");
    uint64_t unforeseen = resident - count_min(resident, PROCESS_BYTES);
    return limit - count_min(unforeseen, limit / 2);
}

/* getrusage comes second, since its peak may be that of the process before exec. */
uint64_t peak_memory(void) {
    uint64_t bytes = bytes_in_status("VmHWM:");
    struct rusage usage;
    if (!bytes && getrusage(RUSAGE_SELF, &usage) == 0) bytes = (uint64_t)usage.ru_maxrss * KIBIBYTE;
    return bytes;
}

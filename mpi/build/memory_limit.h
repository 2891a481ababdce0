/* How much memory a rank may use when the user has not said, and how much it has used. */
#ifndef STEIN_BUILD_MEMORY_LIMIT_H
#define STEIN_BUILD_MEMORY_LIMIT_H

#include <stdint.h>

/* Local, so ranks may differ: take the team's minimum. An equal share of the least of the node's
 * memory, the cgroup's limit and the Slurm allocation, and no more than `ulimit -v` allows. */
uint64_t default_memory_limit(uint32_t ranks_on_node);

/* Takes off what the process holds already, as the buffers of a large MPI job or a host program's
 * data do, beyond what every limit allows for. Leaves at least half. */
uint64_t limit_left_by_process(uint64_t limit);

/* The least limit on a process's cgroups and their ancestors, of version 1 or 2; UINT64_MAX if
 * there is none. The arguments stand for /proc/self/cgroup and /sys/fs/cgroup. */
uint64_t cgroup_memory_limit(const char *membership_file, const char *mount);

/* The most bytes that this process has held so far. */
uint64_t peak_memory(void);

#endif

#include "mpi/cli/launch.h"

#include "mpi/cli/complain.h"
#include "mpi/cli/standard_input.h"

#include <stdlib.h>
#include <string.h>

static bool mpi_is_set_to(const char *value) {
    const char *actual = getenv("STEIN_MPI");
    return actual && strcmp(actual, value) == 0;
}

/* Where the launcher does not tell the size, rank 0 cannot know of the others. */
static stein_status refuse_copies(const Launcher *launcher) {
    if (launcher->rank == (launcher->size > 1 ? 0 : 1))
        complain("%s%ld tasks were started that cannot form one MPI job; use 'srun --mpi=pmix' or "
                 "the mpirun of the MPI that stein was built with, or set STEIN_MPI=no to let each "
                 "task run alone",
                 launcher->is_exact ? "" : "at least ", launcher->size > 1 ? launcher->size : 2);
    return STEIN_BAD_INPUT;
}

stein_status launch_begin(Launch *launch) {
    const Launcher launcher = find_launcher();
    *launch = (Launch){.comm = MPI_COMM_NULL, .speaks = true, .launcher = launcher};
    if (!mpi_is_set_to("yes")) {
        if (mpi_is_set_to("no") || (launcher.is_exact && launcher.size <= 1)) return STEIN_OK;
        if (!launcher.serves_mpi) return refuse_copies(&launcher);
    }
    int provided = 0, rank = 0, size = 1;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS) {
        complain("MPI did not start");
        return STEIN_FAILED;
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    launch->comm = MPI_COMM_WORLD;
    launch->speaks = rank == 0;
    return size == 1 && (launcher.size > 1 || launcher.rank > 0) ? refuse_copies(&launcher)
                                                                 : STEIN_OK;
}

stein_status launch_secure_input(const Launch *launch, int argc, char **argv) {
    int ok = secure_standard_input(&launch->launcher, launch->speaks, argc, argv);
    if (launch->comm != MPI_COMM_NULL)
        MPI_Allreduce(MPI_IN_PLACE, &ok, 1, MPI_INT, MPI_MIN, launch->comm);
    return ok ? STEIN_OK : STEIN_BAD_INPUT;
}

stein_status launch_share(const Launch *launch, stein_status status) {
    int shared = (int)status;
    if (launch->comm != MPI_COMM_NULL) MPI_Bcast(&shared, 1, MPI_INT, 0, launch->comm);
    return (stein_status)shared;
}

int launch_end(const Launch *launch, stein_status status) {
    if (launch->comm != MPI_COMM_NULL) MPI_Finalize();
    /* A launcher ends the job at the first status that is not 0, and may drop what other ranks have
     * printed. So the status comes from the rank that prints. */
    return launch->speaks ? (int)status : 0;
}

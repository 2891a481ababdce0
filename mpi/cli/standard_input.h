/* Keeps a launcher from stalling or spoiling the standard input, which only rank 0 reads. */
#ifndef STEIN_CLI_STANDARD_INPUT_H
#define STEIN_CLI_STANDARD_INPUT_H

#include "mpi/cli/launcher.h"

/* Does nothing unless the command line names the standard input. False, after a message, if that
 * cannot be trusted. */
bool secure_standard_input(const Launcher *launcher, bool is_reader, int argc, char **argv);

#endif

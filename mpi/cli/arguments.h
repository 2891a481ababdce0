/* Parses the command line. Flags are not abbreviated, so that a new one breaks no script. */
#ifndef STEIN_CLI_ARGUMENTS_H
#define STEIN_CLI_ARGUMENTS_H

#include "mpi/cli/grammar.h"

#include <stein.h>

enum { PROBLEM_SIZE = 1024 };

typedef struct {
    CommandId command;
    const char *const *words; /* the whole command line; ends with NULL */
    const char **operands;
    size_t operand_count;
    const char *index; /* what `build` makes */
    const char *output, *batch, *prizes, *terminals_from;
    const char *format;
    bool help, version, dry_run, list, stats, quiet;
    char problem[PROBLEM_SIZE]; /* why parsing failed */
} Arguments;

/* Sets the library's options in `context` as it goes. Borrows `argv`. Whatever the outcome,
 * free_arguments follows. */
bool parse_arguments(int argc, char **argv, stein_context *context, Arguments *arguments);

void free_arguments(Arguments *arguments);

bool wants_format(const Arguments *arguments, const char *format);

#endif

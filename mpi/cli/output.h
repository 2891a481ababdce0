/* Where the result goes. A regular file is replaced whole or not at all. */
#ifndef STEIN_CLI_OUTPUT_H
#define STEIN_CLI_OUTPUT_H

#include <limits.h>
#include <stdbool.h>
#include <stein.h>

typedef struct {
    FILE *stream;
    const char *name;         /* for messages */
    char path[PATH_MAX];      /* the file to replace, with links resolved */
    char temporary[PATH_MAX]; /* where it is written meanwhile; empty if it is written in place */
} Output;

/* Standard output if `path` is NULL or "-". Both functions print their own message. */
stein_status output_open(Output *output, const char *path);
/* Publishes what was written if it is `complete`, and discards it otherwise. */
stein_status output_close(Output *output, bool complete);

/* Whether both name one regular file. Either may be NULL. */
bool is_same_file(const char *path, const char *other);

#endif

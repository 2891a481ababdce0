/* The lines of a batch. A file is read as graphs are, in any encoding or archive. A pipe gives each
 * line as soon as it is whole, which rules out looking ahead. */
#ifndef STEIN_QUESTION_BATCH_FILE_H
#define STEIN_QUESTION_BATCH_FILE_H

#include "io/read/input.h"

/* Closed when zeroed. */
typedef struct {
    const char *name; /* for messages */
    bool is_stream;
    Input input;    /* a file */
    int descriptor; /* a stream; 0 is standard input, which stays open */
    Buffer pending; /* the stream's unfinished line */
    bool begun, ended;
} BatchFile;

/* Borrows `path`. Close the file after a failure too. */
bool batch_file_open(BatchFile *file, const char *path, Error *error);
void batch_file_close(BatchFile *file);

/* Replaces `lines` by some that each end in a line feed, in UTF-8; by none at the end. */
bool batch_file_take(BatchFile *file, Buffer *lines, Error *error);

#endif

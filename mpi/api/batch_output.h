/* The formatted answers of a batch. Any rank adds them, in any order; rank 0 writes them in order.
 */
#ifndef STEIN_API_BATCH_OUTPUT_H
#define STEIN_API_BATCH_OUTPUT_H

#include "mpi/api/context.h"

typedef struct {
    stein_context *context;
    FILE *out;
    Document document;
    TextBuffer added;                    /* this rank's answers of the round */
    TextBuffer sorted;                   /* what rank 0 writes */
    const Buffer **outgoing;             /* [ranks] */
    Buffer incoming;                     /* on rank 0: those of the others */
    VECTOR(const unsigned char *) order; /* the answers of the round, by position */
    /* On rank 0: what the batch has come to so far. */
    stein_status worst;
    uint64_t total, errors;
    bool has_warned_of_rounding;
    char first_error[ERROR_MESSAGE_SIZE];
} BatchOutput;

/* Local. After a failure, batch_output_close is still allowed. Errors go to the context. */
bool batch_output_open(BatchOutput *output, stein_context *context, FILE *out);
void batch_output_close(BatchOutput *output);

/* Local, and once, before the first answer is added. */
void batch_output_begin(BatchOutput *output, bool has_prizes);

/* Local. */
void batch_output_add(BatchOutput *output, size_t position, const Result *result);
/* Local: forgets the round's answers, and a failure to add one. */
void batch_output_discard(BatchOutput *output);

/* Collective: brings the round's answers to rank 0. */
bool batch_output_gather(BatchOutput *output);

/* Local, so that other ranks can begin the next round meanwhile. Rank 0 writes and flushes the
 * gathered round, in which positions 0 to `count` - 1 were each added by one rank. */
void batch_output_write(BatchOutput *output, size_t count);

/* Local: rank 0 writes what the format needs after the last answer. */
void batch_output_end(BatchOutput *output);

/* Whether this rank has failed to add or write. Its next batch_output_gather then fails. */
static inline bool batch_output_has_failed(const BatchOutput *output) {
    return output->added.failed;
}

/* Local: tells the listener about errors that went only into the output. */
void batch_output_sum_up(const BatchOutput *output);

#endif

#include "mpi/api/batch_output.h"

#include "io/write/notes.h"

#include <inttypes.h>

enum { WRITE_BYTES = 1 << 16 }; /* so that the buffer stays in the cache */

/* Followed by the text, and by the message with its terminator. */
typedef struct {
    uint64_t position, text_bytes, message_bytes;
    int16_t status, rounded, exponent;
} AnswerHeader;

static const Writer *writer_of(const BatchOutput *output) {
    return &WRITERS[context_format(output->context)];
}

bool batch_output_open(BatchOutput *output, stein_context *context, FILE *out) {
    Error *error = &context->error;
    *output = (BatchOutput){context, out, .added = {.error = error}, .sorted = {.error = error}};
    return ALLOCATE_ZEROED(output->outgoing, context->team->size, error);
}

void batch_output_close(BatchOutput *output) {
    VECTOR_FREE(&output->incoming);
    deallocate(output->outgoing);
    VECTOR_FREE(&output->order);
    text_buffer_free(&output->added);
    text_buffer_free(&output->sorted);
}

void batch_output_begin(BatchOutput *output, bool has_prizes) {
    output->document.has_prizes = has_prizes;
    if (writer_of(output)->heading) writer_of(output)->heading(&output->sorted, &output->document);
}

void batch_output_discard(BatchOutput *output) {
    text_buffer_free(&output->added);
    output->added.failed = false;
}

void batch_output_add(BatchOutput *output, size_t position, const Result *result) {
    TextBuffer *buffer = &output->added;
    size_t start = buffer->text.count;
    AnswerHeader header = {.position = position,
                           .status = (int16_t)status_of_result(result),
                           .rounded = (int16_t)(result->tree_count && result->rounded),
                           .exponent = (int16_t)result->exponent};
    append_text(buffer, (Text){(const char *)&header, sizeof header});
    if (buffer->failed || !writer_of(output)->write(buffer, &output->document, result)) {
        buffer->failed = true;
        return;
    }
    header.text_bytes = buffer->text.count - start - sizeof header;
    if (header.status != STEIN_OK) header.message_bytes = strlen(result->problem.message) + 1;
    append_text(buffer, (Text){result->problem.message, header.message_bytes});
    memcpy(buffer->text.items + start, &header, sizeof header);
}

static void tally(BatchOutput *output, stein_status status, const char *message) {
    output->total++;
    if (status == STEIN_OK) return;
    if (status > output->worst) output->worst = status;
    if (!writer_of(output)->states_problems) {
        report(&output->context->reporter, REPORT_WARNING, "query %" PRIu64 " has no tree: %s",
               output->total, message);
    } else if (status != STEIN_NO_TREE && output->errors++ == 0) {
        snprintf(output->first_error, sizeof output->first_error, "%s", message);
    }
}

static void list_by_position(BatchOutput *output, const Buffer *parcel) {
    for (size_t at = 0; at < parcel->count;) {
        AnswerHeader header;
        memcpy(&header, parcel->items + at, sizeof header);
        output->order.items[header.position] = parcel->items + at;
        at += sizeof header + header.text_bytes + header.message_bytes;
    }
}

static bool write_in_order(BatchOutput *output, size_t count) {
    if (!VECTOR_RESERVE(&output->order, count, &output->context->error)) return false;
    list_by_position(output, &output->added.text);
    list_by_position(output, &output->incoming);
    for (size_t position = 0; position < count; position++) {
        AnswerHeader header;
        memcpy(&header, output->order.items[position], sizeof header);
        const char *text = (const char *)output->order.items[position] + sizeof header;
        append_text(&output->sorted, (Text){text, header.text_bytes});
        if (header.rounded && !output->has_warned_of_rounding)
            warn_of_rounding(&output->context->reporter, header.exponent);
        output->has_warned_of_rounding |= header.rounded != 0;
        tally(output, (stein_status)header.status, text + header.text_bytes);
        if (output->sorted.text.count > WRITE_BYTES &&
            !text_buffer_flush(&output->sorted, output->out))
            return false;
    }
    return text_buffer_flush(&output->sorted, output->out);
}

bool batch_output_gather(BatchOutput *output) {
    Team *team = output->context->team;
    output->outgoing[0] = team->rank ? &output->added.text : NULL;
    return !batch_output_has_failed(output) && team_exchange(team,
                                                             &(Exchange){.operation = "answers",
                                                                         .out = output->outgoing,
                                                                         .in = &output->incoming},
                                                             &output->context->error);
}

void batch_output_write(BatchOutput *output, size_t count) {
    if (output->context->team->rank == 0 && !write_in_order(output, count))
        output->added.failed = true;
    output->added.text.count = 0;
}

void batch_output_end(BatchOutput *output) {
    if (writer_of(output)->ending) append_string(&output->sorted, writer_of(output)->ending);
    if (output->context->team->rank == 0 && !text_buffer_flush(&output->sorted, output->out))
        output->added.failed = true;
}

void batch_output_sum_up(const BatchOutput *output) {
    if (output->errors)
        report(&output->context->reporter, REPORT_WARNING,
               "%" PRIu64 " of %" PRIu64 " queries failed, first %s", output->errors, output->total,
               output->first_error);
}

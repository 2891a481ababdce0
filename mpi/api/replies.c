#include "mpi/api/replies.h"

#include <inttypes.h>

enum { WRITE_BYTES = 1 << 16 }; /* so that the page stays in the cache */

/* Followed by the text, and by the message with its terminator. */
typedef struct {
    uint64_t position, status, text_bytes, message_bytes;
} Reply;

static const Writer *writer_of(const Replies *replies) {
    return &WRITERS[context_format(replies->context)];
}

bool replies_open(Replies *replies, stein_context *context, FILE *out) {
    Error *error = &context->error;
    *replies = (Replies){context, out, .added = {.error = error}, .sorted = {.error = error}};
    page_string(&replies->sorted, writer_of(replies)->heading);
    return ALLOCATE_ZEROED(replies->outgoing, context->team->size, error) &&
           ALLOCATE_ZEROED(replies->incoming, context->team->size, error);
}

void replies_close(Replies *replies) {
    if (replies->incoming) buffers_free(replies->incoming, replies->context->team->size);
    deallocate(replies->outgoing);
    VECTOR_FREE(&replies->order);
    page_free(&replies->added);
    page_free(&replies->sorted);
}

void replies_add(Replies *replies, size_t position, const Result *result) {
    Page *page = &replies->added;
    size_t start = page->text.count;
    Reply reply = {.position = position, .status = status_of_result(result)};
    page_text(page, (Text){(const char *)&reply, sizeof reply});
    if (page->failed || !writer_of(replies)->write(page, result)) {
        page->failed = true;
        return;
    }
    reply.text_bytes = page->text.count - start - sizeof reply;
    if (reply.status != STEIN_OK) reply.message_bytes = strlen(result->problem.message) + 1;
    page_text(page, (Text){result->problem.message, reply.message_bytes});
    memcpy(page->text.items + start, &reply, sizeof reply);
}

static void tally(Replies *replies, stein_status status, const char *message) {
    replies->total++;
    if (status == STEIN_OK) return;
    if (status > replies->worst) replies->worst = status;
    if (!writer_of(replies)->states_problems) {
        report(&replies->context->reporter, REPORT_WARNING, "query %" PRIu64 " has no tree: %s",
               replies->total, message);
    } else if (status != STEIN_NO_TREE && replies->errors++ == 0) {
        snprintf(replies->first_error, sizeof replies->first_error, "%s", message);
    }
}

static void file_by_position(Replies *replies, const Buffer *parcel) {
    for (size_t at = 0; at < parcel->count;) {
        Reply reply;
        memcpy(&reply, parcel->items + at, sizeof reply);
        replies->order.items[reply.position] = parcel->items + at;
        at += sizeof reply + reply.text_bytes + reply.message_bytes;
    }
}

static bool write_in_order(Replies *replies, size_t count) {
    if (!VECTOR_RESERVE(&replies->order, count, &replies->context->error)) return false;
    file_by_position(replies, &replies->added.text);
    for (uint32_t rank = 1; rank < replies->context->team->size; rank++)
        file_by_position(replies, &replies->incoming[rank]);
    for (size_t position = 0; position < count; position++) {
        Reply reply;
        memcpy(&reply, replies->order.items[position], sizeof reply);
        const char *text = (const char *)replies->order.items[position] + sizeof reply;
        page_text(&replies->sorted, (Text){text, reply.text_bytes});
        tally(replies, (stein_status)reply.status, text + reply.text_bytes);
        if (replies->sorted.text.count > WRITE_BYTES && !page_send(&replies->sorted, replies->out))
            return false;
    }
    return page_send(&replies->sorted, replies->out);
}

bool replies_gather(Replies *replies) {
    Team *team = replies->context->team;
    replies->outgoing[0] = team->rank ? &replies->added.text : NULL;
    return !replies_have_failed(replies) && team_exchange(team,
                                                          &(Exchange){.operation = "replies",
                                                                      .out = replies->outgoing,
                                                                      .in = replies->incoming},
                                                          &replies->context->error);
}

void replies_write(Replies *replies, size_t count) {
    if (replies->context->team->rank == 0 && !write_in_order(replies, count))
        replies->added.failed = true;
    replies->added.text.count = 0;
}

void replies_sum_up(const Replies *replies) {
    if (replies->errors)
        report(&replies->context->reporter, REPORT_WARNING,
               "%" PRIu64 " of %" PRIu64 " queries failed, first %s", replies->errors,
               replies->total, replies->first_error);
}

/* A growable list of texts, held end to end. Empty when zeroed. */
#ifndef STEIN_BASE_TEXT_LIST_H
#define STEIN_BASE_TEXT_LIST_H

#include "src/base/memory.h"
#include "src/base/text.h"
#include "src/base/types.h"

#include <string.h>

typedef struct {
    Buffer bytes;
    VECTOR(uint64_t) ends; /* where each text ends in `bytes` */
} TextList;

static inline size_t text_list_count(const TextList *list) {
    return list->ends.count;
}

/* Valid until the list changes. */
static inline Text text_list_get(const TextList *list, size_t at) {
    size_t start = at ? list->ends.items[at - 1] : 0;
    return (Text){text_in(&list->bytes).bytes + start, list->ends.items[at] - start};
}

/* Makes one more text of what has been appended to `bytes` since the last. */
static inline bool text_list_close(TextList *list, Error *error) {
    return VECTOR_PUSH(&list->ends, error, list->bytes.count);
}

static inline bool text_list_add(TextList *list, Text text, Error *error) {
    return buffer_append(&list->bytes, text.bytes, text.length, error) &&
           text_list_close(list, error);
}

static inline void text_list_clear(TextList *list) {
    list->bytes.count = list->ends.count = 0;
}

/* Sorts by bytes and drops repeats. For short lists. */
bool text_list_sort(TextList *list, Error *error);
void text_list_free(TextList *list);

/* A text in a message: its length, then its bytes. Reading advances `*cursor`. */
bool text_pack(Buffer *buffer, Text text, Error *error);
Text text_unpack(const unsigned char **cursor);

#endif

#include "src/base/text_list.h"

bool text_pack(Buffer *buffer, Text text, Error *error) {
    uint64_t length = text.length;
    return buffer_append(buffer, &length, sizeof length, error) &&
           buffer_append(buffer, text.bytes, text.length, error);
}

Text text_unpack(const unsigned char **cursor) {
    uint64_t length;
    memcpy(&length, *cursor, sizeof length);
    Text text = {(const char *)*cursor + sizeof length, length};
    *cursor += sizeof length + length;
    return text;
}

bool text_list_sort(TextList *list, Error *error) {
    size_t count = text_list_count(list);
    Text *texts = NULL;
    if (!ALLOCATE(texts, count, error)) return false;
    for (size_t at = 0; at < count; at++)
        texts[at] = text_list_get(list, at);
    texts_sort(texts, count);
    TextList sorted = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < count; at++)
        if (at == 0 || !text_equal(texts[at - 1], texts[at]))
            ok = text_list_add(&sorted, texts[at], error);
    deallocate(texts);
    text_list_free(list);
    *list = sorted;
    return ok;
}

void text_list_free(TextList *list) {
    VECTOR_FREE(&list->bytes);
    VECTOR_FREE(&list->ends);
}

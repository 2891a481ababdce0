/* Text that is being put together. A failure sticks, so a writer checks once, at its end. */
#ifndef STEIN_WRITE_PAGE_H
#define STEIN_WRITE_PAGE_H

#include "src/base/text_list.h"
#include "src/index/names/cost_text.h"

#include <stdio.h>

typedef struct {
    Buffer text;
    Error *error; /* borrowed; filled when `failed` is set */
    bool failed;
} Page;

static inline void page_text(Page *page, Text text) {
    char *end = buffer_extend(&page->text, text.length, page->error);
    if (!end) {
        page->failed = true;
    } else if (text.length) {
        memcpy(end, text.bytes, text.length);
    }
}

static inline void page_string(Page *page, const char *string) {
    page_text(page, text_of(string));
}

void page_number(Page *page, uint64_t number);
void page_cost(Page *page, const WeightScale *scale, Cost cost);
/* To the nanosecond, and with a point whatever the locale. */
void page_seconds(Page *page, double seconds);
/* Such as "1 edge" and "2 edges". */
void page_count(Page *page, uint64_t count, const char *one, const char *several);
/* Adds blanks until `width` bytes follow position `start`. */
void page_pad(Page *page, size_t start, size_t width);

/* Writes, flushes and empties the page; false also if it had failed. */
bool page_send(Page *page, FILE *out);
void page_free(Page *page);

#endif

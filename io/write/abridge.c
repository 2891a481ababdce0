#include "io/write/abridge.h"

#include "io/write/escape.h"
#include "src/index/names/words.h"

enum { LONGEST_TEXT = 100, AFTER_MATCH = 25, LONGEST_WORD = 20 };

void append_abridged(TextBuffer *buffer, Text text) {
    Text shown = text_clipped(text, LONGEST_TEXT);
    append_visible(buffer, shown);
    if (shown.length < text.length) append_string(buffer, "…");
}

void append_abridged_match(TextBuffer *buffer, Text text, Text keyword) {
    TextList phrase = {0};
    size_t end = 0;
    if (text.length > LONGEST_TEXT && !(words_of_text(keyword, &phrase, buffer->error) &&
                                        words_match_end(text, &phrase, &end, buffer->error)))
        buffer->failed = true;
    text_list_free(&phrase);
    if (end > LONGEST_TEXT) {
        text = text_after(text, text_clipped(text, end + AFTER_MATCH - LONGEST_TEXT).length);
        const char *blank = memchr(text.bytes, ' ', LONGEST_WORD);
        if (blank) text = text_after(text, (size_t)(blank + 1 - text.bytes));
        append_string(buffer, "…");
    }
    append_abridged(buffer, text);
}

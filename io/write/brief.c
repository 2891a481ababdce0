#include "io/write/brief.h"

#include "io/write/escape.h"
#include "src/index/names/words.h"

enum { LONGEST_TEXT = 100, AFTER_MATCH = 25, LONGEST_WORD = 20 };

void page_brief(Page *page, Text text) {
    Text shown = text_clipped(text, LONGEST_TEXT);
    page_visible(page, shown);
    if (shown.length < text.length) page_string(page, "…");
}

void page_brief_match(Page *page, Text text, Text keyword) {
    TextList phrase = {0};
    size_t end = 0;
    if (text.length > LONGEST_TEXT && !(words_of_text(keyword, &phrase, page->error) &&
                                        words_match_end(text, &phrase, &end, page->error)))
        page->failed = true;
    text_list_free(&phrase);
    if (end > LONGEST_TEXT) {
        text = text_after(text, text_clipped(text, end + AFTER_MATCH - LONGEST_TEXT).length);
        const char *blank = memchr(text.bytes, ' ', LONGEST_WORD);
        if (blank) text = text_after(text, (size_t)(blank + 1 - text.bytes));
        page_string(page, "…");
    }
    page_brief(page, text);
}

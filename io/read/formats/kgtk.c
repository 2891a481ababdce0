#include "io/read/formats/kgtk.h"

#include "io/read/language.h"

/* Where the quote that opens the cell closes, if a language follows it; else NULL. */
static const char *find_close(Text cell) {
    if (!text_opens_with(cell, "'")) return NULL;
    for (size_t at = 1; at + 1 < cell.length; at += cell.bytes[at] == '\\' ? 2 : 1)
        if (cell.bytes[at] == '\'' && cell.bytes[at + 1] == '@') return cell.bytes + at;
    return NULL;
}

bool is_kgtk_literal(Text cell) {
    return find_close(cell) != NULL;
}

static Text unescape(Text text) {
    char *bytes = (char *)text.bytes;
    size_t length = 0;
    for (size_t at = 0; at < text.length; at++) {
        at += bytes[at] == '\\' && at + 1 < text.length && !is_letter(bytes[at + 1]);
        bytes[length++] = bytes[at];
    }
    return (Text){bytes, length};
}

bool emit_kgtk_texts(Reading *reading, Text vertex, Text relation, Text cell,
                     bool (*take)(void *context, Text vertex, Text text, TextRole role,
                                  Error *error)) {
    Meaning meaning = predicate_meaning(reading->predicates, NULL, relation);
    while (cell.length > 0 && !meaning.excluded) {
        Text text = cell, language = text_of("");
        const char *close = find_close(cell), *end = text_end(cell);
        const char *bar = close ? text_find(text_between(close, end), '|') : NULL;
        if (close) {
            language = text_between(close + 2, bar ? bar : end);
            text = unescape(text_between(cell.bytes + 1, close));
        }
        cell = text_between(bar ? bar + 1 : end, end);
        if (text.length == 0) continue;
        reading->tally.counts[COUNT_TEXTS]++;
        TextRole role =
            meaning.is_label ? label_role(reading->options->language, language) : TEXT_PLAIN;
        if (!take(reading->sink->context, vertex, text, role, reading->error)) return false;
    }
    return true;
}

#include "io/read/encoding.h"

#include "io/read/scan.h"

#include <utf8proc.h>

static const char *detect_unmarked_utf16(Text start) {
    size_t zeros[2] = {0}, pairs = start.length / 2;
    for (size_t at = 0; at < 2 * pairs; at++)
        zeros[at % 2] += start.bytes[at] == '\0';
    if (pairs < 3) return NULL;
    if (2 * zeros[1] > pairs && 8 * zeros[0] < pairs) return "UTF-16LE";
    return 2 * zeros[0] > pairs && 8 * zeros[1] < pairs ? "UTF-16BE" : NULL;
}

const char *encoding_detect(Text start, size_t *mark) {
    static const struct {
        Text mark;
        const char *name;
    } marks[] = {{{"\xEF\xBB\xBF", 3}, "UTF-8"},
                 {{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
                 {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
                 {{"\xFF\xFE", 2}, "UTF-16LE"},
                 {{"\xFE\xFF", 2}, "UTF-16BE"}};
    for (size_t at = 0; at < sizeof marks / sizeof *marks; at++) {
        *mark = marks[at].mark.length;
        if (text_starts_with(start, marks[at].mark)) return marks[at].name;
    }
    *mark = 0;
    return detect_unmarked_utf16(start);
}

const char *encoding_declared(Text start, char name[ENCODING_NAME_SIZE]) {
    const char *end = starts_with_word(start, "<?xml") ? text_find(start, '>') : NULL;
    const char *at =
        end ? memmem(start.bytes, (size_t)(end - start.bytes), "encoding", strlen("encoding"))
            : NULL;
    if (!at) return NULL;
    for (at += strlen("encoding"); is_one_of(*at, " ='\"");)
        at++;
    size_t length = 0;
    while (length + 1 < ENCODING_NAME_SIZE &&
           (is_letter(*at) || is_digit(*at) || is_one_of(*at, "-_.")))
        name[length++] = *at++;
    name[length] = '\0';
    return length == 0 || place_among(text_of(name), "ascii us-ascii utf-16 utf-32") ? NULL : name;
}

void unify_line_ends(Buffer *text, size_t from, bool *after_return) {
    if (from == text->count) return;
    unsigned char *at = text->items + from, *end = text->items + text->count, *kept = at;
    if (*after_return && *at == '\n') at++;
    *after_return = end[-1] == '\r';
    while (at < end) {
        unsigned char *found = memchr(at, '\r', (size_t)(end - at));
        size_t length = (size_t)((found ? found : end) - at);
        if (kept != at) memmove(kept, at, length);
        kept += length;
        if (!found) break;
        at = found + 1 < end && found[1] == '\n' ? found + 2 : found + 1;
        *kept++ = '\n';
    }
    text->count = (size_t)(kept - text->items);
}

/* Where the first byte that is no part of a character lies, from `at` on; the count if nowhere. */
static size_t find_stray_byte(const Buffer *text, size_t at) {
    while (at < text->count) {
        uint64_t words[4];
        if (at + sizeof words <= text->count) {
            memcpy(words, text->items + at, sizeof words);
            if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) == 0) {
                at += sizeof words;
                continue;
            }
        }
        while (text->items[at] < 0x80)
            if (++at == text->count) return at;
        utf8proc_int32_t code;
        utf8proc_ssize_t length =
            utf8proc_iterate(text->items + at, (utf8proc_ssize_t)(text->count - at), &code);
        if (length < 0) break;
        at += (size_t)length;
    }
    return at;
}

static utf8proc_int32_t from_windows_1252(unsigned char byte) {
    /* It differs from Latin-1 only in 0x80 to 0x9F. */
    static const uint16_t codes[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? codes[byte - 0x80] : byte;
}

bool repair_utf8(Buffer *text, uint64_t *repaired, Error *error) {
    size_t done = 0, stray = find_stray_byte(text, 0);
    if (stray == text->count) return true;
    Buffer whole = {0};
    bool ok = true;
    for (; ok && stray < text->count; stray = find_stray_byte(text, done)) {
        utf8proc_uint8_t bytes[4];
        size_t length = (size_t)utf8proc_encode_char(from_windows_1252(text->items[stray]), bytes);
        ok = buffer_append(&whole, text->items + done, stray - done, error) &&
             buffer_append(&whole, bytes, length, error);
        done = stray + 1;
        ++*repaired;
    }
    ok = ok && buffer_append(&whole, text->items + done, text->count - done, error);
    deallocate(text->items);
    *text = whole;
    return ok;
}

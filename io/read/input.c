#include "io/read/input.h"

#include "io/read/parts.h"

#include <errno.h>
#include <stdio.h>

enum { DECODE_BYTES = 1 << 16, OVERHANG_BYTES = 1 << 12 };
enum { OVERHANG_LIMIT = 1 << 20 };

static bool open_decoder(Input *input, const char *encoding, Error *error) {
    input->decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)input->decoder == -1)
        return FAIL(error, ERROR_INPUT,
                    "%s: the encoding '%s' is unknown; `iconv -l` lists those "
                    "that --encoding takes",
                    input->source.name, encoding);
    snprintf(input->encoding, sizeof input->encoding, "%s", encoding);
    input->undecoded = input->text;
    input->text = (Buffer){0};
    return true;
}

static void drop_front(Buffer *buffer, size_t count) {
    if (count == 0) return;
    buffer->count -= count;
    memmove(buffer->items, buffer->items + count, buffer->count);
}

bool input_open(Input *input, const char *path, const char *encoding, Error *error) {
    return input_open_next(input, path, encoding, &(Container *){NULL}, error);
}

bool input_open_next(Input *input, const char *path, const char *encoding, Container **kept,
                     Error *error) {
    *input = (Input){.container = *kept};
    *kept = NULL;
    if (!open_part(path, &input->source, &input->text, &input->container, error)) return false;
    char declared[ENCODING_NAME_SIZE];
    const char *shown = encoding_detect(text_in(&input->text), &input->mark_bytes);
    if (!shown) shown = encoding_declared(text_in(&input->text), declared);
    if (input->mark_bytes > 0 || !encoding) encoding = shown;
    drop_front(&input->text, input->mark_bytes);
    return !encoding || place_among(text_of(encoding), "utf-8 utf8") ||
           open_decoder(input, encoding, error);
}

void input_close_keeping(Input *input, Container **kept) {
    if (input->container) {
        container_close(*kept);
        *kept = input->container;
        input->container = NULL;
    }
    input_close(input);
}

void input_close(Input *input) {
    container_close(input->container);
    if (*input->encoding) iconv_close(input->decoder);
    source_close(&input->source);
    deallocate(input->undecoded.items);
    deallocate(input->text.items);
    *input = (Input){0};
}

static bool decode_more(Input *input, Error *error) {
    Buffer *from = &input->undecoded, *to = &input->text;
    if (!source_read(&input->source, DECODE_BYTES, from, error)) return false;
    size_t left = from->count, room = 4 * left + 16;
    if (!VECTOR_RESERVE(to, to->count + room, error)) return false;
    char *in = (char *)from->items, *out = (char *)to->items + to->count;
    int fault = iconv(input->decoder, &in, &left, &out, &room) == (size_t)-1 ? errno : 0;
    to->count = (size_t)(out - (char *)to->items);
    drop_front(from, from->count - left);
    if (fault == EILSEQ || (fault == EINVAL && input->source.ended))
        return FAIL(error, ERROR_INPUT, "%s: the text is %s %s; name its encoding with --encoding",
                    input->source.name, fault == EILSEQ ? "not valid" : "truncated, or not",
                    input->encoding);
    return true;
}

static bool is_exhausted(const Input *input) {
    return input->source.ended && input->undecoded.count == 0;
}

bool input_fill(Input *input, size_t count, Error *error) {
    while (input->text.count - input->taken < count && !is_exhausted(input)) {
        drop_front(&input->text, input->taken);
        input->unified -= input->taken;
        input->taken = 0;
        if (*input->encoding
                ? !decode_more(input, error)
                : !source_read(&input->source, count - input->text.count, &input->text, error))
            return false;
    }
    return true;
}

/* At most `count` bytes of what is not yet taken; fewer only at the end of the file. */
static bool look_ahead(Input *input, Format format, size_t count, Text *window, Error *error) {
    do {
        if (!input_fill(input, count, error)) return false;
        if (!format_keeps_returns(format))
            unify_line_ends(&input->text, input->unified, &input->after_return);
        input->unified = input->text.count;
        *window = text_after(text_in(&input->text), input->taken);
    } while (window->length < count && !is_exhausted(input));
    if (window->length > count) window->length = count;
    return true;
}

static bool end_last_line(Buffer *chunk, Error *error) {
    return chunk->count == 0 || chunk->items[chunk->count - 1] == '\n' ||
           buffer_append(chunk, "\n", 1, error);
}

/* Cuts between any two characters, but not inside the declaration that opens XML. */
static bool take_characters(Input *input, Format format, size_t count, Buffer *chunk,
                            Error *error) {
    enum { LONGEST_CHARACTER = 4 };
    Text window;
    count = count_max(count, input->has_begun ? LONGEST_CHARACTER : CONTAINER_MAGIC_BYTES);
    input->has_begun = true;
    if (!look_ahead(input, format, count + 1, &window, error)) return false;
    size_t length = count_min(window.length, count);
    while (length < window.length && length + LONGEST_CHARACTER > count + 1 &&
           (window.bytes[length] & 0xC0) == 0x80)
        length--;
    input->taken += length;
    chunk->count = 0;
    return buffer_append(chunk, window.bytes, length, error);
}

bool input_take(Input *input, const Dialect *dialect, size_t count, Buffer *chunk, Error *error) {
    if (format_ignores_lines(dialect->format))
        return take_characters(input, dialect->format, count, chunk, error);
    Text window;
    size_t length = 0;
    for (; length == 0; count = count < LINE_LIMIT / 2 ? 2 * count : LINE_LIMIT + 1) {
        if (!look_ahead(input, dialect->format, count, &window, error)) return false;
        length =
            window.length < count ? window.length : whole_records(window, dialect->punctuation);
        if (length == 0 && count > LINE_LIMIT)
            length = whole_records(window, (Punctuation){.delimiter = ' '});
        if (length == 0 && count > LINE_LIMIT) length = window.length;
        if (window.length == 0) break;
    }
    input->taken += length;
    chunk->count = 0;
    return buffer_append(chunk, window.bytes, length, error) && end_last_line(chunk, error);
}

/* Reads on to the end of the chunk's last line, unless that is far off. */
static bool finish_line(Input *input, uint64_t offset, Buffer *chunk, bool *whole, Error *error) {
    *whole = true;
    for (size_t overhang = 0; chunk->items[chunk->count - 1] != '\n'; overhang += OVERHANG_BYTES) {
        size_t before = chunk->count;
        *whole = overhang < OVERHANG_LIMIT;
        if (!*whole) break;
        if (!source_read_at(&input->source, offset + overhang, OVERHANG_BYTES, chunk, error))
            return false;
        const char *feed = text_find(text_after(text_in(chunk), before), '\n');
        if (feed) chunk->count = (size_t)(feed + 1 - (const char *)chunk->items);
        if (chunk->count - before < OVERHANG_BYTES) break;
    }
    return true;
}

bool input_slice(Input *input, const Dialect *dialect, uint64_t offset, size_t count, Buffer *chunk,
                 Slice *slice, Error *error) {
    *slice = (Slice){.start = UINT64_MAX, .whole = true};
    chunk->count = 0;
    /* The byte before the range tells whether a line begins with it. */
    uint64_t from = input->mark_bytes + offset - (offset > 0);
    if (!source_read_at(&input->source, from, count + (offset > 0), chunk, error)) return false;
    uint64_t end = from + chunk->count;
    if (offset > 0) {
        Text rest = text_in(chunk), earlier;
        take_line(&rest, &earlier);
        drop_front(chunk, chunk->count - rest.length);
    }
    if (chunk->count == 0) return true;
    slice->start = end - chunk->count;
    if (!finish_line(input, end, chunk, &slice->whole, error)) return false;
    unify_line_ends(chunk, 0, &(bool){false});
    if (!end_last_line(chunk, error)) return false;
    slice->whole &= whole_records(text_in(chunk), dialect->punctuation) == chunk->count;
    return true;
}

bool input_seek(Input *input, uint64_t offset, Error *error) {
    input->text.count = input->taken = input->unified = 0;
    input->after_return = false;
    return source_seek(&input->source, offset, error);
}

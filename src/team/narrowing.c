/* Two columns are handled at once, as a 64-bit word; a row is the fewest records that fill whole
 * words. A block has, for each word of a row, a Column and then its values. Bytes after the last
 * whole row follow as they are, and then a word of padding, since values are loaded by the word. */
#include "src/team/narrowing.h"

#include "src/base/types.h"

#include <string.h>

/* A block stays in the first-level cache while its columns are read in turn. */
enum { WORD = sizeof(uint64_t), BLOCK_BYTES = 12 << 10, HEADER_BYTES = WORD + 2 };

typedef struct {
    uint64_t first;
    uint8_t low_bits, high_bits; /* in which the halves of some word differ from the first */
} Column;

static uint64_t load(const unsigned char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, WORD);
    return word;
}

static void store(unsigned char *bytes, uint64_t word) {
    memcpy(bytes, &word, WORD);
}

static size_t value_bytes(Column column) {
    return ((size_t)column.low_bits + column.high_bits + 7) / 8;
}

static size_t row_bytes(size_t record_bytes) {
    return record_bytes % WORD ? 2 * record_bytes : record_bytes;
}

static size_t rows_in_block(size_t row) {
    return BLOCK_BYTES / row + 1;
}

static unsigned char *narrow_column(const unsigned char *words, size_t rows, size_t row,
                                    unsigned char *out) {
    uint64_t first = load(words), differing = 0;
    for (size_t at = 1; at < rows; at++)
        differing |= load(words + at * row) ^ first;
    Column column = {first, bit_length((uint32_t)differing),
                     bit_length((uint32_t)(differing >> 32))};
    store(out, first);
    out[WORD] = column.low_bits;
    out[WORD + 1] = column.high_bits;
    out += HEADER_BYTES;
    size_t width = value_bytes(column);
    for (size_t at = 0; width && at < rows; at++, out += width) {
        uint64_t change = load(words + at * row) ^ first;
        store(out, (uint32_t)change | change >> 32 << column.low_bits);
    }
    return out;
}

static const unsigned char *widen_column(const unsigned char *in, size_t rows, size_t row,
                                         unsigned char *words) {
    Column column = {load(in), in[WORD], in[WORD + 1]};
    uint64_t low = ((uint64_t)1 << column.low_bits) - 1,
             high = (((uint64_t)1 << column.high_bits) - 1) << 32;
    size_t width = value_bytes(column);
    int shift = 32 - column.low_bits;
    in += HEADER_BYTES;
    for (size_t at = 0; width == 0 && at < rows; at++)
        store(words + at * row, column.first);
    for (size_t at = 0; width && at < rows; at++, in += width) {
        uint64_t value = load(in);
        store(words + at * row, column.first ^ ((value & low) | (value << shift & high)));
    }
    return in;
}

bool narrow_records(const unsigned char *records, size_t count, size_t record_bytes, Buffer *out,
                    Error *error) {
    static const unsigned char padding[WORD];
    size_t row = row_bytes(record_bytes), done = 0;
    for (size_t rows; (rows = count_min((count - done) / row, rows_in_block(row))) > 0;
         done += rows * row) {
        if (!VECTOR_RESERVE(out, out->count + rows * row + row / WORD * HEADER_BYTES + WORD, error))
            return false;
        unsigned char *end = out->items + out->count;
        for (size_t offset = 0; offset < row; offset += WORD)
            end = narrow_column(records + done + offset, rows, row, end);
        out->count = (size_t)(end - out->items);
    }
    return buffer_append(out, records + done, count - done, error) &&
           buffer_append(out, padding, WORD, error);
}

const unsigned char *widen_records(const unsigned char *narrow, size_t count, size_t record_bytes,
                                   unsigned char *records) {
    size_t row = row_bytes(record_bytes), done = 0;
    for (size_t rows; (rows = count_min((count - done) / row, rows_in_block(row))) > 0;
         done += rows * row)
        for (size_t offset = 0; offset < row; offset += WORD)
            narrow = widen_column(narrow, rows, row, records + done + offset);
    memcpy(records + done, narrow, count - done);
    return narrow + (count - done) + WORD;
}

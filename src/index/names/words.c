#include "src/index/names/words.h"

#include "src/index/names/iri_parts.h"

#include <utf8proc.h>

enum { LONGEST_DECOMPOSITION = 32, SOFT_HYPHEN = 0xad };

typedef struct {
    int32_t first, last;
} CodeRange;

/* Marks that writers leave out at will. Others, such as Indic vowel signs, tell words apart. */
static const CodeRange ACCENTS[] = {
    {0x0300, 0x036f}, {0x0483, 0x0489},                   /* Latin, Greek, Cyrillic */
    {0x0591, 0x05c7},                                     /* Hebrew points */
    {0x0610, 0x061a}, {0x064b, 0x065f}, {0x0670, 0x0670}, /* Arabic vowels */
    {0x06d6, 0x06ed}, {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
    {0x20d0, 0x20ff}, {0xfe00, 0xfe2f}, {0xe0100, 0xe01ef}, /* variation selectors */
};

static const CodeRange UNSPACED[] = {
    {0x0e00, 0x0fff},   /* Thai, Lao, Tibetan */
    {0x1000, 0x109f},   /* Myanmar */
    {0x1780, 0x17ff},   /* Khmer */
    {0x1950, 0x19ff},   /* Tai Le, New Tai Lue */
    {0x1a20, 0x1aaf},   /* Tai Tham */
    {0x1b00, 0x1b7f},   /* Balinese */
    {0x2e80, 0x312f},   /* Han radicals, kana, Bopomofo */
    {0x31a0, 0xa4cf},   /* Han, Yi */
    {0xa980, 0xa9ff},   /* Javanese, Myanmar */
    {0xaa60, 0xaadf},   /* Myanmar, Tai Viet */
    {0xf900, 0xfaff},   /* Han */
    {0x1aff0, 0x1b16f}, /* kana */
    {0x20000, 0x3ffff}, /* Han */
};

static bool in_ranges(int32_t code, const CodeRange *ranges, size_t count) {
    for (size_t at = 0; at < count && ranges[at].first <= code; at++)
        if (code <= ranges[at].last) return true;
    return false;
}
#define IN_RANGES(code, ranges) in_ranges((code), (ranges), sizeof(ranges) / sizeof *(ranges))

static bool is_mark(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

/* The categories of letters, marks and numbers are consecutive. */
static bool is_in_words(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

static bool is_kana_voicing(int32_t code) {
    return code == 0x3099 || code == 0x309a;
}

/* Unicode does not decompose these, but people type them without the stroke. */
static int32_t without_stroke(int32_t code) {
    static const int32_t letters[][2] = {{0xf8, 'o'},  {0x111, 'd'}, {0x127, 'h'},
                                         {0x131, 'i'}, {0x142, 'l'}, {0x167, 't'}};
    for (size_t at = 0; at < sizeof letters / sizeof *letters; at++)
        if (code == letters[at][0]) return letters[at][1];
    return code;
}

typedef struct {
    TextList *words;
    bool open;     /* the last word may still grow */
    bool unspaced; /* the last word is such a character */
} Tokenizer;

static bool end_word(Tokenizer *tokenizer, Error *error) {
    bool open = tokenizer->open;
    tokenizer->open = false;
    return !open || text_list_close(tokenizer->words, error);
}

static bool add_letter(Tokenizer *tokenizer, int32_t code, bool unspaced, Error *error) {
    bool after_break = !tokenizer->open;
    if ((unspaced || tokenizer->unspaced) && !is_kana_voicing(code) && !end_word(tokenizer, error))
        return false;
    if (unspaced && tokenizer->unspaced && after_break &&
        !text_list_add(tokenizer->words, text_of(" "), error))
        return false;
    tokenizer->open = true;
    tokenizer->unspaced = unspaced;
    if (code < 0x80) return VECTOR_PUSH(&tokenizer->words->bytes, error, (unsigned char)code);
    utf8proc_uint8_t bytes[4];
    size_t length = (size_t)utf8proc_encode_char(code, bytes);
    return buffer_append(&tokenizer->words->bytes, bytes, length, error);
}

static bool add_ascii(Tokenizer *tokenizer, int32_t code, Error *error) {
    if (code >= 'A' && code <= 'Z') code += 'a' - 'A';
    bool in_words = (code >= 'a' && code <= 'z') || (code >= '0' && code <= '9');
    return in_words ? add_letter(tokenizer, code, false, error) : end_word(tokenizer, error);
}

static bool add_folded(Tokenizer *tokenizer, int32_t code, Error *error) {
    if (!is_in_words(code)) return end_word(tokenizer, error);
    if (is_mark(code) && (!tokenizer->open || IN_RANGES(code, ACCENTS))) return true;
    return add_letter(tokenizer, without_stroke(code), IN_RANGES(code, UNSPACED), error);
}

/* A symbol is classified before it is decomposed, so that the trade mark sign adds no "tm". */
static bool add_character(Tokenizer *tokenizer, int32_t code, Error *error) {
    if (code == SOFT_HYPHEN) return true;
    if (!is_in_words(code)) return end_word(tokenizer, error);
    utf8proc_int32_t parts[LONGEST_DECOMPOSITION];
    int boundary = 0;
    utf8proc_ssize_t count = utf8proc_decompose_char(
        code, parts, LONGEST_DECOMPOSITION,
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD, &boundary);
    for (utf8proc_ssize_t at = 0; at < count && at < LONGEST_DECOMPOSITION; at++)
        if (!add_folded(tokenizer, parts[at], error)) return false;
    return true;
}

/* The first character, or -1 for a byte that is not UTF-8. */
static int32_t first_character(Text text, size_t *length) {
    utf8proc_int32_t code = -1;
    utf8proc_ssize_t taken = utf8proc_iterate((const utf8proc_uint8_t *)text.bytes,
                                              (utf8proc_ssize_t)text.length, &code);
    *length = taken > 0 ? (size_t)taken : 1;
    return taken > 0 ? code : -1;
}

bool words_of_text(Text text, TextList *words, Error *error) {
    text_list_clear(words);
    Tokenizer tokenizer = {.words = words};
    bool ok = true;
    for (size_t at = 0, length = 1; ok && at < text.length; at += length) {
        unsigned char byte = (unsigned char)text.bytes[at];
        length = 1;
        if (byte < 0x80) {
            ok = add_ascii(&tokenizer, byte, error);
        } else {
            int32_t code = first_character(text_after(text, at), &length);
            ok = code < 0 ? end_word(&tokenizer, error) : add_character(&tokenizer, code, error);
        }
    }
    return ok && end_word(&tokenizer, error);
}

static bool begins_like_url(Text name) {
    size_t at = 0;
    while (at < name.length && name.bytes[at] >= 'a' && name.bytes[at] <= 'z')
        at++;
    return at > 0 && text_starts_with(text_after(name, at), text_of("://"));
}

static int hex_value(char digit) {
    if (digit >= '0' && digit <= '9') return digit - '0';
    int letter = digit | ('a' - 'A');
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

static bool percent_decode(Text text, Buffer *decoded, Error *error) {
    for (size_t at = 0; at < text.length; at++) {
        int byte = (unsigned char)text.bytes[at];
        if (byte == '%' && at + 2 < text.length) {
            int high = hex_value(text.bytes[at + 1]), low = hex_value(text.bytes[at + 2]);
            if (high >= 0 && low >= 0) {
                byte = high * 16 + low;
                at += 2;
            }
        }
        if (!VECTOR_PUSH(decoded, error, (unsigned char)byte)) return false;
    }
    return true;
}

bool words_of_name(Text name, bool iris, TextList *words, Error *error) {
    if (!iris && !begins_like_url(name)) return words_of_text(name, words, error);
    Text local = iri_local_name(name);
    if (!memchr(local.bytes, '%', local.length)) return words_of_text(local, words, error);
    Buffer decoded = {0};
    bool ok =
        percent_decode(local, &decoded, error) && words_of_text(text_in(&decoded), words, error);
    deallocate(decoded.items);
    return ok;
}

bool word_is_unspaced(Text word) {
    size_t length;
    return IN_RANGES(first_character(word, &length), UNSPACED);
}

bool words_contain(const TextList *words, const TextList *phrase) {
    size_t count = text_list_count(phrase);
    for (size_t start = 0; count > 0 && start + count <= text_list_count(words); start++) {
        size_t at = 0;
        while (at < count &&
               text_equal(text_list_get(words, start + at), text_list_get(phrase, at)))
            at++;
        if (at == count) return true;
    }
    return false;
}

/* Takes characters off `rest` up to its next punctuation mark or symbol; 0 if there is none. */
static int32_t next_punctuation(Text *rest) {
    while (rest->length > 0) {
        size_t length;
        int32_t code = first_character(*rest, &length);
        *rest = text_after(*rest, length);
        utf8proc_category_t category = code < 0 ? UTF8PROC_CATEGORY_CN : utf8proc_category(code);
        if (category == UTF8PROC_CATEGORY_PD) return '-';
        if (code == '"' || category == UTF8PROC_CATEGORY_PI || category == UTF8PROC_CATEGORY_PF)
            return '\'';
        if (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_SO) return code;
    }
    return 0;
}

bool have_same_punctuation(Text a, Text b) {
    for (;;) {
        int32_t mark = next_punctuation(&a);
        if (mark != next_punctuation(&b)) return false;
        if (mark == 0) return true;
    }
}

static bool continues_word(Text rest) {
    size_t length;
    int32_t code = first_character(rest, &length);
    return code < 0 || (is_in_words(code) && !IN_RANGES(code, UNSPACED));
}

/* Folding loses the byte offsets of words, so this bisects for the shortest prefix of the text that
 * holds the phrase. A prefix never ends inside a word, since a part of a word could match. */
bool words_match_end(Text text, const TextList *phrase, size_t *end, Error *error) {
    TextList words = {0};
    bool ok = true;
    *end = 0;
    for (size_t low = 1, high = text.length; ok && low <= high;) {
        size_t middle = low + (high - low) / 2, cut = middle;
        while (cut < text.length && continues_word(text_after(text, cut)))
            cut++;
        ok = words_of_text((Text){text.bytes, cut}, &words, error);
        if (ok && words_contain(&words, phrase)) {
            *end = cut;
            high = middle - 1;
        } else {
            low = cut + 1;
        }
    }
    text_list_free(&words);
    return ok;
}

const char *words_unicode_version(void) {
    return utf8proc_unicode_version();
}

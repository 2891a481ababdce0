#include "io/write/escape.h"

#include <utf8proc.h>

enum { INVALID = -1, ESCAPE_SIZE = 16 };

typedef struct {
    int32_t code; /* or INVALID, for a byte that is no UTF-8 */
    Text bytes;
} Character;

/* Writes a character's escape, or leaves `escape` empty if it stands for itself. */
typedef void (*Escaper)(Character character, char escape[ESCAPE_SIZE]);

static bool is_alphanumeric(int32_t code) {
    return (code >= '0' && code <= '9') || ((code | ' ') >= 'a' && (code | ' ') <= 'z');
}

static Character first_character(Text text) {
    int32_t code = INVALID;
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, &code);
    if (length < 1) return (Character){INVALID, {text.bytes, 1}};
    return (Character){code, {text.bytes, (size_t)length}};
}

static void put_escaped(TextBuffer *buffer, Text text, Escaper escaper) {
    for (size_t at = 0; at < text.length;) {
        if (is_alphanumeric((unsigned char)text.bytes[at])) {
            at++;
            continue;
        }
        Character character = first_character(text_after(text, at));
        char escape[ESCAPE_SIZE] = "";
        escaper(character, escape);
        if (!*escape) {
            at += character.bytes.length;
            continue;
        }
        append_text(buffer, (Text){text.bytes, at});
        append_string(buffer, escape);
        text = text_after(text, at + character.bytes.length);
        at = 0;
    }
    append_text(buffer, text);
}

static bool is_among(int32_t code, const char *set) {
    return code > 0 && code < 0x7f && strchr(set, code);
}

/* Controls, line separators, direction overrides, and what XML cannot hold. */
static bool is_unsafe(int32_t code) {
    return code < ' ' || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xfffe || code == 0xffff;
}

static unsigned first_byte(Character character) {
    return (unsigned char)character.bytes.bytes[0];
}

static void escape_visible(Character character, char escape[ESCAPE_SIZE]) {
    int32_t code = character.code;
    if (is_among(code, "\n\r\t")) {
        snprintf(escape, ESCAPE_SIZE, "\\%c", code == '\n' ? 'n' : code == '\r' ? 'r' : 't');
    } else if (is_unsafe(code) && character.bytes.length == 1) {
        snprintf(escape, ESCAPE_SIZE, "\\x%02x", first_byte(character));
    } else if (is_unsafe(code)) {
        snprintf(escape, ESCAPE_SIZE, "\\u%04x", (unsigned)code);
    }
}

static void escape_word(Character character, char escape[ESCAPE_SIZE]) {
    escape_visible(character, escape);
    if (is_among(character.code, " \\"))
        snprintf(escape, ESCAPE_SIZE, "\\x%02x", first_byte(character));
}

static void escape_json(Character character, char escape[ESCAPE_SIZE]) {
    int32_t code = character.code;
    if (is_among(code, "\"\\")) {
        snprintf(escape, ESCAPE_SIZE, "\\%c", code);
    } else if (is_unsafe(code)) {
        snprintf(escape, ESCAPE_SIZE, "\\u%04x", code == INVALID ? 0xfffdU : (unsigned)code);
    }
}

static void escape_csv(Character character, char escape[ESCAPE_SIZE]) {
    if (character.code == '"') {
        snprintf(escape, ESCAPE_SIZE, "\"\"");
    } else if (!is_among(character.code, "\n\r\t")) {
        escape_visible(character, escape);
    }
}

static void escape_dot(Character character, char escape[ESCAPE_SIZE]) {
    if (is_among(character.code, "\"\\")) {
        snprintf(escape, ESCAPE_SIZE, "\\%c", character.code);
    } else if (character.code == '&') { /* Graphviz would expand an entity */
        snprintf(escape, ESCAPE_SIZE, "&amp;");
    } else if (is_unsafe(character.code)) {
        char visible[ESCAPE_SIZE] = "";
        escape_visible(character, visible);
        snprintf(escape, ESCAPE_SIZE, "\\%.8s", visible);
    }
}

static bool xml_can_hold(int32_t code) {
    return code < ' ' ? is_among(code, "\n\r\t") : code != 0xfffe && code != 0xffff;
}

/* A parser would turn a literal line end or tab of an attribute into a blank. */
static void escape_xml(Character character, char escape[ESCAPE_SIZE]) {
    if (!xml_can_hold(character.code)) {
        escape_visible(character, escape);
    } else if (is_unsafe(character.code) || is_among(character.code, "<>&\"")) {
        snprintf(escape, ESCAPE_SIZE, "&#%d;", character.code);
    }
}

static void encode_bytes(Character character, char mark, char escape[ESCAPE_SIZE]) {
    for (size_t i = 0; i < character.bytes.length; i++)
        snprintf(escape + 3 * i, ESCAPE_SIZE - 3 * i, "%c%02X", mark,
                 (unsigned char)character.bytes.bytes[i]);
}

static void escape_iri(Character character, char escape[ESCAPE_SIZE]) {
    if (is_unsafe(character.code) || is_among(character.code, " <>\"{}|^`\\"))
        encode_bytes(character, '%', escape);
}

static void escape_blank_node(Character character, char escape[ESCAPE_SIZE]) {
    encode_bytes(character, '_', escape);
}

void append_visible(TextBuffer *buffer, Text text) {
    put_escaped(buffer, text, escape_visible);
}

void append_word(TextBuffer *buffer, Text text) {
    put_escaped(buffer, text, escape_word);
}

void append_json(TextBuffer *buffer, Text text) {
    append_string(buffer, "\"");
    put_escaped(buffer, text, escape_json);
    append_string(buffer, "\"");
}

static bool is_formula(Text text) {
    size_t start = 0;
    while (start < text.length && is_among(text.bytes[start], " \t\r\n"))
        start++;
    if (start == text.length || !is_among(text.bytes[start], "=+-@")) return false;
    bool is_number = is_among(text.bytes[start], "+-");
    for (size_t i = start + 1; i < text.length; i++)
        is_number &= is_among(text.bytes[i], "0123456789.");
    return !is_number;
}

void append_csv(TextBuffer *buffer, Text text) {
    bool quoted = false;
    for (size_t i = 0; i < text.length; i++)
        quoted |= is_among(text.bytes[i], "\",;\n\r\t ");
    if (quoted) append_string(buffer, "\"");
    if (is_formula(text)) append_string(buffer, "'");
    put_escaped(buffer, text, escape_csv);
    if (quoted) append_string(buffer, "\"");
}

void append_dot(TextBuffer *buffer, Text text) {
    put_escaped(buffer, text, escape_dot);
}

bool append_xml(TextBuffer *buffer, Text text) {
    put_escaped(buffer, text, escape_xml);
    while (text.length) {
        Character character = first_character(text);
        if (!xml_can_hold(character.code)) return false;
        text = text_after(text, character.bytes.length);
    }
    return true;
}

void append_rdf_term(TextBuffer *buffer, Text text) {
    if (text.length > 2 && text_starts_with(text, text_of("_:"))) {
        append_string(buffer, "_:");
        put_escaped(buffer, text_after(text, 2), escape_blank_node);
        return;
    }
    append_string(buffer, "<");
    put_escaped(buffer, text, escape_iri);
    append_string(buffer, ">");
}

Text text_clipped(Text text, size_t limit) {
    if (text.length <= limit) return text;
    while (limit && (text.bytes[limit] & 0xc0) == 0x80)
        limit--;
    return (Text){text.bytes, limit};
}

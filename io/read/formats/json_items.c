#include "io/read/formats/json_items.h"

#include "io/read/unread.h"

static bool is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static bool add_bytes(JsonItems *items, Reading *reading, const char *bytes, size_t count) {
    if (items->item.count == 0) items->item_line = reading->line;
    if (items->item.count + count <= LINE_LIMIT)
        return buffer_append(&items->item, bytes, count, reading->error);
    reading->line = items->item_line;
    return PAST_LIMIT(reading, "a node or a link is longer than the limit of %d MiB; shorten it",
                      LINE_LIMIT >> 20);
}

static bool end_item(JsonItems *items, Reading *reading, JsonItemHandler handle) {
    if (items->item.count == 0) return true;
    json_error_t fault;
    json_t *item = json_loadb(text_in(&items->item).bytes, items->item.count,
                              JSON_DECODE_ANY | JSON_ALLOW_NUL, &fault);
    items->item.count = 0;
    reading->line = items->item_line + (item || fault.line < 1 ? 0 : (uint64_t)fault.line - 1);
    if (!item && json_error_code(&fault) == json_error_out_of_memory)
        return FAIL(reading->error, ERROR_MEMORY, "%s: out of memory for jansson", reading->name);
    bool ok =
        item ? handle(reading, items->list, item)
             : BAD_FILE(reading, "bad JSON: %s; correct the file", EXCERPT(text_of(fault.text)));
    json_decref(item);
    reading->line = items->lines + 1;
    return ok;
}

static bool scan_in_string(JsonItems *items, Reading *reading, char c) {
    items->in_string = items->escaped || c != '"';
    items->escaped = !items->escaped && c == '\\';
    if (items->list) return add_bytes(items, reading, &c, 1);
    if (items->in_string && items->key_length < sizeof items->key)
        items->key[items->key_length++] = c;
    return true;
}

static bool open_bracket(JsonItems *items, Reading *reading, char c) {
    if (items->depth == NESTING_LIMIT)
        return PAST_LIMIT(reading,
                          "lists and objects are nested deeper than the limit of %d; flatten them",
                          NESTING_LIMIT);
    items->brackets[items->depth++] = c;
    if (items->list) return add_bytes(items, reading, &c, 1);
    Text key = {items->key, items->key_length};
    if (items->depth == 2) items->in_elements = is_word(key, "elements");
    if (c != '[' || !(items->depth == 2 || (items->depth == 3 && items->in_elements))) return true;
    items->list = is_word(key, "nodes")             ? LIST_NODES
                  : place_among(key, "links edges") ? LIST_LINKS
                  : is_word(key, "elements")        ? LIST_ELEMENTS
                                                    : LIST_NONE;
    items->list_depth = items->depth;
    items->has_links |= items->list >= LIST_LINKS;
    return true;
}

static bool close_bracket(JsonItems *items, Reading *reading, char c, JsonItemHandler handle) {
    if (items->depth == 0 || items->brackets[items->depth - 1] != (c == ']' ? '[' : '{'))
        return BAD_FILE(reading, "bad JSON: '%c' closes nothing; correct the file", c);
    items->ended = --items->depth == 0;
    if (!items->list) return true;
    if (items->depth >= items->list_depth) return add_bytes(items, reading, &c, 1);
    bool ok = end_item(items, reading, handle);
    items->list = LIST_NONE;
    return ok;
}

/* Quotes a number on its way into the item. true, false and null hold none of its opening
 * characters. */
static bool follow_number(JsonItems *items, Reading *reading, char c) {
    bool was_in_number = items->in_number;
    items->in_number = was_in_number ? is_digit(c) || is_letter(c) || is_one_of(c, "+-.")
                                     : is_digit(c) || c == '-' || c == 'N' || c == 'I';
    if (items->in_number == was_in_number) return true;
    Text mark = text_of(was_in_number ? "\"" : "\"" JSON_NUMBER_MARK);
    return add_bytes(items, reading, mark.bytes, mark.length);
}

static bool scan_outside_string(JsonItems *items, Reading *reading, char c,
                                JsonItemHandler handle) {
    if (items->list && !follow_number(items, reading, c)) return false;
    if (is_space(c)) return items->item.count == 0 || add_bytes(items, reading, &c, 1);
    if (items->ended && c == '{' && !items->has_links)
        return refuse_unread(reading->name, UNREAD_JSON_LINES, reading->error);
    if (items->ended)
        return BAD_FILE(reading,
                        "text follows the end of the JSON; give each graph a file of its own");
    if (items->depth == 0 && c != '{')
        return refuse_unread(reading->name, UNREAD_JSON_RECORDS, reading->error);
    if (c == '[' && items->depth == 1)
        items->has_adjacency |= is_word((Text){items->key, items->key_length}, "adjacency");
    if (c == '[' || c == '{') return open_bracket(items, reading, c);
    if (c == ']' || c == '}') return close_bracket(items, reading, c, handle);
    items->in_string = c == '"';
    if (items->in_string && !items->list) items->key_length = 0;
    if (!items->list) return true;
    return c == ',' && items->depth == items->list_depth ? end_item(items, reading, handle)
                                                         : add_bytes(items, reading, &c, 1);
}

bool json_items_parse(JsonItems *items, Reading *reading, Text chunk, JsonItemHandler handle) {
    for (const char *at = chunk.bytes; at < text_end(chunk); items->lines += *at++ == '\n') {
        reading->line = items->lines + 1;
        if (items->in_string ? !scan_in_string(items, reading, *at)
                             : !scan_outside_string(items, reading, *at, handle))
            return false;
    }
    return true;
}

bool json_items_finish(JsonItems *items, Reading *reading) {
    if (!items->ended)
        return BAD_FILE(
            reading,
            "the file is truncated: it ends before its JSON does; fetch or write it again");
    return items->has_links ||
           refuse_unread(reading->name,
                         items->has_adjacency ? UNREAD_JSON_ADJACENCY : UNREAD_JSON_RECORDS,
                         reading->error);
}

void json_items_free(JsonItems *items) {
    VECTOR_FREE(&items->item);
}

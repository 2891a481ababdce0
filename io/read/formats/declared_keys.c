#include "io/read/formats/declared_keys.h"

/* Every edge copies the defaults, so their size multiplies the time of reading. */
enum { DEFAULTS_LIMIT = 1 << 16 };

bool keys_declare(DeclaredKeys *keys, Reading *reading, Text id, Text name) {
    uint32_t number;
    return dictionary_add(&keys->ids, id, &number, reading->error) &&
           (number < text_list_count(&keys->names) ||
            text_list_add(&keys->names, name.length ? name : id, reading->error));
}

bool keys_set_default(DeclaredKeys *keys, Reading *reading, Text value) {
    size_t count = text_list_count(&keys->names);
    if (count == 0) return true;
    if (!text_list_add(&keys->defaults, text_list_get(&keys->names, count - 1), reading->error) ||
        !text_list_add(&keys->defaults, value, reading->error))
        return false;
    return keys->defaults.bytes.count + text_list_count(&keys->defaults) <= DEFAULTS_LIMIT ||
           PAST_LIMIT(
               reading,
               "the defaults of the attributes are longer than the limit of %d bytes; remove some",
               DEFAULTS_LIMIT);
}

Text keys_name(const DeclaredKeys *keys, Text id) {
    uint32_t number = dictionary_find(&keys->ids, id);
    return number == NO_INDEX ? id : text_list_get(&keys->names, number);
}

bool keys_apply_defaults(const DeclaredKeys *keys, AttributedEdges *edges, Reading *reading) {
    for (size_t at = 0; at < text_list_count(&keys->defaults); at += 2)
        if (!edges_add_attribute(edges, reading, text_list_get(&keys->defaults, at),
                                 text_list_get(&keys->defaults, at + 1)))
            return false;
    return true;
}

void keys_free(DeclaredKeys *keys) {
    dictionary_free(&keys->ids);
    text_list_free(&keys->names);
    text_list_free(&keys->defaults);
}

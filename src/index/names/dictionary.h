/* A hash table that numbers distinct texts in the order of their arrival, in O(1) expected probes.
 * Its slots are written to the index as they are, so their layout and the hash are part of the
 * stored format, and it cannot be a HashIndex. */
#ifndef STEIN_NAMES_DICTIONARY_H
#define STEIN_NAMES_DICTIONARY_H

#include "src/base/random.h"
#include "src/base/text_list.h"

#include <xxhash.h>

/* Never 0. Most names are short numbers, so a text of up to 8 bytes is its own key, read as a
 * little-endian number, and equal keys need no comparison of bytes. Where that would be ambiguous
 * or set the top bit, and for longer texts, the key is the XXH3-64 hash with the top bit set. */
typedef uint64_t Key;
#define KEY_HASHED ((Key)1 << 63)

static inline Key key_of(Text text) {
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    size_t length = text.length;
    if (length == 0 || length > 8 || bytes[length - 1] == 0)
        return XXH3_64bits(bytes, length) | KEY_HASHED;
    if (length < 4)
        return bytes[0] | (Key)bytes[length / 2] << length / 2 * 8 |
               (Key)bytes[length - 1] << (length - 1) * 8;
    uint32_t front, back;
    memcpy(&front, bytes, sizeof front);
    memcpy(&back, bytes + length - sizeof back, sizeof back);
    Key key = front | (Key)back << (length - sizeof back) * 8;
    return key & KEY_HASHED ? XXH3_64bits(bytes, length) | KEY_HASHED : key;
}

/* The text of a key that is not hashed. It points into `*key`. */
static inline Text key_text(const Key *key) {
    return (Text){(const char *)key, (size_t)(8 - __builtin_clzll(*key) / 8)};
}

static inline uint32_t key_home(Key key, uint32_t shard_total) {
    return (uint32_t)((scramble(key) & UINT32_MAX) * shard_total >> 32);
}

/* Ascends with the hash at any size, so that resizing walks both tables in order. */
static inline size_t key_first_slot(Key key, size_t slot_count) {
    return (scramble(key) >> 32) * slot_count >> 32;
}

typedef struct {
    uint32_t key_halves[2];
    uint32_t number;
} Slot;

static inline Key slot_key(const Slot *slot) {
    Key key;
    memcpy(&key, slot->key_halves, sizeof key);
    return key;
}

enum { DICTIONARY_LIMIT = INT32_MAX - 1 };

/* Empty when zeroed. */
typedef struct {
    TextList texts;
    Slot *slots;
    size_t slot_count;
} Dictionary;

static inline uint32_t dictionary_count(const Dictionary *dictionary) {
    return (uint32_t)text_list_count(&dictionary->texts);
}

/* The text's slot, or the free one where it belongs. */
static inline Slot *dictionary_slot(const Dictionary *dictionary, Key key, Text text) {
    for (size_t at = key_first_slot(key, dictionary->slot_count);;) {
        Slot *slot = &dictionary->slots[at];
        Key held = slot_key(slot);
        if (held == 0 ||
            (held == key && (!(key & KEY_HASHED) ||
                             text_equal(text, text_list_get(&dictionary->texts, slot->number)))))
            return slot;
        if (++at == dictionary->slot_count) at = 0;
    }
}

static inline void slots_prefetch(const Slot *slots, size_t slot_count, Key key) {
    const Slot *slot = slots + key_first_slot(key, slot_count);
    __builtin_prefetch(slot);
    __builtin_prefetch(slot + 3); /* a probe often runs into the next cache line */
}

/* Starts to load the texts that these keys will be compared with, once their slots are loaded. */
void dictionary_prefetch_texts(const Dictionary *dictionary, const Key *keys, size_t count);

/* NO_INDEX if the text is absent. */
uint32_t dictionary_find(const Dictionary *dictionary, Text text);

/* Makes room in the table for `more` texts, as dictionary_place needs. */
bool dictionary_reserve(Dictionary *dictionary, size_t more, Error *error);

/* The number of a text with this key, which is added if it is new. */
static inline bool dictionary_place(Dictionary *dictionary, Key key, Text text, uint32_t *number,
                                    Error *error) {
    Slot *slot = dictionary_slot(dictionary, key, text);
    if (slot_key(slot) == 0) {
        slot->number = dictionary_count(dictionary);
        if (!text_list_add(&dictionary->texts, text, error)) return false;
        memcpy(slot->key_halves, &key, sizeof key);
    }
    *number = slot->number;
    return true;
}

/* Reserves and places. */
bool dictionary_add(Dictionary *dictionary, Text text, uint32_t *number, Error *error);

/* Shrinks the table to the size at which it is stored. */
bool dictionary_trim(Dictionary *dictionary, Error *error);

uint64_t dictionary_bytes(const Dictionary *dictionary);
void dictionary_free(Dictionary *dictionary);

#endif

#include "src/index/names/dictionary.h"

/* The number in the first slot that holds a hashed key, or NO_INDEX. */
static uint32_t likely_number(const Dictionary *dictionary, Key key) {
    if (!(key & KEY_HASHED)) return NO_INDEX;
    const Slot *slot = dictionary->slots + key_first_slot(key, dictionary->slot_count);
    for (; slot < dictionary->slots + dictionary->slot_count && slot_key(slot); slot++)
        if (slot_key(slot) == key) return slot->number;
    return NO_INDEX;
}

void dictionary_prefetch_texts(const Dictionary *dictionary, const Key *keys, size_t count) {
    const TextList *texts = &dictionary->texts;
    uint32_t number;
    for (size_t at = 0; at < count; at++)
        if ((number = likely_number(dictionary, keys[at])) != NO_INDEX)
            __builtin_prefetch(&texts->ends.items[number]);
    for (size_t at = 0; at < count; at++)
        if ((number = likely_number(dictionary, keys[at])) != NO_INDEX) {
            Text text = text_list_get(texts, number);
            __builtin_prefetch(text.bytes);
            __builtin_prefetch(text.bytes + text.length);
        }
}

uint32_t dictionary_find(const Dictionary *dictionary, Text text) {
    if (dictionary->slot_count == 0) return NO_INDEX;
    const Slot *slot = dictionary_slot(dictionary, key_of(text), text);
    return slot_key(slot) ? slot->number : NO_INDEX;
}

/* Of two entries that want a slot, the lower number stays and the other moves on. So the table is
 * the same in whatever order they come, and a stored one does not show how it grew. */
static void insert_in_order(Slot *slots, size_t slot_count, Slot entry) {
    size_t at = key_first_slot(slot_key(&entry), slot_count);
    while (slot_key(&slots[at])) {
        if (entry.number < slots[at].number) {
            Slot displaced = slots[at];
            slots[at] = entry;
            entry = displaced;
        }
        if (++at == slot_count) at = 0;
    }
    slots[at] = entry;
}

static bool resize(Dictionary *dictionary, size_t slot_count, Error *error) {
    Slot *slots = NULL;
    if (!ALLOCATE_ZEROED(slots, slot_count, error)) return false;
    for (size_t old = 0; old < dictionary->slot_count; old++)
        if (slot_key(&dictionary->slots[old]))
            insert_in_order(slots, slot_count, dictionary->slots[old]);
    deallocate(dictionary->slots);
    dictionary->slots = slots;
    dictionary->slot_count = slot_count;
    return true;
}

/* At most two thirds full. */
static size_t slots_for(size_t count) {
    return count + count / 2 + 1;
}

bool dictionary_reserve(Dictionary *dictionary, size_t more, Error *error) {
    size_t count = dictionary_count(dictionary) + more;
    if (slots_for(count) <= dictionary->slot_count && count <= DICTIONARY_LIMIT) return true;
    if (count > DICTIONARY_LIMIT)
        return FAIL(error, ERROR_LIMIT,
                    "a shard would hold more than %d names or words; raise --shards",
                    DICTIONARY_LIMIT);
    return resize(dictionary, count_min(2 * slots_for(count), UINT32_MAX), error);
}

bool dictionary_add(Dictionary *dictionary, Text text, uint32_t *number, Error *error) {
    return dictionary_reserve(dictionary, 1, error) &&
           dictionary_place(dictionary, key_of(text), text, number, error);
}

bool dictionary_trim(Dictionary *dictionary, Error *error) {
    return resize(dictionary, slots_for(dictionary_count(dictionary)), error);
}

uint64_t dictionary_bytes(const Dictionary *dictionary) {
    return dictionary->slot_count * sizeof(Slot) + dictionary->texts.bytes.count +
           dictionary_count(dictionary) * sizeof(uint64_t);
}

void dictionary_free(Dictionary *dictionary) {
    text_list_free(&dictionary->texts);
    deallocate(dictionary->slots);
    *dictionary = (Dictionary){0};
}

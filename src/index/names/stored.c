#include "src/index/names/stored.h"

#include <stdio.h>

typedef struct {
    char bytes[ARRAY_NAME_SIZE], ends[ARRAY_NAME_SIZE], slots[ARRAY_NAME_SIZE];
} ArrayNames;

static ArrayNames arrays_of(const char *name) {
    ArrayNames arrays;
    snprintf(arrays.bytes, sizeof arrays.bytes, "%s_bytes", name);
    snprintf(arrays.ends, sizeof arrays.ends, "%s_ends", name);
    snprintf(arrays.slots, sizeof arrays.slots, "%s_slots", name);
    return arrays;
}

bool list_store(TextList *list, Shard *shard, const char *name, Error *error) {
    ArrayNames arrays = arrays_of(name);
    bool ok = SHARD_ADOPT(shard, arrays.bytes, list->bytes.items, list->bytes.count, error) &&
              SHARD_ADOPT(shard, arrays.ends, list->ends.items, list->ends.count, error);
    text_list_free(list);
    return ok;
}

bool dictionary_store(Dictionary *dictionary, Shard *shard, const char *name, Error *error) {
    ArrayNames arrays = arrays_of(name);
    bool ok = dictionary_trim(dictionary, error);
    if (ok) {
        ok = shard_adopt(shard, arrays.slots, sizeof(uint32_t), sizeof(Slot) / sizeof(uint32_t),
                         dictionary->slot_count, dictionary->slots, error);
        dictionary->slots = NULL;
    }
    ok = ok && list_store(&dictionary->texts, shard, name, error);
    dictionary_free(dictionary);
    return ok;
}

bool list_view(StoredList *list, const Shard *shard, const char *name, Error *error) {
    ArrayNames arrays = arrays_of(name);
    list->guard = shard->guard;
    return SHARD_VIEW(shard, arrays.bytes, list->bytes, &list->byte_count, error) &&
           SHARD_VIEW(shard, arrays.ends, list->ends, &list->count, error);
}

bool dictionary_view(StoredDictionary *dictionary, const Shard *shard, const char *name,
                     Error *error) {
    ArrayNames arrays = arrays_of(name);
    return list_view(&dictionary->list, shard, name, error) &&
           SHARD_VIEW(shard, arrays.slots, dictionary->slots, &dictionary->slot_count, error);
}

void set_names_damaged(const Guard *guard, Error *error) {
    error_set(error, ERROR_DAMAGED, "%s: the names or keywords are inconsistent; rebuild the index",
              guard ? guard->file : "the index");
}

bool stored_range(Guard *guard, const uint64_t *offsets, uint64_t count, uint64_t at,
                  uint64_t limit, OffsetRange *range, Error *error) {
    if (at + 1 >= count) return FAIL_DAMAGED(guard, error);
    if (!GUARD(guard, offsets + at, 2, error)) return false;
    *range = (OffsetRange){offsets[at], offsets[at + 1]};
    return (range->first <= range->end && range->end <= limit) || FAIL_DAMAGED(guard, error);
}

bool stored_text(const StoredList *list, uint64_t number, Text *text, Error *error) {
    if (number >= list->count) return FAIL_DAMAGED(list->guard, error);
    size_t before = number > 0;
    if (!GUARD(list->guard, list->ends + number - before, 1 + before, error)) return false;
    uint64_t first = before ? list->ends[number - 1] : 0, end = list->ends[number];
    if (first > end || end > list->byte_count) return FAIL_DAMAGED(list->guard, error);
    *text = (Text){list->bytes + first, end - first};
    return GUARD(list->guard, text->bytes, text->length, error);
}

bool stored_find(const StoredDictionary *dictionary, Key key, Text text, uint32_t *number,
                 Error *error) {
    const StoredList *list = &dictionary->list;
    size_t at = key_first_slot(key, dictionary->slot_count);
    for (uint64_t probes = 0; probes < dictionary->slot_count; probes++) {
        const Slot *slot = &dictionary->slots[at];
        if (!GUARD(list->guard, slot, 1, error)) return false;
        *number = slot_key(slot) ? slot->number : NO_INDEX;
        if (*number == NO_INDEX) return true;
        if (*number >= list->count) break;
        if (slot_key(slot) == key) {
            Text held;
            if (!(key & KEY_HASHED)) return true;
            if (!stored_text(list, *number, &held, error)) return false;
            if (text_equal(held, text)) return true;
        }
        if (++at == dictionary->slot_count) at = 0;
    }
    return FAIL_DAMAGED(list->guard, error);
}

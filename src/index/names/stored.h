/* Lists and dictionaries as the arrays of a shard (layout.h), and guarded reading of them. */
#ifndef STEIN_NAMES_STORED_H
#define STEIN_NAMES_STORED_H

#include "src/index/names/dictionary.h"
#include "src/index/shard.h"

/* Both hand the memory over to the shard, and leave their argument empty. */
bool list_store(TextList *list, Shard *shard, const char *name, Error *error);
bool dictionary_store(Dictionary *dictionary, Shard *shard, const char *name, Error *error);

typedef struct {
    Guard *guard;
    const char *bytes;
    const uint64_t *ends;
    uint64_t count, byte_count;
} StoredList;

typedef struct {
    StoredList list;
    const Slot *slots;
    uint64_t slot_count;
} StoredDictionary;

bool list_view(StoredList *list, const Shard *shard, const char *name, Error *error);
bool dictionary_view(StoredDictionary *dictionary, const Shard *shard, const char *name,
                     Error *error);

bool stored_text(const StoredList *list, uint64_t number, Text *text, Error *error);

/* `*number` is NO_INDEX if the text is absent. */
bool stored_find(const StoredDictionary *dictionary, Key key, Text text, uint32_t *number,
                 Error *error);

/* Entries `at` and `at + 1` of an array of `count` offsets, none of which may exceed `limit`. */
typedef struct {
    uint64_t first, end;
} OffsetRange;
bool stored_range(Guard *guard, const uint64_t *offsets, uint64_t count, uint64_t at,
                  uint64_t limit, OffsetRange *range, Error *error);

/* Fills the error for arrays that contradict each other. */
void set_names_damaged(const Guard *guard, Error *error);
#define FAIL_DAMAGED(guard, error) (set_names_damaged((guard), (error)), false)

#endif

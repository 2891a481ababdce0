#include "src/build/ingest/edge_labels.h"

#include "src/team/texts.h"

bool edge_labels_ask(EdgeLabels *edge_labels, Text label, LabelTicket *ticket, Error *error) {
    uint32_t number = dictionary_find(&edge_labels->known, label);
    if (number != NO_INDEX) {
        *ticket = 2 * (number + 1);
        return true;
    }
    if (!dictionary_add(&edge_labels->fresh, label, &number, error)) return false;
    *ticket = 2 * number + 1;
    return true;
}

static bool add_all(const TextList *labels, TextList *list, Error *error) {
    for (size_t at = 0; at < text_list_count(labels); at++)
        if (!text_list_add(list, text_list_get(labels, at), error)) return false;
    return true;
}

bool edge_labels_share(EdgeLabels *edge_labels, Team *team, Error *error) {
    const TextList *fresh = &edge_labels->fresh.texts;
    TextList all = {0};
    bool ok = add_all(fresh, &all, error) && text_list_gather(&all, team, error) &&
              VECTOR_RESERVE(&edge_labels->numbers, text_list_count(fresh), error);
    uint32_t number;
    for (size_t at = 0; ok && at < text_list_count(&all); at++)
        ok = dictionary_add(&edge_labels->known, text_list_get(&all, at), &number, error);
    for (size_t at = 0; ok && at < text_list_count(fresh); at++)
        edge_labels->numbers.items[at] =
            dictionary_find(&edge_labels->known, text_list_get(fresh, at));
    text_list_free(&all);
    dictionary_free(&edge_labels->fresh);
    return ok;
}

bool edge_labels_sort(const EdgeLabels *edge_labels, RawEdges *held, uint32_t shard_count,
                      TextList *sorted, Error *error) {
    uint32_t count = dictionary_count(&edge_labels->known);
    if (count == 0) return true;
    EdgeTag *tags = NULL; /* by the old label number */
    if (!add_all(&edge_labels->known.texts, sorted, error) || !text_list_sort(sorted, error) ||
        !ALLOCATE_ZEROED(tags, count + 1, error))
        return false;
    for (uint32_t at = 0; at < count; at++)
        tags[dictionary_find(&edge_labels->known, text_list_get(sorted, at)) + 1] = 2 * (at + 1);
    for (uint32_t local = 0; local < shard_count; local++)
        for (size_t at = 0; at < held[local].count; at++) {
            EdgeTag *tag = &held[local].items[at].tag;
            *tag = tags[*tag / 2] | (*tag & TAG_REVERSED);
        }
    deallocate(tags);
    return true;
}

void edge_labels_free(EdgeLabels *edge_labels) {
    dictionary_free(&edge_labels->known);
    dictionary_free(&edge_labels->fresh);
    VECTOR_FREE(&edge_labels->numbers);
}

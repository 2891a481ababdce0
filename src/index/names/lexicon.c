#include "src/index/names/lexicon.h"

#include "src/index/bags.h"
#include "src/index/draft.h"
#include "src/index/names/layout.h"
#include "src/index/names/words.h"

bool lexicon_view(Lexicon *lexicon, const Shard *shard, Error *error) {
    *lexicon = (Lexicon){.shard = shard->id, .guard = shard->guard};
    uint64_t roles = 0, vertices = 0;
    Bags bags;
    if (!dictionary_view(&lexicon->names, shard, LIST_NAMES, error) ||
        !dictionary_view(&lexicon->words, shard, LIST_WORDS, error) ||
        !list_view(&lexicon->texts, shard, LIST_TEXTS, error) ||
        !list_view(&lexicon->predicates, shard, LIST_PREDICATES, error) ||
        !list_view(&lexicon->prefixes, shard, LIST_PREFIXES, error) ||
        !SHARD_VIEW(shard, ARRAY_FIRST_TEXT, lexicon->first_text, &lexicon->first_text_count,
                    error) ||
        !SHARD_VIEW(shard, ARRAY_IS_LABEL, lexicon->is_label, &roles, error) ||
        !SHARD_VIEW(shard, ARRAY_FIRST_POSTING, lexicon->first_posting,
                    &lexicon->first_posting_count, error) ||
        !SHARD_VIEW(shard, ARRAY_POSTINGS, lexicon->postings, &lexicon->posting_count, error) ||
        !SHARD_VIEW(shard, ARRAY_BAG_OF_VERTEX, lexicon->bag_of_vertex, &vertices, error) ||
        !bags_view(&bags, shard, error))
        return false;
    lexicon->vertex_of_bag = bags.vertex;
    lexicon->bag_count = bags.count;
    return (roles == lexicon->texts.count && vertices == lexicon->names.list.count) ||
           FAIL_DAMAGED(shard->guard, error);
}

bool lexicon_texts(const Lexicon *lexicon, uint32_t vertex, OffsetRange *texts, Error *error) {
    *texts = (OffsetRange){0};
    return lexicon->first_text_count == 0 ||
           stored_range(lexicon->guard, lexicon->first_text, lexicon->first_text_count, vertex,
                        lexicon->texts.count, texts, error);
}

bool lexicon_labels(const Lexicon *lexicon, uint32_t vertex, OffsetRange *labels, Error *error) {
    OffsetRange texts;
    if (!lexicon_texts(lexicon, vertex, &texts, error) ||
        !GUARD(lexicon->guard, lexicon->is_label + texts.first, texts.end - texts.first, error))
        return false;
    *labels = (OffsetRange){texts.first, texts.first};
    while (labels->end < texts.end && lexicon->is_label[labels->end])
        labels->end++;
    return true;
}

static bool find_postings(const Lexicon *lexicon, Text word, OffsetRange *postings, Error *error) {
    uint32_t number;
    *postings = (OffsetRange){0};
    if (!stored_find(&lexicon->words, key_of(word), word, &number, error)) return false;
    return number == NO_INDEX ||
           (stored_range(lexicon->guard, lexicon->first_posting, lexicon->first_posting_count,
                         number, lexicon->posting_count, postings, error) &&
            GUARD(lexicon->guard, lexicon->postings + postings->first,
                  postings->end - postings->first, error));
}

/* Drops the postings below `wanted`, in time logarithmic in their number; true if it is next. */
static bool gallop_to(const uint64_t *postings, OffsetRange *rest, uint64_t wanted) {
    uint64_t low = rest->first, high = low;
    for (uint64_t step = 1; high < rest->end && postings[high] < wanted; step *= 2) {
        low = high + 1;
        high = count_min(high + step, rest->end);
    }
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (postings[middle] < wanted) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    rest->first = low;
    return low < rest->end && postings[low] == wanted;
}

/* If the rarest word r stands at position p, a match has word i at p - r + i, for every i. */
static bool intersect(const uint64_t *postings, OffsetRange *lists, size_t count, Indices *vertices,
                      Error *error) {
    size_t rarest = 0;
    for (size_t word = 1; word < count; word++)
        if (lists[word].end - lists[word].first < lists[rarest].end - lists[rarest].first)
            rarest = word;
    uint32_t last_match = NO_INDEX;
    for (uint64_t at = lists[rarest].first; at < lists[rarest].end; at++) {
        uint32_t vertex = (uint32_t)(postings[at] >> 32), position = (uint32_t)postings[at];
        bool matches = vertex != last_match && position >= rarest;
        for (size_t word = 0; matches && word < count; word++)
            matches =
                word == rarest || gallop_to(postings, &lists[word], postings[at] - rarest + word);
        if (!matches) continue;
        if (!VECTOR_PUSH(vertices, error, vertex)) return false;
        last_match = vertex;
    }
    return true;
}

static bool add_plain_name(const Lexicon *lexicon, Text word, Indices *vertices, Error *error) {
    uint32_t vertex = NO_INDEX;
    if (name_is_plain(word) && !stored_find(&lexicon->names, key_of(word), word, &vertex, error))
        return false;
    size_t at = 0;
    while (at < vertices->count && vertices->items[at] < vertex)
        at++;
    if (vertex == NO_INDEX || (at < vertices->count && vertices->items[at] == vertex)) return true;
    if (!VECTOR_RESERVE(vertices, vertices->count + 1, error)) return false;
    memmove(vertices->items + at + 1, vertices->items + at,
            (vertices->count++ - at) * sizeof vertex);
    vertices->items[at] = vertex;
    return true;
}

bool lexicon_match(const Lexicon *lexicon, const TextList *phrase, Indices *vertices,
                   Error *error) {
    size_t count = text_list_count(phrase);
    vertices->count = 0;
    if (count == 0) return true;
    OffsetRange *lists = NULL;
    bool ok = ALLOCATE(lists, count, error);
    for (size_t word = 0; ok && word < count; word++)
        ok = find_postings(lexicon, text_list_get(phrase, word), &lists[word], error);
    ok = ok && intersect(lexicon->postings, lists, count, vertices, error) &&
         (count > 1 || add_plain_name(lexicon, text_list_get(phrase, 0), vertices, error));
    deallocate(lists);
    return ok;
}

#include "src/index/names/lexicon_build.h"

#include "src/index/names/layout.h"
#include "src/index/names/stored.h"
#include "src/index/names/words.h"

bool lexicon_add_text(LexiconDraft *draft, TextOwner owner, Text text, Error *error) {
    return text.length == 0 ||
           (VECTOR_PUSH(&draft->owners, error, owner) && text_list_add(&draft->texts, text, error));
}

uint64_t lexicon_peak_bytes(const LexiconDraft *draft, bool iris) {
    /* While it is indexed, a word of six bytes takes twelve more: its number and its posting. A
     * hash table is held twice while it is resized. */
    enum { PER_TEXT_BYTE = 4, PER_TEXT = 48, PER_LOCAL_NAME = 64 };
    uint64_t vertices = dictionary_count(&draft->names);
    return dictionary_bytes(&draft->names) + vertices * 2 * sizeof(Slot) +
           (iris ? vertices * PER_LOCAL_NAME : 0) + draft->texts.bytes.count * PER_TEXT_BYTE +
           draft->owners.count * PER_TEXT;
}

void lexicon_draft_free(LexiconDraft *draft) {
    dictionary_free(&draft->names);
    text_list_free(&draft->texts);
    VECTOR_FREE(&draft->owners);
}

/* The texts in their stored order. */
typedef struct {
    TextList list;
    Buffer is_label;
    uint64_t *first; /* [vertices + 1]; NULL if there are no texts */
} Texts;

typedef struct {
    Text text;
    bool is_label;
    uint8_t label_rank;
} RankedText;

static int labels_first(const void *first, const void *second) {
    const RankedText *a = first, *b = second;
    if (a->is_label != b->is_label) return b->is_label - a->is_label;
    if (a->is_label && a->label_rank != b->label_rank) return a->label_rank - b->label_rank;
    return text_compare(a->text, b->text);
}

/* Sorted, so that the label shown does not depend on which rank read which line. */
static bool add_texts_of_vertex(Texts *texts, RankedText *ranked, size_t count, Error *error) {
    if (count > 1) qsort(ranked, count, sizeof *ranked, labels_first);
    for (size_t at = 0; at < count; at++) {
        if (at > 0 && text_equal(ranked[at - 1].text, ranked[at].text)) continue;
        if (!text_list_add(&texts->list, ranked[at].text, error) ||
            !VECTOR_PUSH(&texts->is_label, error, ranked[at].is_label))
            return false;
    }
    return true;
}

static bool arrange_texts(const LexiconDraft *draft, Texts *texts, Error *error) {
    size_t count = draft->owners.count, vertices = dictionary_count(&draft->names);
    if (count == 0) return true;
    RankedText *ranked = NULL;
    if (!VECTOR_RESERVE(&texts->list.ends, count, error) ||
        !ALLOCATE_ZEROED(texts->first, vertices + 2, error) ||
        !ALLOCATE_ZEROED(ranked, count, error))
        return false;
    uint64_t *first = texts->first;
    for (size_t at = 0; at < count; at++)
        first[draft->owners.items[at].vertex + 2]++;
    for (size_t vertex = 0; vertex < vertices; vertex++)
        first[vertex + 2] += first[vertex + 1];
    for (size_t at = 0; at < count; at++) {
        TextOwner owner = draft->owners.items[at];
        ranked[first[owner.vertex + 1]++] =
            (RankedText){text_list_get(&draft->texts, at), owner.is_label, owner.label_rank};
    }
    bool ok = true;
    for (size_t vertex = 0, start = 0; ok && vertex < vertices; vertex++) {
        ok = add_texts_of_vertex(texts, ranked + start, first[vertex + 1] - start, error);
        start = first[vertex + 1];
        first[vertex + 1] = text_list_count(&texts->list);
    }
    deallocate(ranked);
    return ok;
}

typedef struct {
    uint32_t vertex, length;
} VertexSpan;

/* All words of the shard in order, as numbers, with END_OF_TEXT after each text. */
typedef struct {
    Dictionary words;
    Indices numbers;
    VECTOR(VertexSpan) spans; /* which vertex the numbers belong to */
    TextList text_words;
} WordSequence;

#define END_OF_TEXT NO_INDEX

static bool append_words(WordSequence *sequence, Error *error) {
    size_t count = text_list_count(&sequence->text_words);
    if (count == 0) return true;
    if (!VECTOR_RESERVE(&sequence->numbers, sequence->numbers.count + count + 1, error))
        return false;
    for (size_t at = 0; at < count; at++)
        if (!dictionary_add(&sequence->words, text_list_get(&sequence->text_words, at),
                            &sequence->numbers.items[sequence->numbers.count++], error))
            return false;
    sequence->numbers.items[sequence->numbers.count++] = END_OF_TEXT;
    return true;
}

static bool append_vertex(WordSequence *sequence, uint32_t vertex, Text name, bool iris,
                          const Texts *texts, Error *error) {
    size_t before = sequence->numbers.count;
    if (!name_is_plain(name) &&
        !(words_of_name(name, iris, &sequence->text_words, error) && append_words(sequence, error)))
        return false;
    if (texts->first)
        for (uint64_t at = texts->first[vertex]; at < texts->first[vertex + 1]; at++)
            if (!words_of_text(text_list_get(&texts->list, at), &sequence->text_words, error) ||
                !append_words(sequence, error))
                return false;
    size_t length = sequence->numbers.count - before;
    if (length > INT32_MAX)
        return FAIL(error, ERROR_LIMIT, "one vertex has more than %d words of text; shorten them",
                    INT32_MAX);
    return length == 0 ||
           VECTOR_PUSH(&sequence->spans, error, (VertexSpan){vertex, (uint32_t)length});
}

/* A counting sort by word. It is stable, so each word's postings ascend. */
static bool store_postings(const WordSequence *sequence, Shard *shard, Error *error) {
    size_t words = dictionary_count(&sequence->words);
    uint64_t *first = NULL, *postings = NULL;
    if (!ALLOCATE_ZEROED(first, words + 2, error)) return false;
    for (size_t at = 0; at < sequence->numbers.count; at++)
        if (sequence->numbers.items[at] != END_OF_TEXT) first[sequence->numbers.items[at] + 2]++;
    for (size_t word = 0; word < words; word++)
        first[word + 2] += first[word + 1];
    uint64_t count = first[words + 1];
    bool ok = ALLOCATE(postings, count, error);
    const uint32_t *number = sequence->numbers.items;
    for (size_t span = 0; ok && span < sequence->spans.count; span++)
        for (uint32_t position = 0; position < sequence->spans.items[span].length;
             position++, number++)
            if (*number != END_OF_TEXT)
                postings[first[*number + 1]++] =
                    (uint64_t)sequence->spans.items[span].vertex << 32 | position;
    ok = ok && SHARD_ADOPT(shard, ARRAY_POSTINGS, postings, count, error) &&
         SHARD_ADOPT(shard, ARRAY_FIRST_POSTING, first, words + 1, error);
    deallocate(first);
    return ok;
}

static bool store_keywords(const Dictionary *names, bool iris, const Texts *texts, Shard *shard,
                           Error *error) {
    WordSequence sequence = {0};
    bool ok = true;
    for (uint32_t vertex = 0; ok && vertex < dictionary_count(names); vertex++)
        ok = append_vertex(&sequence, vertex, text_list_get(&names->texts, vertex), iris, texts,
                           error);
    ok = ok && store_postings(&sequence, shard, error) &&
         dictionary_store(&sequence.words, shard, LIST_WORDS, error);
    dictionary_free(&sequence.words);
    deallocate(sequence.numbers.items);
    deallocate(sequence.spans.items);
    text_list_free(&sequence.text_words);
    return ok;
}

bool lexicon_store(LexiconDraft *draft, bool iris, Shard *shard, Error *error) {
    Texts texts = {0};
    bool ok = arrange_texts(draft, &texts, error);
    text_list_free(&draft->texts);
    VECTOR_FREE(&draft->owners);
    size_t first_rows = texts.first ? (size_t)dictionary_count(&draft->names) + 1 : 0;
    ok = ok && store_keywords(&draft->names, iris, &texts, shard, error) &&
         dictionary_store(&draft->names, shard, LIST_NAMES, error) &&
         list_store(&texts.list, shard, LIST_TEXTS, error) &&
         SHARD_ADOPT(shard, ARRAY_FIRST_TEXT, texts.first, first_rows, error) &&
         SHARD_ADOPT(shard, ARRAY_IS_LABEL, texts.is_label.items, texts.is_label.count, error);
    text_list_free(&texts.list);
    deallocate(texts.is_label.items);
    deallocate(texts.first);
    lexicon_draft_free(draft);
    return ok;
}

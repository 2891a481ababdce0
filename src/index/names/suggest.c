#include "src/index/names/suggest.h"

#include "src/index/names/near_vertices.h"
#include "src/index/names/shortlist.h"
#include "src/index/names/state.h"
#include "src/index/names/words.h"

#include <stdio.h>

enum {
    SUGGESTIONS = 3,
    NEAR_WORDS = 64,       /* tried in place of each word of a keyword */
    NEAR_PHRASES = 16,     /* kept from one word to the next */
    LONGEST_PHRASE = 8,    /* words of a keyword that still gets suggestions */
    QUOTED_BYTES = 112,    /* of one text in a message */
    MATCH_COUNT_BITS = 24, /* the low bits of a phrase's score */
};

typedef struct {
    char text[QUOTED_BYTES + sizeof "\"...\""];
} Quoted;

/* For a message of one line: cut between characters, and without control characters. */
static Quoted quoted(Text text) {
    size_t length = count_min(text.length, QUOTED_BYTES);
    while (length > 0 && length < text.length && (text.bytes[length] & 0xc0) == 0x80)
        length--;
    Quoted result = {"\""};
    for (size_t at = 0; at < length; at++) {
        result.text[at + 1] = text.bytes[at];
        if ((unsigned char)text.bytes[at] < ' ' || text.bytes[at] == 0x7f)
            result.text[at + 1] = '?';
    }
    snprintf(result.text + 1 + length, sizeof result.text - 1 - length, "%s\"",
             length < text.length ? "..." : "");
    return result;
}

/* `labels` is NULL, or has a text for each suggestion. */
static void explain(const char *problem, Text subject, const TextList *suggestions,
                    const TextList *labels, const char *advice, Error *error) {
    Quoted shown = quoted(subject);
    size_t count = text_list_count(suggestions);
    error_set(error, ERROR_INPUT, "%s %s; %s", problem, shown.text,
              count ? "did you mean" : advice);
    for (size_t at = 0; at < count; at++) {
        bool last = at + 1 == count;
        Text name = text_list_get(suggestions, at),
             label = labels ? text_list_get(labels, at) : name;
        const char *before = at == 0 ? " " : last ? " or " : ", ";
        shown = quoted(name);
        error_set(error, ERROR_INPUT, "%s%s%s", error->message, before, shown.text);
        if (label.length > 0 && !text_equal(label, name)) {
            shown = quoted(label);
            error_set(error, ERROR_INPUT, "%s (%.*s)", error->message, (int)strlen(shown.text) - 2,
                      shown.text + 1);
        }
        if (last) error_set(error, ERROR_INPUT, "%s?", error->message);
    }
}

/* Adds an empty text for a label that only repeats the name's words. */
static bool add_label_if_new(Names *names, Text name, Text label, TextList *labels, Error *error) {
    return words_of_name(name, names->iris, &names->text_words, error) &&
           words_of_text(label, &names->phrase, error) &&
           text_list_add(labels,
                         words_contain(&names->text_words, &names->phrase) ? text_of("") : label,
                         error);
}

void explain_unknown_terminal(Names *names, Text word, Error *error) {
    BagId bags[SUGGESTIONS];
    size_t count = SUGGESTIONS;
    TextList near = {0}, labels = {0}, short_names = {0}, new_labels = {0};
    bool ok = find_near_vertices(names, word, bags, &count, error) &&
              names_of_vertices(names, bags, count, &near, &labels, error);
    for (size_t at = 0; ok && at < count; at++)
        ok = names_add_shortened(names, text_list_get(&near, at), false, &short_names, error) &&
             add_label_if_new(names, text_list_get(&near, at), text_list_get(&labels, at),
                              &new_labels, error);
    if (ok)
        explain("no vertex is named", word, &short_names, &new_labels,
                "spell it as the input does, or find it with stein search", error);
    text_list_free(&near);
    text_list_free(&labels);
    text_list_free(&short_names);
    text_list_free(&new_labels);
}

static bool scan_words(const StoredList *list, bool plain_only, Text word, Shortlist *near,
                       Error *error) {
    for (uint64_t at = 0; at < list->count; at++) {
        Text text;
        if (!stored_text(list, at, &text, error)) return false;
        unsigned distance = spelling_distance(word, text);
        if (distance < TOO_FAR && (!plain_only || name_is_plain(text)) &&
            !shortlist_offer(near, distance, text, error))
            return false;
    }
    return true;
}

static bool find_near_words(Names *names, Text word, Shortlist *near, Error *error) {
    for (uint32_t local = 0; local < names->range.count; local++)
        if (!scan_words(&names->lexicons[local].words.list, false, word, near, error) ||
            !scan_words(&names->lexicons[local].names.list, true, word, near, error))
            return false;
    return shortlist_settle(near, names->team, error);
}

/* Lists each of `starts` followed by each of `words`, and the edits that each such phrase holds. */
static bool combine(const Shortlist *starts, const Shortlist *words, TextList *phrases,
                    Indices *edits, Error *error) {
    for (size_t start = 0; start < shortlist_count(starts); start++)
        for (size_t word = 0; word < shortlist_count(words); word++) {
            Text before = shortlist_text(starts, start);
            uint32_t sum =
                (shortlist_score(starts, start) >> MATCH_COUNT_BITS) + shortlist_score(words, word);
            if (!buffer_append(&phrases->bytes, before.bytes, before.length, error) ||
                !buffer_append(&phrases->bytes, " ", before.length > 0, error) ||
                !text_list_add(phrases, shortlist_text(words, word), error) ||
                !VECTOR_PUSH(edits, error, sum))
                return false;
        }
    return true;
}

static bool count_matches(Names *names, const TextList *phrases, uint64_t *counts, Error *error) {
    for (size_t at = 0; at < text_list_count(phrases); at++) {
        if (!words_of_text(text_list_get(phrases, at), &names->text_words, error)) return false;
        for (uint32_t local = 0; local < names->range.count; local++) {
            if (!lexicon_match(&names->lexicons[local], &names->text_words, &names->matches, error))
                return false;
            counts[at] += names->matches.count;
        }
    }
    return team_sum(names->team, counts, text_list_count(phrases), error);
}

/* Offers the phrases that have a match. Fewer edits are better, and then more matches. */
static bool offer_matching(Names *names, const TextList *phrases, const Indices *edits,
                           Shortlist *near, Error *error) {
    const uint64_t most = (1U << MATCH_COUNT_BITS) - 1;
    uint64_t *counts = NULL;
    bool ok = ALLOCATE_ZEROED(counts, edits->count, error) &&
              count_matches(names, phrases, counts, error);
    for (size_t at = 0; ok && at < edits->count; at++) {
        uint32_t rarity = (uint32_t)(most - count_min(counts[at], most));
        ok = counts[at] == 0 || shortlist_offer(near, edits->items[at] << MATCH_COUNT_BITS | rarity,
                                                text_list_get(phrases, at), error);
    }
    deallocate(counts);
    return ok && shortlist_settle(near, names->team, error);
}

/* Replaces the phrases of `near` by the best `limit` that go on with something like `word`. */
static bool extend_phrases(Names *names, Text word, size_t limit, Shortlist *near, Error *error) {
    Shortlist words = {.limit = NEAR_WORDS};
    TextList phrases = {0};
    Indices edits = {0};
    bool ok = (word_is_unspaced(word) || find_near_words(names, word, &words, error)) &&
              combine(near, &words, &phrases, &edits, error);
    text_list_clear(&near->entries);
    near->limit = limit;
    ok = ok && offer_matching(names, &phrases, &edits, near, error);
    deallocate(edits.items);
    text_list_free(&phrases);
    text_list_free(&words.entries);
    return ok;
}

/* Adds the phrase with the blank before byte `cut` of its letters removed, or with one put there.
 */
static bool add_respaced(const TextList *phrase, size_t cut, TextList *phrases, Error *error) {
    Text letters = text_in(&phrase->bytes);
    for (size_t at = 0, word = 0; at < letters.length; at++) {
        bool begins_word = at == phrase->ends.items[word];
        word += begins_word;
        if (!buffer_append(&phrases->bytes, " ", begins_word != (at == cut), error) ||
            !buffer_append(&phrases->bytes, letters.bytes + at, 1, error))
            return false;
    }
    return text_list_close(phrases, error);
}

/* Offers the keyword with two of its words joined, or with one split. Neither counts as an edit. */
static bool offer_respaced(Names *names, Shortlist *near, Error *error) {
    Text letters = text_in(&names->phrase.bytes);
    TextList phrases = {0};
    Indices edits = {0};
    bool ok = true;
    for (size_t cut = 1; ok && cut < letters.length && letters.length <= QUOTED_BYTES; cut++)
        if ((letters.bytes[cut] & 0xc0) != 0x80)
            ok =
                add_respaced(&names->phrase, cut, &phrases, error) && VECTOR_PUSH(&edits, error, 0);
    near->limit = SUGGESTIONS;
    ok = ok && offer_matching(names, &phrases, &edits, near, error);
    deallocate(edits.items);
    text_list_free(&phrases);
    return ok;
}

/* A beam search, word by word. If a phrase has a match then so has each of its prefixes, so a
 * prefix without one is dropped. */
static bool find_near_keywords(Names *names, Shortlist *near, Error *error) {
    size_t words = text_list_count(&names->phrase);
    if (words == 0 || words > LONGEST_PHRASE) return true;
    bool ok = shortlist_offer(near, 0, text_of(""), error);
    for (size_t at = 0; ok && at < words && shortlist_count(near) > 0; at++)
        ok = extend_phrases(names, text_list_get(&names->phrase, at),
                            at + 1 < words ? NEAR_PHRASES : SUGGESTIONS, near, error);
    return ok && offer_respaced(names, near, error);
}

void explain_unmatched_keyword(Names *names, Text keyword, Error *error) {
    Shortlist near = {.limit = SUGGESTIONS};
    TextList suggestions = {0};
    bool ok =
        words_of_text(keyword, &names->phrase, error) && find_near_keywords(names, &near, error);
    for (size_t at = 0; ok && at < shortlist_count(&near); at++)
        ok = text_list_add(&suggestions, shortlist_text(&near, at), error);
    if (ok) {
        size_t words = text_list_count(&names->phrase);
        explain("no vertex matches the keyword", keyword, &suggestions, NULL,
                words == 0   ? "it needs a letter or a digit"
                : words == 1 ? "only whole words of names, labels and literals match"
                             : "its words must stand side by side in one text, so try fewer",
                error);
    }
    text_list_free(&near.entries);
    text_list_free(&suggestions);
}

#include "src/index/names/closeness.h"

#include "src/index/names/state.h"
#include "src/index/names/words.h"

static Closeness closeness_of_words(const TextList *words, const TextList *phrase) {
    if (!words_contain(words, phrase)) return CLOSENESS_IN_TEXT;
    return text_list_count(words) == text_list_count(phrase) ? CLOSENESS_WHOLE : CLOSENESS_IN_LABEL;
}

bool closeness_of_match(Names *names, const Lexicon *lexicon, uint32_t vertex, Closeness *closeness,
                        Error *error) {
    TextList *words = &names->text_words;
    OffsetRange labels;
    Text text;
    if (!stored_text(&lexicon->names.list, vertex, &text, error) ||
        !words_of_name(text, names->iris, words, error) ||
        !lexicon_labels(lexicon, vertex, &labels, error))
        return false;
    *closeness = closeness_of_words(words, &names->phrase);
    for (uint64_t at = labels.first; at < labels.end && *closeness != CLOSENESS_WHOLE; at++) {
        if (!stored_text(&lexicon->texts, at, &text, error) || !words_of_text(text, words, error))
            return false;
        Closeness of_label = closeness_of_words(words, &names->phrase);
        if (of_label < *closeness) *closeness = of_label;
    }
    return true;
}

bool has_label(Names *names, const Lexicon *lexicon, uint32_t vertex, Text label, bool *has,
               Error *error) {
    OffsetRange labels;
    *has = false;
    if (!lexicon_labels(lexicon, vertex, &labels, error)) return false;
    for (uint64_t at = labels.first; at < labels.end && !*has; at++) {
        Text text;
        if (!stored_text(&lexicon->texts, at, &text, error) ||
            !words_of_text(text, &names->text_words, error))
            return false;
        *has = closeness_of_words(&names->text_words, &names->phrase) == CLOSENESS_WHOLE &&
               have_same_punctuation(text, label);
    }
    return true;
}

/* Cuts a text into the words that keywords are compared by. */
#ifndef STEIN_NAMES_WORDS_H
#define STEIN_NAMES_WORDS_H

#include "src/base/text_list.h"

/* Replaces `words` by the runs of letters and digits in `text`, folded: without case, accents and
 * compatibility forms. In a script written without spaces each character is a word, and a break
 * between two of them is the word " ". So a phrase and a substring are both words side by side. */
bool words_of_text(Text text, TextList *words, Error *error);

/* The same for a vertex's name; of an IRI, only the local name counts. With `iris`, every name is
 * one; otherwise those that begin like "http://" are. */
bool words_of_name(Text name, bool iris, TextList *words, Error *error);

/* Whether a name is all a-z and 0-9, which makes it its own single word. */
static inline bool name_is_plain(Text name) {
    for (size_t at = 0; at < name.length; at++) {
        char byte = name.bytes[at];
        if ((byte < '0' || byte > '9') && (byte < 'a' || byte > 'z')) return false;
    }
    return true;
}

/* Whether a word is a character of a script that is written without spaces. */
bool word_is_unspaced(Text word);

/* Whether the words of `phrase` stand side by side among `words`. */
bool words_contain(const TextList *words, const TextList *phrase);

/* Whether both have the same punctuation and symbols in the same order, which tells C++ from C#.
 * Typographic quotes and dashes count as the plain ones. */
bool have_same_punctuation(Text a, Text b);

/* Where the first match of `phrase` in `text` ends, in bytes; 0 if there is none. */
bool words_match_end(Text text, const TextList *phrase, size_t *end, Error *error);

const char *words_unicode_version(void);

#endif

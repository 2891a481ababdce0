/* Passes each kind of word to the module that looks it up. */
#include "src/index/names/keywords.h"
#include "src/index/names/suggest.h"
#include "src/index/names/terminals.h"

bool names_look_up(Names *names, WordKind kind, const Text *words, size_t count, Lookup *lookup,
                   Error *error) {
    lookup->members.count = lookup->unknown.count = 0;
    if (!VECTOR_RESERVE(&lookup->meanings, count, error)) return false;
    lookup->meanings.count = count;
    if (count == 0) return true;
    return kind == WORD_TERMINAL
               ? look_up_terminals(names, words, count, lookup, error)
               : look_up_keywords(names, words, count, kind == WORD_BEST_KEYWORD, lookup, error);
}

void lookup_free(Lookup *lookup) {
    VECTOR_FREE(&lookup->meanings);
    VECTOR_FREE(&lookup->members);
    VECTOR_FREE(&lookup->unknown);
}

void names_explain_unknown(Names *names, WordKind kind, Text word, Error *error) {
    (kind == WORD_TERMINAL ? explain_unknown_terminal : explain_unmatched_keyword)(names, word,
                                                                                   error);
}

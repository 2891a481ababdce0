/* How closely a vertex matches a phrase, which the keyword index does not record. It takes time
 * linear in the vertex's name and labels; its other texts are not read. */
#ifndef STEIN_NAMES_CLOSENESS_H
#define STEIN_NAMES_CLOSENESS_H

#include "src/index/names/lexicon.h"
#include "src/index/names/names.h"

typedef enum {
    CLOSENESS_WHOLE,    /* the phrase is a whole label, or the whole name */
    CLOSENESS_IN_LABEL, /* it is part of one */
    CLOSENESS_IN_TEXT,  /* another text mentions it */
} Closeness;

/* Both are local, and compare with `names->phrase`. */

/* For a vertex that lexicon_match has found. */
bool closeness_of_match(Names *names, const Lexicon *lexicon, uint32_t vertex, Closeness *closeness,
                        Error *error);

/* Whether a label of the vertex differs from `label`, of which the phrase holds the words, in
 * nothing but case, accents and blanks. */
bool has_label(Names *names, const Lexicon *lexicon, uint32_t vertex, Text label, bool *has,
               Error *error);

#endif

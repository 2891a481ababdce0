/* The messages for a terminal or keyword that finds no vertex, with near spellings. They
 * scan all names or words, in time linear in the index's text. */
#ifndef STEIN_NAMES_SUGGEST_H
#define STEIN_NAMES_SUGGEST_H

#include "src/index/names/names.h"

/* Collective. Both fill `error`: with ERROR_INPUT, unless their scan of the index fails. */
void explain_unknown_terminal(Names *names, Text word, Error *error);
void explain_unmatched_keyword(Names *names, Text keyword, Error *error);

#endif

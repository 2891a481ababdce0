/* Ranks the language tags of labels by the user's preference, in time linear in the option. */
#ifndef STEIN_READ_LANGUAGE_H
#define STEIN_READ_LANGUAGE_H

#include "io/read/scan.h"
#include "src/build/ingest/graph_sink.h"

enum { LANGUAGE_LIMIT = 8 }; /* tags in --language */

/* Checks the value of --language, which may be NULL. */
bool check_languages(const char *option, Error *error);

/* The role of a label with this tag, which may be empty. The order is: each language of `option`
 * (NULL for none), with its regional forms just behind it; then English and untagged labels, "mul",
 * regional English, and all others. With the option, "mul" and untagged labels precede English. */
TextRole label_role(const char *option, Text tag);

#endif

/* Ranks the language tags of labels by the user's preference, in time linear in the option. */
#ifndef STEIN_READ_LANGUAGE_H
#define STEIN_READ_LANGUAGE_H

#include "io/read/scan.h"

enum { LANGUAGE_LIMIT = 8 }; /* tags in --language */

/* Checks the value of --language, which may be NULL. */
bool check_languages(const char *option, Error *error);

#endif

/* Loads a library when a file first needs it. raptor2 and libarchive bring dozens of others with
 * them, and linking those would slow the start of every query from a shell. */
#ifndef STEIN_READ_SHARED_LIBRARY_H
#define STEIN_READ_SHARED_LIBRARY_H

#include "src/base/error.h"

/* For a list of functions written as a macro F(name) F(name) ...: the members of a table of them,
 * and their names in the same order. */
#define FUNCTION_MEMBER(name)                                                                      \
    __typeof__(name) *name; /* NOLINT(bugprone-macro-parentheses): a name */
#define FUNCTION_NAME(name) #name " "

/* Fills the table with the functions that `names` lists between blanks. The library is looked for
 * in `directory`, where the build found it, and then where the system looks. It stays loaded.
 * `file` is the input that needs it. */
bool load_functions(const char *file, const char *directory, const char *library, const char *names,
                    void *table, Error *error);

#endif

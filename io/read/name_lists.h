/* Reads a list of terminals and a table of prizes, with the encodings, compression, headers and
 * delimiters that a graph may have. Time and memory are linear in the file.
 *
 * Both functions are local. A path of "-" is standard input. Of the options, which may be NULL,
 * only `encoding` and `decimal` count. Free the result after a failure too. */
#ifndef STEIN_READ_NAME_LISTS_H
#define STEIN_READ_NAME_LISTS_H

#include "io/read/options.h"
#include "src/base/reporter.h"
#include "src/build/ingest/given_problem.h"

/* Empty when zeroed. */
typedef struct {
    TextList words; /* distinct; each a name, or a group as on the command line */
    /* The first word looks like the name of a column. Drop it unless it names a vertex. */
    bool first_may_be_header;
} TerminalList;

/* A terminal or group a line, or the first column of a table. A repeated one counts once, with a
 * warning. */
bool read_terminal_list(const char *path, const ReadOptions *options, const Reporter *reporter,
                        TerminalList *list, Error *error);
void terminal_list_free(TerminalList *list);

/* A repeated name, or a prize that is no finite number, is an error that names its line. */
bool read_prize_table(const char *path, const ReadOptions *options, const Reporter *reporter,
                      PrizeTable *table, Error *error);

#endif
